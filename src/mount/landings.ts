import type { Travel } from './travel.js';
import type { AxisWear } from './wear.js';

const KEPT = 11;
/** The share of the unseen play that is taken up follows the last few landings. */
const TAKE_UP_SHARE = 0.2;

const median = (values: readonly number[]): number =>
  values.toSorted((a, b) => a - b)[values.length >> 1] ?? 0;

/** Learns where an axis comes to rest against its set-point, from the median of its last moves. */
export class Landings {
  /** How far one landing differs from the next. */
  scatterDeg = 0;
  /** The share of the unseen play that a move leaves taken up. Overshoot makes it less than 1. */
  takenUp = 1;
  private shortsDeg: number[] = [];

  constructor(
    private readonly travel: Travel,
    private readonly wear: AxisWear,
  ) {}

  note(shortDeg: number, takenUp: number): void {
    const { wear } = this;
    if (!wear.backlashDeg.isKnown || !wear.coastDeg.isKnown) this.shortsDeg = [];
    // What was known before a restart outweighs the first landing after it.
    else if (this.shortsDeg.length === 0) this.shortsDeg = [wear.shortfallDeg, wear.shortfallDeg];
    const shortsDeg = [...this.shortsDeg.slice(1 - KEPT), shortDeg];
    const usualDeg = median(shortsDeg);
    this.shortsDeg = shortsDeg;
    this.scatterDeg = median(shortsDeg.map((deg) => Math.abs(deg - usualDeg)));
    this.takenUp += TAKE_UP_SHARE * (takenUp - this.takenUp);
    const sigmaDeg = (2 * this.scatterDeg) / Math.sqrt(shortsDeg.length);
    wear.learnShortfall(usualDeg, sigmaDeg + this.travel.resolutionDeg / 4);
  }
}
