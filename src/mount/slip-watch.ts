import { clamp, wrap180 } from '../core/angles.js';
import type { RotatorCapabilities } from '../equipment/rotator.js';
import { shownDeg, type Travel, turnNearest } from './travel.js';

/** A set-point explains motion for one to two of these after it was replaced or stopped. */
const COASTING_MS = 2000;
/** An axis that rests this long after a stop has let go of its set-point. */
const STOPPING_MS = 500;
/** A speed in a config may be a guess. */
const SPEED_FACTOR = 2;
/** Two rates that differ by less than this share show a steady slew. */
const STEADY_SHARE = 0.4;
/** A reading may be this much later than the one before, and so show that much more travel. */
const LATE_S = 0.8;
/** The sensor's noise is averaged over this many readings. */
const NOISE_READINGS = 50;
/** An average of fewer is uncertain, so it is given a wider margin. */
const TRUSTED_READINGS = 10;
const LEAST_READINGS = 3;
/** With Gaussian noise, this many times the mean roughness is ten standard deviations. */
const NOISE_FACTOR = 5;

interface Jump {
  readonly fromDeg: number;
  readonly sizeDeg: number;
  readonly acrossGap: boolean;
}

/**
 * Finds a position sensor that has slipped. Its reading jumps once, to where no set-point and no
 * momentum would take the axis, and then stays or is driven back. A bad reading jumps back, and an
 * axis that runs or is turned by hand goes on, so the reading after a jump decides.
 */
export class SlipWatch {
  private readonly leastDeg: number;
  private lastDeg = NaN;
  private lastAtMs = 0;
  private lastStepDeg = 0;
  private rateDegS = 0;
  private earlierRateDegS = 0;
  /** The fastest step that was no jump. */
  private fastestDegS = 0;
  /** The mean change from one step between readings to the next. */
  private roughnessDeg = 0;
  private readings = 0;
  private jump: Jump | null = null;
  private orderDeg = NaN;
  private orderRateDegS = 0;
  private orderAtMs = 0;
  /** The set-point at the last reading. */
  private lastOrderDeg = NaN;
  private lastOrderRateDegS = 0;
  private releasedAtMs = Infinity;
  /** The span of the set-points in this period of `COASTING_MS`, and in the one before. */
  private lowDeg = Infinity;
  private highDeg = -Infinity;
  private earlierLowDeg = Infinity;
  private earlierHighDeg = -Infinity;
  private periodEndsAtMs = 0;

  constructor(
    private readonly travel: Travel,
    private readonly capabilities: RotatorCapabilities,
    beamwidthDeg: number,
  ) {
    this.leastDeg = Math.max(beamwidthDeg / 2, 3 * capabilities.resolutionDeg);
  }

  order(positionDeg: number, rateDegS: number, nowMs: number): void {
    this.orderDeg = positionDeg;
    this.orderRateDegS = rateDegS;
    this.orderAtMs = nowMs;
    this.releasedAtMs = Infinity;
    this.allow(positionDeg);
  }

  /** A stop was sent. It may be lost, so the set-point still counts for a while. */
  release(): void {
    this.releasedAtMs = Math.min(this.releasedAtMs, this.lastAtMs);
  }

  /** Takes every reading, believed or not. Gives the slip in words once, when it is certain. */
  read(deg: number, atMs: number, believed: boolean): string | null {
    const sinceS = (atMs - this.lastAtMs) / 1000;
    const stepDeg = wrap180(deg - this.lastDeg);
    const orderDeg = this.orderDeg + (this.orderRateDegS * (atMs - this.orderAtMs)) / 1000;
    this.allow(orderDeg);
    // The set-points since the last reading may all have been lost, and the one before have run on.
    this.allow(this.lastOrderDeg + this.lastOrderRateDegS * sinceS);
    this.lastOrderDeg = orderDeg;
    this.lastOrderRateDegS = this.orderRateDegS;
    let slip: string | null = null;
    if (this.jump) slip = this.decide(this.jump, stepDeg, sinceS, believed);
    else if (!Number.isNaN(stepDeg)) this.examine(deg, stepDeg, sinceS, orderDeg);
    this.lastDeg = deg;
    this.lastAtMs = atMs;
    this.forgetOldOrders(atMs);
    return slip;
  }

  /** Two readings of an axis at rest differ by no more than this. */
  get noiseDeg(): number {
    return NOISE_FACTOR * this.roughnessDeg + 1.01 * this.capabilities.resolutionDeg;
  }

  /** A smaller jump is noise, or does not matter to the beam. */
  private get limitDeg(): number {
    if (this.readings < LEAST_READINGS) return Infinity;
    const margin = Math.max(1, TRUSTED_READINGS / this.readings) ** 2;
    return Math.max(this.leastDeg, this.noiseDeg + (margin - 1) * NOISE_FACTOR * this.roughnessDeg);
  }

  private examine(deg: number, stepDeg: number, sinceS: number, orderDeg: number): void {
    const { limitDeg } = this;
    const acrossGap = 1000 * sinceS > COASTING_MS + this.capabilities.pollMs;
    const isJump =
      Math.abs(stepDeg) > limitDeg &&
      (this.unexplainedDeg(deg, sinceS, orderDeg) > limitDeg ||
        this.outrunsSlewDeg(stepDeg, sinceS) > limitDeg);
    if (isJump) {
      this.jump = { fromDeg: this.lastDeg, sizeDeg: stepDeg, acrossGap };
      return;
    }
    if (!acrossGap) {
      const roughDeg = Math.min(Math.abs(stepDeg - this.lastStepDeg), limitDeg);
      this.readings = Math.min(this.readings + 1, NOISE_READINGS);
      this.roughnessDeg += (roughDeg - this.roughnessDeg) / this.readings;
    }
    this.noteMotion(stepDeg, sinceS);
    this.fastestDegS = Math.max(this.fastestDegS, Math.abs(this.rateDegS));
  }

