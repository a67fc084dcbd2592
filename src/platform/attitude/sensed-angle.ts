import { wrap180 } from '../../core/angles.js';
import { AngleTrack } from './angle-track.js';
import { Liveliness } from './liveliness.js';

/** No deck turns or rolls faster for a moment, nor on average through a gap. */
const FASTEST_DEG_S = 40;
const FASTEST_MEAN_DEG_S = 20;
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
  /** Where the last settled run of readings ended. */
  private left: { atMs: number; deg: number; rateDegS: number } | null = null;
  /** From there to the start of the present run, if no motion explains that. */
  private stepDeg = 0;
  private readonly liveliness = new Liveliness();
  /** The last reading, as it was given. */
  private lastDeg = NaN;
  private changedAtMs = 0;
  private believedChangeAtMs = 0;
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

  /** A settled run has ended. `atMs` is the last time at which it can be taken to have held. */
  leave(atMs: number): void {
    const { track, liveliness } = this;
    // A reading that had stuck says nothing of the time since.
    const sinceMs = liveliness.isLively ? Math.min(atMs, this.believedChangeAtMs) : atMs;
    this.left = { atMs: sinceMs, deg: track.at(atMs), rateDegS: track.rateDegS };
  }

  /** Begins a run. `sinceMs` is when the readings first lay where they do now. */
  restart(atMs: number, deg: number, sinceMs: number): void {
    const { left } = this;
    this.track.restart(atMs, deg);
    this.believedChangeAtMs = atMs;
    if (left === null) return;
    const stepDeg = wrap180(deg - left.deg);
    const rateDegS = Math.abs(left.rateDegS);
    const explainedDeg =
      LASTING_JUMP_DEG +
      rateDegS * (LATENESS_S + (atMs - sinceMs) / 1000) +
      (FASTEST_MEAN_DEG_S * (sinceMs - left.atMs)) / 1000;
    // The way back from a jump may be a little shorter than the jump was.
    const leastDeg = this.jumpedDeg === 0 ? explainedDeg : explainedDeg / 2;
    this.stepDeg = Math.abs(stepDeg) > leastDeg ? stepDeg : 0;
  }

  believe(atMs: number, deg: number, periodMs: number, doubtMs: number): void {
    const { track } = this;
    track.add(atMs, track.at(atMs) + this.missAt(atMs, deg), periodMs, doubtMs);
    this.believedChangeAtMs = this.changedAtMs;
  }

  /** The run has settled, so its step counts. A jump stands until others have taken most of it back. */
  settle(): void {
    this.jumpedDeg = wrap180(this.jumpedDeg + this.stepDeg);
    this.largestJumpDeg = Math.max(this.largestJumpDeg, Math.abs(this.jumpedDeg));
    if (Math.abs(this.jumpedDeg) < this.largestJumpDeg / 3) this.forgiveJumps();
  }

  forgiveJumps(): void {
    this.jumpedDeg = 0;
    this.largestJumpDeg = 0;
    this.stepDeg = 0;
  }

  forgiveStillness(): void {
    this.liveliness.forget();
  }
}
