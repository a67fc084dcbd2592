import { type Direction, wrap180 } from '../../core/angles.js';
import { BoresightError } from '../../core/errors.js';
import { shownDeg } from '../travel.js';
import { type Actuator, actuatorCurve, type Curve, type Knot } from './actuator.js';
import type { Frame } from './frame.js';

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

/** What the readings of a polar mount's one actuator mean as hour angles. */
export class Arc {
  curve: Curve;
  /** The configured peaks and the later ones, from east to west. */
  knots: readonly NamedKnot[] = [];

  constructor(
    private readonly frame: Frame,
    private readonly actuator: Actuator,
    private readonly configured: readonly ArcPeak[],
  ) {
    this.curve = actuatorCurve([], actuator);
    this.calibrate([]);
  }

  isSamePlace(a: ArcPeak, b: ArcPeak): boolean {
    return Math.abs(this.angleOf(a) - this.angleOf(b)) < SAME_PLACE_DEG;
  }

  /** Uses these peaks with the configured ones. If they contradict each other it throws instead. */
  calibrate(peaks: readonly ArcPeak[]): void {
    const knots = [...this.configured, ...peaks]
      .filter((peak, i, all) => !all.slice(i + 1).some((later) => this.isSamePlace(peak, later)))
      .map((peak) => ({
        name: peak.name,
        readingDeg: peak.readingDeg,
        angleDeg: this.angleOf(peak),
      }))
      .sort((a, b) => a.angleDeg - b.angleDeg);
    checkOrder(knots);
    this.curve = actuatorCurve(knots, this.actuator);
    this.knots = knots;
  }

  private angleOf({ direction }: ArcPeak): number {
    return wrap180(this.frame.fromSky(direction).azDeg);
  }
}
