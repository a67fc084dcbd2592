import { type Direction, wrap180 } from '../../core/angles.js';
import { BoresightError } from '../../core/errors.js';
import { shownDeg } from '../travel.js';
import { type Actuator, actuatorCurve, type Curve, type Knot } from './actuator.js';
import type { Frame } from './frame.js';

export const FEWEST_SATELLITES = 3;
/** Satellites this close together are one place on the arc, and the later peak stands. */
const SAME_PLACE_DEG = 1;
/** A rotator that counts fewer or more degrees than this for a true one was on a wrong satellite. */
const LEAST_SCALE = 0.2;
const MOST_SCALE = 5;

/** A satellite, and what the rotator read with the beam on it. */
export interface ArcPeak {
  readonly name: string;
  readonly direction: Direction;
  readonly readingDeg: number;
}

type NamedKnot = Knot & { readonly name: string };

function checkOrder(knots: readonly NamedKnot[]): void {
  let way = 0;
  knots.slice(1).forEach((to, i) => {
    const from = knots[i] as NamedKnot;
    const scale = (to.readingDeg - from.readingDeg) / (to.angleDeg - from.angleDeg);
    way ||= Math.sign(scale);
    if (way * scale >= LEAST_SCALE && way * scale <= MOST_SCALE) return;
    throw new BoresightError(
      'invalid',
      `${to.name} is ${shownDeg(to.angleDeg - from.angleDeg)} west of ${from.name}, which does not ` +
        `fit readings of ${shownDeg(to.readingDeg)} and ${shownDeg(from.readingDeg)}: ` +
        'one of the peaks was on another satellite',
    );
  });
}

export interface ArcFit {
  readonly curve: Curve;
  /** From east to west. */
  readonly knots: readonly NamedKnot[];
}

/** What the readings of a polar mount's one actuator mean as hour angles. */
export class Arc {
  /** The one in use. */
  fit: ArcFit;

  constructor(
    private readonly frame: Frame,
    readonly actuator: Actuator,
    private readonly configured: readonly ArcPeak[],
  ) {
    this.fit = this.fitWith([]);
  }

  /** Until it is calibrated, a degree that it counts may be half or twice a true one. */
  get isRough(): boolean {
    return this.fit.knots.length < FEWEST_SATELLITES;
  }

  /** Through the configured peaks and these later ones. Throws if they contradict each other. */
  fitWith(peaks: readonly ArcPeak[]): ArcFit {
    const knots = [...this.configured, ...peaks]
      .map(({ name, direction, readingDeg }) => {
        return { name, readingDeg, angleDeg: wrap180(this.frame.fromSky(direction).azDeg) };
      })
      .filter(({ angleDeg }, i, all) =>
        all.slice(i + 1).every((later) => Math.abs(later.angleDeg - angleDeg) >= SAME_PLACE_DEG),
      )
      .sort((a, b) => a.angleDeg - b.angleDeg);
    checkOrder(knots);
    return { knots, curve: actuatorCurve(knots, this.actuator) };
  }
}
