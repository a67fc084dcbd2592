import { wrap180 } from '../../core/angles.js';
import { AngleTrack } from './angle-track.js';
import { Liveliness } from './liveliness.js';

/** No deck turns or rolls faster. */
const FASTEST_DEG_S = 40;
/** By how much a rate may change unforeseen, as when a wave strikes. */
const SURPRISE_DEG_S = 12;
const LEAST_JUMP_DEG = 0.5;
/** A smaller step, or one that this much lateness would explain, is not held against the sensor. */
const LASTING_JUMP_DEG = 3;
const LATENESS_S = 0.3;
/** An angle that was swinging, and has not changed for this long and this many readings, is frozen. */
const FROZEN_AFTER_MS = 3000;
const FROZEN_READINGS = 6;

/** One angle of a sensor: its track, and what speaks against its readings. It never wraps. */
export class SensedAngle {
  readonly track = new AngleTrack();
  /** The sum of the jumps that it has not taken back. */
  jumpedDeg = 0;
  private largestJumpDeg = 0;
  private readonly liveliness = new Liveliness();
  /** The last reading, as it was given. */
  private lastDeg = NaN;
  private changedAtMs = 0;
  private repeats = 0;

  /** Whether the last reading was the one before it over again. */
  get isRepeating(): boolean {
    return this.repeats > 0;
  }

  /** Takes note of every reading, believed or not. */
  hear(atMs: number, deg: number): void {
    this.repeats = deg === this.lastDeg ? this.repeats + 1 : 0;
    if (this.repeats === 0) this.changedAtMs = atMs;
    if (!Number.isNaN(this.lastDeg)) this.liveliness.note(atMs, wrap180(deg - this.lastDeg));
    this.lastDeg = deg;
  }

  isFrozenAt(atMs: number): boolean {
    const isLong = this.repeats >= FROZEN_READINGS && atMs - this.changedAtMs >= FROZEN_AFTER_MS;
    return isLong && this.liveliness.isLively;
  }

  /** Whether the motion so far would have carried it well away from its last reading by then. */
  shouldHaveMovedBy(atMs: number): boolean {
    const { isLively, resolutionDeg } = this.liveliness;
    return isLively && Math.abs(this.missAt(atMs, this.lastDeg)) > 0.1 + 2 * resolutionDeg;
  }

  missAt(atMs: number, deg: number): number {
    return wrap180(deg - this.track.at(atMs));
  }

  /** The largest miss that real motion explains, `spanMs` after the last reading. */
  allowedMissDeg(spanMs: number, doubtMs: number, isSettled: boolean): number {
    if (!isSettled) return LASTING_JUMP_DEG + (FASTEST_DEG_S * spanMs) / 1000;
    const { missDeg, rateDegS } = this.track;
    const motionDeg = (SURPRISE_DEG_S * spanMs + 2 * Math.abs(rateDegS) * doubtMs) / 1000;
    return LEAST_JUMP_DEG + 6 * missDeg + motionDeg;
  }

  /** A jump stands until others have taken most of it back. */
  noteJump(byDeg: number): void {
    const explainedDeg = LASTING_JUMP_DEG + LATENESS_S * Math.abs(this.track.rateDegS);
    if (this.jumpedDeg === 0 && Math.abs(byDeg) < explainedDeg) return;
    this.jumpedDeg = wrap180(this.jumpedDeg + byDeg);
    this.largestJumpDeg = Math.max(this.largestJumpDeg, Math.abs(this.jumpedDeg));
    if (Math.abs(this.jumpedDeg) < this.largestJumpDeg / 3) this.forgiveJumps();
  }

  forgiveJumps(): void {
    this.jumpedDeg = 0;
    this.largestJumpDeg = 0;
  }

  forgiveStillness(): void {
    this.liveliness.forget();
  }
}
