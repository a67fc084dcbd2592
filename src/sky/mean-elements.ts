import { json2satrec, type SatRec, sgp4 } from 'satellite.js';
import { isoTime } from '../core/clock.js';
import { Observer, type State } from './earth.js';
import { type Site, statusByAge, type Target } from './target.js';
import { DAY_MS, MINUTE_MS } from './time.js';

/** SGP4's elements, as a TLE or an OMM gives them. */
export interface MeanElements {
  readonly epochUtcMs: number;
  readonly meanMotionRevDay: number;
  readonly eccentricity: number;
  readonly inclinationDeg: number;
  readonly ascendingNodeDeg: number;
  readonly argumentOfPerigeeDeg: number;
  readonly meanAnomalyDeg: number;
  /** The drag term, per Earth radius. */
  readonly bstar: number;
  /** The object's other sets, oldest first. At each time the one with the nearest epoch serves. */
  readonly earlier?: readonly MeanElements[] | undefined;
}

const SIDEREAL_REV_DAY = 1.0027379;
/** SGP4's own line between near and deep space: a period of 225 minutes. */
const LOW_ORBIT_REV_DAY = 6.4;
/** Drag that has raised an orbit by a tenth is an artefact of the fit. */
const MOST_GROWTH = Math.sqrt(1.1);

/** Why these cannot be an orbit, or `null`. */
export function elementsProblem(elements: MeanElements): string | null {
  const { meanMotionRevDay, eccentricity, inclinationDeg } = elements;
  if (!(meanMotionRevDay > 0 && meanMotionRevDay < 18)) {
    return `a mean motion of ${meanMotionRevDay} is not between 0 and 18 revolutions a day`;
  }
  if (!(eccentricity >= 0 && eccentricity < 1)) {
    return `an eccentricity of ${eccentricity} is not between 0 and 1`;
  }
  if (!(inclinationDeg >= 0 && inclinationDeg <= 180)) {
    return `an inclination of ${inclinationDeg}° is not between 0° and 180°`;
  }
  const { ascendingNodeDeg, argumentOfPerigeeDeg, meanAnomalyDeg } = elements;
  const wild = [ascendingNodeDeg, argumentOfPerigeeDeg, meanAnomalyDeg].find(
    (deg) => !(Math.abs(deg) <= 360),
  );
  return wild === undefined ? null : `an angle of ${wild}° is more than a full turn`;
}

export function nearestSet(elements: MeanElements, utcMs: number): MeanElements {
  const { earlier } = elements;
  if (!earlier) return elements;
  const setAt = (index: number): MeanElements => earlier[index] ?? elements;
  let low = 0;
  let high = earlier.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (2 * utcMs < setAt(middle).epochUtcMs + setAt(middle + 1).epochUtcMs) high = middle;
    else low = middle + 1;
  }
  return setAt(low);
}

function recordOf(elements: MeanElements): SatRec {
  return json2satrec({
    OBJECT_NAME: '',
    OBJECT_ID: '',
    NORAD_CAT_ID: 0,
    ELEMENT_SET_NO: 0,
    EPOCH: isoTime(elements.epochUtcMs),
    MEAN_MOTION: elements.meanMotionRevDay,
    ECCENTRICITY: elements.eccentricity,
    INCLINATION: elements.inclinationDeg,
    RA_OF_ASC_NODE: elements.ascendingNodeDeg,
    ARG_OF_PERICENTER: elements.argumentOfPerigeeDeg,
    MEAN_ANOMALY: elements.meanAnomalyDeg,
    BSTAR: elements.bstar,
    MEAN_MOTION_DOT: 0,
    MEAN_MOTION_DDOT: 0,
  });
}

export class Sgp4Orbit {
  private set: MeanElements;
  private record: SatRec;

  constructor(readonly elements: MeanElements) {
    this.set = elements;
    this.record = recordOf(elements);
  }

  /** In the TEME frame; `null` once the orbit has decayed. */
  stateAt(utcMs: number): State | null {
    const set = nearestSet(this.elements, utcMs);
    if (set !== this.set) {
      this.set = set;
      this.record = recordOf(set);
    }
    const state = sgp4(this.record, (utcMs - set.epochUtcMs) / MINUTE_MS);
    if (!state) return null;
    // SGP4 squares this drag factor, so long after decay the orbit rises again with no error.
    const { tempa } = this.record;
    const { am, em } = state.meanElements;
    const sunk = tempa < 0.999 && am * (1 - em) < 1;
    if (sunk || !(tempa > 0 && tempa < MOST_GROWTH)) return null;
    return Number.isFinite(state.position.x + state.velocity.x) ? state : null;
  }
}

function whyDecayed(name: string, { epochUtcMs }: MeanElements, utcMs: number): string {
  const days = (utcMs - epochUtcMs) / DAY_MS;
  const age = `${Math.abs(days).toFixed(1)} days ${days < 0 ? 'before' : 'after'} their epoch`;
  return `the elements of ${name} give no orbit ${age}: it has decayed, or they are too stale; get elements for that date`;
}

export function meanElementsTarget(
  name: string,
  site: Site,
  elements: MeanElements,
  staleAfterDays = elements.meanMotionRevDay > LOW_ORBIT_REV_DAY ? 14 : 30,
): Target {
  const observer = new Observer(site);
  const orbit = new Sgp4Orbit(elements);
  const geosynchronous =
    Math.abs(elements.meanMotionRevDay - SIDEREAL_REV_DAY) < 0.02 &&
    elements.eccentricity < 0.05 &&
    elements.inclinationDeg < 20;
  return {
    name,
    motion: geosynchronous ? 'geosynchronous' : 'orbit',
    apparent: false,
    lookAt(utcMs) {
      const state = orbit.stateAt(utcMs);
      return state && observer.lookTeme(state, utcMs);
    },
    whyUnknown: (utcMs) => whyDecayed(name, nearestSet(elements, utcMs), utcMs),
    elementsAt: (utcMs) =>
      statusByAge(nearestSet(elements, utcMs).epochUtcMs, utcMs, staleAfterDays),
  };
}
