import type { RotatorCapabilities } from '../equipment/rotator.js';
import { shownDeg, type Travel } from './travel.js';
import type { MountFault } from './types.js';

/** A set-point still explains motion for one to two of these after it was replaced or stopped. */
const COASTING_MS = 2000;
const RUNAWAY_MS = 400;
/** Position controllers have dead bands of up to 3°, and do not tell. */
const HIDDEN_DEAD_BAND_DEG = 3.5;
/** Where controllers commonly end their travel. */
const USUAL_ENDS_DEG = {
  azimuth: { upper: [360, 450], lower: [0, -180] },
  elevation: { upper: [90, 180], lower: [0] },
};

/** Compares one axis's readings with what it was told, to find a stall or a runaway. */
export class AxisWatch {
  /** An error that the drive may leave without being at fault. */
  readonly toleranceDeg: number;
  /** An error that counts as none. */
  readonly closeDeg: number;
  readonly stallMs: number;
  /** How long the axis has been away from its set-point without getting nearer. */
  stuckMs = 0;
  errorDeg = 0;
  movedAtMs = -Infinity;

  private readonly marginDeg: number;
  private readonly progressDeg: number;
  private orderDeg = NaN;
  private orderRateDegS = 0;
  private orderAtMs = 0;
  private restDeg = NaN;
  private bestDeg = NaN;
  private way = 0;
  private progressAtMs = 0;
  private farAtMs = NaN;
  /** Where the axis may be. It closes in on the set-points as the axis does. */
  private lowDeg = NaN;
  private highDeg = NaN;
  private recentLowDeg = Infinity;
  private recentHighDeg = -Infinity;
  private closesAtMs = 0;
  private strayedAtMs = NaN;

  constructor(
    private readonly travel: Travel,
    { resolutionDeg, takesRate, pollMs }: RotatorCapabilities,
    beamwidthDeg: number,
    stallTimeoutS: number,
  ) {
    const { speedDegS, deadBandDeg = 0 } = travel.config;
    this.closeDeg = Math.max(1.01 * resolutionDeg, deadBandDeg, Math.min(beamwidthDeg / 50, 0.5));
    this.toleranceDeg = Math.max(
      1.5 * deadBandDeg + 2 * resolutionDeg,
      takesRate ? Math.max(10 * resolutionDeg, 0.1) : HIDDEN_DEAD_BAND_DEG + resolutionDeg,
      Math.min(beamwidthDeg / 2, 5),
    );
    this.marginDeg = Math.max(this.toleranceDeg, 0.5, 0.75 * speedDegS);
    this.progressDeg = Math.max(
      0.9 * resolutionDeg,
      Math.min(0.03 * speedDegS * stallTimeoutS, 0.5),
    );
    this.stallMs = 1000 * (stallTimeoutS + (4 * resolutionDeg) / speedDegS) + pollMs;
  }

  order(positionDeg: number, rateDegS: number, nowMs: number): void {
    this.orderDeg = positionDeg;
    this.orderRateDegS = rateDegS;
    this.orderAtMs = nowMs;
    this.allow(positionDeg);
  }

  /** Nothing is ordered any more. */
  release(): void {
    this.orderDeg = NaN;
    this.stuckMs = this.errorDeg = this.way = 0;
  }

  /** The time that the axis has stood still so far does not count. */
  excuse(): void {
    this.way = 0;
  }

  /** Starts afresh from the next reading. */
  restart(): void {
    this.lowDeg = this.highDeg = this.restDeg = this.strayedAtMs = NaN;
    this.stuckMs = this.way = 0;
  }

