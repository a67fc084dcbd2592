import { cosDeg, type Direction, offsetBetween } from '../../../core/angles.js';
import { dot, EARTH_RATE_RAD_S, minus, Observer, plusScaled } from '../../../sky/earth.js';
import { siderealAngleRad, type Vector } from '../../../sky/earth.js';
import { GEO_RADIUS_KM } from '../../../sky/geo.js';
import { refracted, refractionDeg } from '../../../sky/refraction.js';
import type { Site, Target } from '../../../sky/target.js';
import { type Elements, elementsOf, mapElements, stateOf } from './elements.js';

/** Where each unknown is in a row or a state. The six elements come first. */
export const AZ_BIAS = 6;
export const EL_BIAS = 7;
/** What wind, warmth and play add for a while, across the vertical and along it. */
export const X_SWAY = 8;
export const Y_SWAY = 9;
export const UNKNOWNS = 10;

const NUDGE_DEG = 1e-4;
const VELOCITY_SPAN_MS = 10_000;

/** What the mount reads, less the true direction. */
export interface Biases {
  readonly azDeg: number;
  readonly elDeg: number;
}

/** Where an orbit is seen, and how far a degree of each unknown moves that on the sky. */
export interface Sensitivity {
  readonly direction: Direction;
  readonly xRow: Float64Array;
  readonly yRow: Float64Array;
}

/** Between orbits and the directions in which one antenna sees them. */
export class Sight {
  private readonly observer: Observer;

  constructor(
    site: Site,
    private readonly target: Target,
  ) {
    this.observer = new Observer(site);
  }

  /** The air bends the beam whether or not the station corrects its predictions for that. */
  directionOf(elements: Elements, biases: Biases, utcMs: number): Direction {
    const { azDeg, elDeg } = this.observer.lookTeme(stateOf(elements, utcMs), utcMs);
    return { azDeg: azDeg + biases.azDeg, elDeg: elDeg + refractionDeg(elDeg) + biases.elDeg };
  }

  sensitivity(elements: Elements, biases: Biases, utcMs: number): Sensitivity {
    const direction = this.directionOf(elements, biases, utcMs);
    const xRow = new Float64Array(UNKNOWNS);
    const yRow = new Float64Array(UNKNOWNS);
    for (let index = 0; index < elements.length; index++) {
      const nudged = mapElements(elements, (value, i) => value + (i === index ? NUDGE_DEG : 0));
      const moved = offsetBetween(direction, this.directionOf(nudged, biases, utcMs));
      xRow[index] = moved.crossElDeg / NUDGE_DEG;
      yRow[index] = moved.elDeg / NUDGE_DEG;
    }
    xRow[AZ_BIAS] = cosDeg(direction.elDeg);
    xRow[X_SWAY] = 1;
    yRow[EL_BIAS] = 1;
    yRow[Y_SWAY] = 1;
    return { direction, xRow, yRow };
  }

  /** The orbit of something that stands still in a direction, at geostationary height. */
  standingAt(direction: Direction, utcMs: number): Elements {
    const { observer } = this;
    const line = observer.lineOfSight(unrefracted(direction));
    const aheadKm = dot(observer.position, line);
    const clearKm2 = GEO_RADIUS_KM ** 2 - dot(observer.position, observer.position);
    const rangeKm = Math.sqrt(aheadKm ** 2 + clearKm2) - aheadKm;
    const position = inertial(plusScaled(observer.position, line, rangeKm), utcMs);
    const rateRadS = (EARTH_RATE_RAD_S * GEO_RADIUS_KM) / Math.hypot(position.x, position.y);
    const velocity = { x: -rateRadS * position.y, y: rateRadS * position.x, z: 0 };
    return elementsOf({ position, velocity }, utcMs);
  }

  /** The orbit that the target's own data gives; `null` for a longitude or a direction. */
  published(utcMs: number, nearDeg: number): Elements | null {
    if (this.target.elementsAt(utcMs) === null) return null;
    const [before, position, after] = [-1, 0, 1].map((way) =>
      this.publishedPosition(utcMs + way * VELOCITY_SPAN_MS),
    );
    if (!before || !position || !after) return null;
    const chord = minus(after, before);
    const velocity = plusScaled({ x: 0, y: 0, z: 0 }, chord, 500 / VELOCITY_SPAN_MS);
    return elementsOf({ position, velocity }, utcMs, nearDeg);
  }

  /** The Earth-fixed place at which a perfect mount would find what this one finds. */
  positionAsSeen(elements: Elements, biases: Biases, utcMs: number): Vector {
    const { observer } = this;
    const look = observer.lookTeme(stateOf(elements, utcMs), utcMs);
    const elDeg = refracted(look).elDeg + biases.elDeg;
    const line = observer.lineOfSight(unrefracted({ azDeg: look.azDeg + biases.azDeg, elDeg }));
    return plusScaled(observer.position, line, look.rangeKm ?? 0);
  }

  private publishedPosition(utcMs: number): Vector | null {
    const { observer, target } = this;
    const look = target.lookAt(utcMs);
    if (!look?.rangeKm) return null;
    const line = observer.lineOfSight(target.apparent ? unrefracted(look) : look);
    return inertial(plusScaled(observer.position, line, look.rangeKm), utcMs);
  }
}

function unrefracted({ azDeg, elDeg }: Direction): Direction {
  let trueDeg = elDeg;
  for (let pass = 0; pass < 5; pass++) trueDeg = elDeg - refractionDeg(trueDeg);
  return { azDeg, elDeg: trueDeg };
}

function inertial({ x, y, z }: Vector, utcMs: number): Vector {
  const cos = Math.cos(siderealAngleRad(utcMs));
  const sin = Math.sin(siderealAngleRad(utcMs));
  return { x: cos * x - sin * y, y: sin * x + cos * y, z };
}