  /** A set-point explains any step toward it, but a steady slew has shown how fast the drive is. */
  private outrunsSlewDeg(stepDeg: number, sinceS: number): number {
    const rateDegS = Math.abs(this.rateDegS);
    const isSteady = Math.abs(this.rateDegS - this.earlierRateDegS) < STEADY_SHARE * rateDegS;
    if (!isSteady || 1000 * sinceS > COASTING_MS) return 0;
    return Math.abs(stepDeg) - Math.max(rateDegS, this.travel.speedDegS) * (sinceS + LATE_S);
  }

  /** How far a reading lies outside all that the set-points and the axis's momentum explain. */
  private unexplainedDeg(deg: number, sinceS: number, orderDeg: number): number {
    const { lastDeg } = this;
    const reachDeg = SPEED_FACTOR * this.travel.speedDegS * sinceS;
    // Another controller's set-points are not known, so any step that the drive can make is explained.
    if (this.capabilities.watchOnly) return Math.abs(wrap180(deg - lastDeg)) - reachDeg;
    const ordered = !Number.isNaN(orderDeg);
    const coastingS = ordered ? Math.min(sinceS, COASTING_MS / 1000) : sinceS;
    let onwardDeg = SPEED_FACTOR * this.rateDegS * coastingS;
    // A drive with one speed can start, and pass its set-point, between two readings.
    const errorDeg = orderDeg - lastDeg;
    if (!this.capabilities.takesRate && Math.abs(errorDeg) > this.noiseDeg && onwardDeg === 0) {
      onwardDeg = Math.sign(errorDeg) * this.travel.speedDegS * Math.min(sinceS, 0.5);
    }
    // An axis may race to its present set-point, but an earlier one explains only a possible step.
    const stoppedMs = this.rateDegS === 0 ? this.lastAtMs - this.releasedAtMs : 0;
    const presentDeg = ordered && stoppedMs <= STOPPING_MS ? orderDeg : lastDeg;
    const fasterBy = clamp(this.fastestDegS / this.travel.speedDegS, 1, SPEED_FACTOR);
    const possible =
      stoppedMs <= COASTING_MS &&
      Math.abs(wrap180(deg - lastDeg)) <= fasterBy * reachDeg + this.noiseDeg;
    const earlierLowDeg = possible ? Math.min(this.lowDeg, this.earlierLowDeg) : lastDeg;
    const earlierHighDeg = possible ? Math.max(this.highDeg, this.earlierHighDeg) : lastDeg;
    const lowDeg = Math.min(lastDeg, presentDeg, earlierLowDeg) + Math.min(onwardDeg, 0);
    const highDeg = Math.max(lastDeg, presentDeg, earlierHighDeg) + Math.max(onwardDeg, 0);
    // A whole turn is a change of wrap, and no slip.
    const nearDeg = turnNearest(deg, (lowDeg + highDeg) / 2);
    return Math.abs(nearDeg - clamp(nearDeg, lowDeg, highDeg));
  }

  private decide(jump: Jump, stepDeg: number, sinceS: number, believed: boolean): string | null {
    const sizeDeg = Math.abs(jump.sizeDeg);
    const onwardDeg = Math.sign(jump.sizeDeg) * stepDeg;
    const driven = this.capabilities.watchOnly === true || !Number.isNaN(this.orderDeg);
    const drivableDeg = driven ? SPEED_FACTOR * this.travel.speedDegS * sinceS : 0;
    const jumpsBack = -onwardDeg > Math.max(sizeDeg / 2, drivableDeg);
    if (!jumpsBack && !believed) return null;
    this.jump = null;
    this.noteMotion(jumpsBack ? 0 : stepDeg, sinceS);
    if (jumpsBack || onwardDeg > sizeDeg / 3) return null;
    const how = jump.acrossGap ? 'while it could not be read' : 'which no order explains';
    const span = `from ${shownDeg(jump.fromDeg)} to ${shownDeg(jump.fromDeg + jump.sizeDeg)}`;
    return `the ${this.travel.name} reading jumped ${span}, ${how}`;
  }

  private noteMotion(stepDeg: number, sinceS: number): void {
    this.lastStepDeg = stepDeg;
    this.earlierRateDegS = this.rateDegS;
    this.rateDegS = Math.abs(stepDeg) > this.noiseDeg && sinceS > 0 ? stepDeg / sinceS : 0;
  }

  private allow(deg: number): void {
    if (deg < this.lowDeg) this.lowDeg = deg;
    if (deg > this.highDeg) this.highDeg = deg;
  }

  private forgetOldOrders(atMs: number): void {
    if (atMs < this.periodEndsAtMs) return;
    this.periodEndsAtMs = atMs + COASTING_MS;
    this.earlierLowDeg = this.lowDeg;
    this.earlierHighDeg = this.highDeg;
    this.lowDeg = Infinity;
    this.highDeg = -Infinity;
    if (atMs - this.releasedAtMs > COASTING_MS && this.rateDegS === 0) this.orderDeg = NaN;
  }
}
