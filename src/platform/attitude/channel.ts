import { clamp } from '../../core/angles.js';
import type { Clock } from '../../core/clock.js';
import { SensedAngle } from './sensed-angle.js';
import { TimedReadings } from './timed-readings.js';

/** A prediction is trusted for as long as the usual acceleration takes to move the deck this far. */
const TRUSTED_DEG = 0.25;
const LONGEST_COAST_MS = 600;
/** One lost reading leaves a gap of two periods. */
const RIDDEN_PERIODS = 2.4;
const LEAST_PERIODS = 1.5;
/** Until the sensor's rate is known it is taken for the slowest. */
const SLOWEST_PERIOD_MS = 1000;
const SETTLING_MS = 1000;
const SETTLING_READINGS = 4;
/** So many impossible readings in a row are a jump, and not a spike. */
const JUMP_READINGS = 3;

export interface ChannelSetup {
  readonly clock: Clock;
  /** Such as `the heading from gyro`. */
  readonly name: string;
  readonly angles: number;
  readonly delayMs: number;
  /** After a jump, steady readings are believed after this long. */
  readonly trustJumpAfterMs: number;
  readonly watchFreeze: boolean;
  readonly onChange: () => void;
}

/** Angles that arrive together: the heading, or pitch and roll. It decides which are believed. */
export class Channel {
  private readonly angles: SensedAngle[];
  private readonly timed: TimedReadings<readonly number[]>;
  private believedAtMs = -Infinity;
  private startedAtMs = 0;
  private readings = 0;
  /** Why the latest readings were not believed, and how many of them. */
  private refusal: 'is marked invalid' | 'has jumped' | 'has frozen' | null = null;
  private refused = 0;
  /** By how much each angle was missed, when the readings turned impossible. */
  private jumpDeg: number[] | null = null;

  constructor(private readonly setup: ChannelSetup) {
    this.angles = Array.from({ length: setup.angles }, () => new SensedAngle());
    this.timed = new TimedReadings(setup.clock, this.judge, setup.onChange);
  }

  /** When the prediction can no longer be trusted, unless another reading comes. */
  get expiresAtMs(): number {
    return this.believedAtMs + this.coastMs;
  }

  /** `null` is a reading that the sensor calls invalid. */
  add(degs: readonly number[] | null, nowMs: number): void {
    if (degs) return this.timed.add(degs, nowMs);
    this.refuse('is marked invalid');
    this.setup.onChange();
  }

  at(angle: number, atMs: number): number {
    return this.angles[angle]!.track.at(atMs + this.setup.delayMs);
  }

  problemAt(nowMs: number): string | null {
    const { name } = this.setup;
    const isInvalid = this.refusal === 'is marked invalid' && this.refused > 1;
    if (isInvalid || nowMs >= this.expiresAtMs) {
      const silence = this.readings === 0 ? 'has not been heard yet' : 'has stopped coming';
      return `${name} ${this.refusal ?? silence}`;
    }
    for (const { jumpedDeg } of this.angles) {
      if (jumpedDeg !== 0) return `${name} has jumped by ${Math.abs(jumpedDeg).toFixed(0)}°`;
    }
    return this.isSettled ? null : `${name} is settling`;
  }

  /** A person has checked the readings as they are now. */
  trust(): void {
    for (const angle of this.angles) {
      angle.forgiveJumps();
      if (angle.isRepeating) angle.forgiveStillness();
    }
  }

  stop(): void {
    this.timed.stop();
  }

  private get isSettled(): boolean {
    const forMs = this.believedAtMs - this.startedAtMs;
    return this.readings >= SETTLING_READINGS && forMs >= SETTLING_MS;
  }