  read(deg: number, atMs: number): MountFault | null {
    if (Number.isNaN(this.lowDeg)) {
      this.lowDeg = this.highDeg = this.restDeg = deg;
      this.closesAtMs = atMs + COASTING_MS;
    }
    const orderDeg = this.orderDeg + (this.orderRateDegS * (atMs - this.orderAtMs)) / 1000;
    const ordered = !Number.isNaN(orderDeg);
    if (ordered) this.allow(orderDeg);
    const driven = ordered && (this.way !== 0 || this.orderRateDegS !== 0) && this.stuckMs < 1000;
    if (Math.abs(deg - this.restDeg) > (driven ? this.progressDeg : this.toleranceDeg / 2)) {
      this.restDeg = deg;
      this.movedAtMs = atMs;
    }
    return this.runaway(deg, atMs, ordered) ?? (ordered ? this.stall(deg, atMs, orderDeg) : null);
  }

  private allow(deg: number): void {
    if (deg < this.lowDeg) this.lowDeg = deg;
    if (deg > this.highDeg) this.highDeg = deg;
    if (deg < this.recentLowDeg) this.recentLowDeg = deg;
    if (deg > this.recentHighDeg) this.recentHighDeg = deg;
  }

  private runaway(deg: number, atMs: number, ordered: boolean): MountFault | null {
    if (atMs >= this.closesAtMs) {
      this.lowDeg = Math.min(this.recentLowDeg, Math.max(this.lowDeg, Math.min(deg, this.highDeg)));
      this.highDeg = Math.max(
        this.recentHighDeg,
        Math.min(this.highDeg, Math.max(deg, this.lowDeg)),
      );
      this.recentLowDeg = Infinity;
      this.recentHighDeg = -Infinity;
      this.closesAtMs = atMs + COASTING_MS;
    }
    if (deg >= this.lowDeg - this.marginDeg && deg <= this.highDeg + this.marginDeg) {
      this.strayedAtMs = NaN;
      return null;
    }
    if (Number.isNaN(this.strayedAtMs)) this.strayedAtMs = atMs;
    if (atMs - this.strayedAtMs < RUNAWAY_MS) return null;
    const how = ordered ? `away from its set-point, ${shownDeg(this.orderDeg)}` : 'with no order';
    const message = `the ${this.travel.name} axis ran to ${shownDeg(deg)}, ${how}`;
    return { kind: 'runaway', message };
  }

  private stall(deg: number, atMs: number, orderDeg: number): MountFault | null {
    const errorDeg = (this.errorDeg = Math.abs(orderDeg - deg));
    const way = errorDeg <= this.closeDeg ? 0 : Math.sign(orderDeg - deg);
    const progressed =
      way === 0 || this.way === 0 || way * (deg - this.bestDeg) >= this.progressDeg;
    // An order that changes sides is no progress: a jammed axis under a search must still be found.
    if (progressed || way !== this.way) this.bestDeg = deg;
    if (progressed) this.progressAtMs = atMs;
    if (progressed || errorDeg <= this.toleranceDeg) this.farAtMs = atMs;
    this.way = way;
    this.stuckMs = atMs - this.progressAtMs;
    if (atMs - this.farAtMs < this.stallMs / 2) return null;
    if (this.foundEnd(deg, orderDeg) || atMs - this.farAtMs < this.stallMs) return null;
    const { name } = this.travel;
    const message =
      `the ${name} axis stands at ${shownDeg(deg)} and does not move toward ${shownDeg(orderDeg)}: ` +
      `it is jammed, or the controller has a limit inside ${name}.${way > 0 ? 'max' : 'min'}Deg`;
    return { kind: 'stall', message };
  }

  /** An axis that rests where controllers end, with its set-point beyond, has met that end. */
  private foundEnd(deg: number, orderDeg: number): boolean {
    const upper = orderDeg > deg;
    const nearDeg = Math.min(this.toleranceDeg, 1 + this.closeDeg);
    const endDeg = USUAL_ENDS_DEG[this.travel.name][upper ? 'upper' : 'lower'].find(
      (end) => Math.abs(end - deg) <= nearDeg && (upper ? orderDeg > end : orderDeg < end),
    );
    if (endDeg === undefined || this.travel.excessDeg(endDeg) > 0) return false;
    this.travel.narrow(endDeg, upper);
    this.way = 0;
    return true;
  }
}
