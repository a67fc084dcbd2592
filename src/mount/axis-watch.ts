import type { RotatorCapabilities } from '../equipment/rotator.js';
import type { MoveWatch } from './move-watch.js';
import { NudgeWatch } from './nudge-watch.js';
import { shownDeg, type Travel } from './travel.js';
import type { MountFault } from './types.js';

/** A set-point still explains motion for one to two of these after it was replaced or stopped. */
const COASTING_MS = 2000;
const RUNAWAY_MS = 400;
/** A fast axis needs a wide margin to stop in, but once it is at rest this much is enough. */
const RESTING_MARGIN_DEG = 4.5;
/** Position controllers have dead bands of up to 3°, and do not tell. */
const HIDDEN_DEAD_BAND_DEG = 3.5;

/** Where controllers commonly end the travel of an axis. */
export type UsualEnds = Readonly<Record<'upper' | 'lower', readonly number[]>>;

export const USUAL_ENDS_DEG = {
  az: { upper: [360, 450], lower: [0, -180] },
  el: { upper: [90, 180], lower: [0] },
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

  private readonly nudges: NudgeWatch;
  private readonly coastingMs: number;
  private readonly marginDeg: number;
  private readonly progressDeg: number;
  private orderDeg = NaN;
  private orderRateDegS = 0;
  private orderAtMs = 0;
  private orderedUntilMs = -Infinity;
  private restDeg = NaN;
  private bestDeg = NaN;
  private way = 0;
  private progressAtMs = 0;
  private readAtMs = 0;
  private turnedAtMs = -Infinity;
  /** How long it has stood with more than the tolerated error, less half the time without. */
  private stoodMs = 0;
  /** Where the axis may be. It closes in on the set-points as the axis does. */
  private lowDeg = NaN;
  private highDeg = NaN;
  private recentLowDeg = Infinity;
  private recentHighDeg = -Infinity;
  private closesAtMs = 0;
  private strayedAtMs = NaN;
  private strayedDeg = 0;

  constructor(
    private readonly travel: Travel,
    { resolutionDeg, takesRate, pollMs }: RotatorCapabilities,
    beamwidthDeg: number,
    stallTimeoutS: number,
    private readonly moves: MoveWatch,
    private readonly usualEnds: UsualEnds,
  ) {
    const { speedDegS, deadBandDeg = 0 } = travel.config;
    this.closeDeg = Math.max(1.01 * resolutionDeg, deadBandDeg, Math.min(beamwidthDeg / 50, 0.5));
    this.toleranceDeg = Math.max(
      1.5 * deadBandDeg + 2 * resolutionDeg,
      takesRate ? Math.max(10 * resolutionDeg, 0.1) : HIDDEN_DEAD_BAND_DEG + resolutionDeg,
      Math.min(beamwidthDeg / 2, 5),
    );
    this.coastingMs = COASTING_MS + pollMs;
    this.marginDeg = Math.max(this.toleranceDeg, 0.5, 0.75 * speedDegS);
    this.progressDeg = Math.max(
      0.9 * resolutionDeg,
      Math.min(0.03 * speedDegS * stallTimeoutS, 0.5),
    );
    this.stallMs = 1000 * (stallTimeoutS + (4 * resolutionDeg) / speedDegS) + 3 * pollMs;
    const leastDeg = Math.max(2.5 * resolutionDeg, beamwidthDeg / 20, deadBandDeg);
    this.nudges = new NudgeWatch(resolutionDeg, leastDeg, this.stallMs);
  }

  order(positionDeg: number, rateDegS: number, nowMs: number): void {
    const lastDeg = this.orderDeg + (this.orderRateDegS * (nowMs - this.orderAtMs)) / 1000;
    // Having rested a little short of the last set-point says nothing about a new one.
    if (Math.abs(positionDeg - lastDeg) > this.closeDeg)
      [this.stuckMs, this.progressAtMs] = [0, nowMs];
    this.orderDeg = positionDeg;
    this.orderRateDegS = rateDegS;
    this.orderAtMs = nowMs;
    this.allow(positionDeg);
    this.moves.order(positionDeg, rateDegS, nowMs);
  }

  /** Nothing is ordered any more. */
  release(): void {
    this.orderDeg = NaN;
    this.errorDeg = 0;
    this.moves.release();
    this.excuse();
  }

  /** The time that the axis has stood still so far does not count. */
  excuse(): void {
    this.stuckMs = this.stoodMs = this.way = 0;
    this.nudges.restart();
    this.moves.excuse();
  }

  /** Starts afresh from the next reading. */
  restart(): void {
    this.lowDeg = this.highDeg = this.restDeg = this.strayedAtMs = NaN;
    this.moves.restart();
    this.excuse();
  }

  read(deg: number, atMs: number): MountFault | null {
    this.moves.read(deg, atMs);
    if (Number.isNaN(this.lowDeg)) {
      this.lowDeg = this.highDeg = this.restDeg = deg;
      this.closesAtMs = atMs + this.coastingMs;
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
      this.closesAtMs = atMs + this.coastingMs;
    }
    const outsideDeg = Math.max(this.lowDeg - deg, deg - this.highDeg);
    if (ordered) this.orderedUntilMs = atMs;
    const marginDeg =
      atMs - this.orderedUntilMs > this.coastingMs
        ? Math.min(this.marginDeg, Math.max(this.toleranceDeg, RESTING_MARGIN_DEG))
        : this.marginDeg;
    if (outsideDeg <= marginDeg) {
      this.strayedAtMs = NaN;
      return null;
    }
    if (Number.isNaN(this.strayedAtMs)) [this.strayedAtMs, this.strayedDeg] = [atMs, outsideDeg];
    // An axis that was knocked aside and stays there is not running.
    const runs = outsideDeg - this.strayedDeg > marginDeg / 3;
    if (!runs || atMs - this.strayedAtMs < RUNAWAY_MS) return null;
    const how = ordered ? `away from its set-point, ${shownDeg(this.orderDeg)}` : 'with no order';
    const message = `the ${this.travel.name} axis ran to ${shownDeg(deg)}, ${how}`;
    return { kind: 'runaway', message };
  }

  private stall(deg: number, atMs: number, orderDeg: number): MountFault | null {
    const errorDeg = Math.abs(orderDeg - deg);
    this.errorDeg = errorDeg;
    const way = errorDeg <= this.closeDeg ? 0 : Math.sign(orderDeg - deg);
    if (way !== this.way && this.way !== 0) this.turnedAtMs = atMs;
    // Just after the order has changed sides, coasting on the old way is motion too.
    const changeDeg = deg - this.bestDeg;
    const gainDeg =
      atMs - this.turnedAtMs < this.coastingMs ? Math.abs(changeDeg) : way * changeDeg;
    const moved = gainDeg >= this.progressDeg;
    // A gap in the readings, as when this process was held up, is no time of standing.
    const sinceMs = this.way === 0 ? 0 : Math.min(atMs - this.readAtMs, this.coastingMs);
    if (moved || this.way === 0) this.bestDeg = deg;
    if (moved || way === 0 || this.way === 0) this.progressAtMs = atMs;
    const addedMs = errorDeg > this.toleranceDeg ? sinceMs : (this.readAtMs - atMs) / 2;
    const stoodMs = moved ? 0 : Math.max(0, this.stoodMs + addedMs);
    this.stoodMs = stoodMs;
    this.way = way;
    this.readAtMs = atMs;
    this.stuckMs = Math.max(0, atMs - this.progressAtMs);
    const nudged = this.nudges.isJammed(deg, orderDeg, atMs);
    const jammed = this.moves.insists ? this.moves.isJammed(this.stallMs) : nudged;
    if (!jammed && stoodMs < this.stallMs / 2) return null;
    if (this.foundEnd(deg, orderDeg, stoodMs) || (!jammed && stoodMs < this.stallMs)) return null;
    const { key, name } = this.travel;
    const orElse = jammed
      ? `its dead band is wider than ${key}.deadBandDeg says`
      : `the controller has a limit inside ${key}.${way > 0 ? 'max' : 'min'}Deg`;
    const message =
      `the ${name} axis stands at ${shownDeg(deg)} and does not move toward ${shownDeg(orderDeg)}: ` +
      `it is jammed, or ${orElse}`;
    return { kind: 'stall', message };
  }

  /**
   * With the set-point beyond where controllers end, an axis that rests at that end was clamped, and
   * one that has long stood short of it may have been ignored. If it is jammed, it will stall yet.
   */
  private foundEnd(deg: number, orderDeg: number, stoodMs: number): boolean {
    const upper = orderDeg > deg;
    const way = upper ? 1 : -1;
    const nearDeg = Math.min(this.toleranceDeg, 1 + this.closeDeg);
    const shortDeg = stoodMs > 0.9 * this.stallMs ? Infinity : nearDeg;
    const endDeg = this.usualEnds[upper ? 'upper' : 'lower'].find((end) => {
      const aheadDeg = way * (end - deg);
      return aheadDeg >= -nearDeg && aheadDeg <= shortDeg && way * (orderDeg - end) > 0;
    });
    if (endDeg === undefined || this.travel.excessDeg(endDeg) > 0) return false;
    this.travel.narrow(endDeg, upper);
    return true;
  }
}