  private get coastMs(): number {
    const { periodMs, spacingMs } = this.timed.cadence;
    const gapMs = periodMs === 0 ? SLOWEST_PERIOD_MS : spacingMs;
    let accelerationDegS2 = 0;
    for (const { track } of this.angles) accelerationDegS2 += track.rmsAccelerationDegS2;
    const trustedMs = 1000 * Math.sqrt((2 * TRUSTED_DEG) / accelerationDegS2);
    const riddenMs = RIDDEN_PERIODS * gapMs;
    const leastMs = Math.max(LEAST_PERIODS * gapMs, Math.min(riddenMs, LONGEST_COAST_MS));
    return clamp(trustedMs, leastMs, Math.max(riddenMs, LONGEST_COAST_MS));
  }

  private refuse(why: Channel['refusal']): void {
    this.refused = why === this.refusal ? this.refused + 1 : 1;
    this.refusal = why;
  }

  private readonly judge = (degs: readonly number[], atMs: number, doubtMs: number): void => {
    const { angles } = this;
    angles.forEach((angle, at) => angle.hear(atMs, degs[at]!));
    if (this.readings === 0) return this.restart(degs, atMs);
    if (this.isFrozenAt(atMs)) return this.refuse('has frozen');
    if (atMs >= this.expiresAtMs) return this.resume(degs, atMs);
    const misses = angles.map((angle, at) => angle.missAt(atMs, degs[at]!));
    // A refused reading does not widen what is allowed of the next.
    const spanMs = this.jumpDeg ? this.timed.cadence.periodMs : atMs - this.believedAtMs;
    const isPossible = angles.every(
      (angle, at) => Math.abs(misses[at]!) <= angle.allowedMissDeg(spanMs, doubtMs, this.isSettled),
    );
    if (isPossible) return this.believe(misses, atMs, doubtMs);
    this.refuse('has jumped');
    this.jumpDeg = misses;
    if (this.refused >= JUMP_READINGS) this.resume(degs, atMs);
  };

  private isFrozenAt(atMs: number): boolean {
    const { angles } = this;
    if (!this.setup.watchFreeze || !angles.every((angle) => angle.isRepeating)) return false;
    if (angles.some((angle) => angle.isFrozenAt(atMs))) return true;
    // A helmsman can hold a heading for a while, but nothing holds both pitch and roll.
    return angles.length > 1 && angles.some((angle) => angle.shouldHaveMovedBy(this.expiresAtMs));
  }

  private believe(misses: readonly number[], atMs: number, doubtMs: number): void {
    const { periodMs } = this.timed.cadence;
    const isForgiven = atMs - this.startedAtMs >= this.setup.trustJumpAfterMs;
    this.angles.forEach((angle, at) => {
      const { track } = angle;
      track.add(atMs, track.at(atMs) + misses[at]!, periodMs, doubtMs);
      if (isForgiven) angle.forgiveJumps();
    });
    this.noteBelieved(atMs);
  }

  /** Starts again after a gap or a jump, and holds against the sensor what no motion explains. */
  private resume(degs: readonly number[], atMs: number): void {
    const gapMs = atMs - this.believedAtMs;
    const isShort = gapMs < RIDDEN_PERIODS * this.coastMs;
    this.angles.forEach((angle, at) => {
      const stepDeg = angle.missAt(isShort ? atMs : this.believedAtMs, degs[at]!);
      const isImpossible = Math.abs(stepDeg) > angle.allowedMissDeg(gapMs, 0, false);
      const counts = (isShort && this.jumpDeg !== null) || isImpossible || angle.jumpedDeg !== 0;
      // Where a sensor stood frozen says nothing of where it should come back.
      if (this.refusal === 'has frozen') angle.forgiveJumps();
      else if (counts) angle.noteJump(stepDeg);
    });
    this.restart(degs, atMs);
  }

  private restart(degs: readonly number[], atMs: number): void {
    this.angles.forEach(({ track }, at) => track.restart(atMs, degs[at]!));
    this.startedAtMs = atMs;
    this.readings = 0;
    this.noteBelieved(atMs);
  }

  private noteBelieved(atMs: number): void {
    this.believedAtMs = atMs;
    this.readings++;
    this.refusal = null;
    this.jumpDeg = null;
  }
}
