import { clamp } from '../core/angles.js';
import type { Travel } from './travel.js';
import type { AxisWear } from './wear.js';

/** In beamwidths. A dead band wider than this leaves no tracking possible, and counts as a jam. */
const WIDEST = 0.3;
/** The first cut after a refusal, and how each start that follows deepens it. */
const FIRST_CUT = 0.04;
const CUT_GROWTH = 1.2;
const DEEPEST_CUT = 0.3;
const MOST_CONFIRMATIONS = 6;

/**
 * Finds how far away a set-point must be for the drive to start. The distance is raised each time
 * that the drive ignores it, and cut a little each time that it does not, so it follows wear.
 */
export class DeadBand {
  /** The distance that is expected to start it. */
  startDeg = 0;
  /** How many set-points in a row it has ignored, that were expected to start it. */
  refusals = 0;
  private ignoredDeg = 0;
  private cut = FIRST_CUT;
  private confirmations = 1;

  constructor(
    private readonly wear: AxisWear,
    private readonly travel: Travel,
    private readonly beamwidthDeg: number,
  ) {}

  /** It has ignored more than any dead band explains. */
  get isExceeded(): boolean {
    return (
      this.refusals > 1 && this.ignoredDeg >= 0.9 * this.jamDeg - this.travel.resolutionDeg / 2
    );
  }

  private get jamDeg(): number {
    const { resolutionDeg, config } = this.travel;
    const toldDeg = Math.max(config.deadBandDeg ?? 0, config.wear?.deadBandDeg ?? 0);
    return Math.max(WIDEST * this.beamwidthDeg, 1.5 * toldDeg, 3 * resolutionDeg) + resolutionDeg;
  }

  /** Goes back to what has been learnt, so that a jam leaves no trace. */
  restart(): void {
    const { value, sigma } = this.wear.deadBandDeg;
    this.startDeg = value > 0 ? value + sigma + this.travel.resolutionDeg / 2 : 0;
    this.ignoredDeg = Math.max(0, value - sigma);
    this.refusals = 0;
  }

  ignored(pushDeg: number): void {
    const { resolutionDeg } = this.travel;
    if (pushDeg < 0.9 * this.startDeg - resolutionDeg / 2) return;
    const slackDeg = Math.max(0, this.wear.shortfallDeg);
    const confirms = Math.abs(pushDeg - this.ignoredDeg) < 0.15 * pushDeg;
    this.confirmations = confirms ? Math.min(this.confirmations + 1, MOST_CONFIRMATIONS) : 1;
    this.cut = FIRST_CUT / this.confirmations ** 2;
    const growth = 1.15 + 0.45 * this.refusals++;
    const raisedDeg = slackDeg + growth * (pushDeg - slackDeg) + resolutionDeg / 2;
    this.ignoredDeg = pushDeg;
    this.startDeg = Math.min(Math.max(this.startDeg, raisedDeg), this.jamDeg);
  }

  started(pushDeg: number): void {
    const { wear, startDeg } = this;
    const { resolutionDeg } = this.travel;
    this.refusals = 0;
    if (wear.deadBandDeg.isConfigured) return this.restart();
    const smallDeg = startDeg === 0 ? Infinity : 1.5 * startDeg + resolutionDeg;
    if (pushDeg > smallDeg) return;
    // Whether it has no dead band is known only once it has answered a small set-point.
    if (startDeg === 0 && wear.deadBandDeg.sigma <= pushDeg / 2) return;
    const enoughDeg = startDeg === 0 ? pushDeg : clamp(pushDeg, 0.7 * startDeg, startDeg);
    this.ignoredDeg = Math.min(this.ignoredDeg, 0.97 * enoughDeg);
    // Short of the slack of its gears no axis moves, dead band or none.
    const hidden = this.ignoredDeg < 1.2 * wear.shortfallDeg + resolutionDeg / 2;
    const sigmaDeg = Math.max(hidden ? enoughDeg : enoughDeg - this.ignoredDeg, resolutionDeg) / 2;
    wear.deadBandDeg.learn(hidden ? 0 : (enoughDeg + this.ignoredDeg) / 2, sigmaDeg);
    if (startDeg === 0) return;
    const cutDeg = Math.max(
      this.cut * enoughDeg,
      (enoughDeg - this.ignoredDeg) / 4 / this.confirmations,
    );
    this.startDeg = enoughDeg - cutDeg;
    this.cut = Math.min(this.cut * CUT_GROWTH, DEEPEST_CUT);
  }
}
