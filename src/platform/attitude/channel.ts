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

/**
 * Angles that arrive together: the heading, or pitch and roll. Their readings come in runs, which a
 * gap or a jump ends. A run is believed once it has settled, if motion explains where it began.
 */
export class Channel {
  private readonly angles: SensedAngle[];
  private readonly timed: TimedReadings<readonly number[]>;
  private believedAtMs = -Infinity;
  private startedAtMs = 0;
  private readings = 0;
  /** Why the latest readings were not believed, and how many of them. */
  private refusal: 'is marked invalid' | 'has jumped' | 'has frozen' | null = null;
  private refused = 0;
  /** When the readings turned impossible. */
  private jumpedAtMs: number | null = null;
  private beganWithJump = false;

  constructor(private readonly setup: ChannelSetup) {
    this.angles = Array.from({ length: setup.angles }, () => new SensedAngle());
    this.timed = new TimedReadings(setup.clock, this.judge, setup.onChange);
  }

  /** When the prediction can no longer be trusted, unless another reading comes. */
  get expiresAtMs(): number {
    return this.believedAtMs + this.coastMs;
  }

  /** The RMS by which the next reading is missed, over all angles. */
  get missDeg(): number {
    return Math.hypot(...this.angles.map(({ track }) => track.missDeg));
  }

  /** `null` is a reading that the sensor calls invalid. */
  add(degs: readonly number[] | null, nowMs: number): void {
    if (degs) return this.timed.add(degs, nowMs);
    this.refuse('is marked invalid');
    this.setup.onChange();
  }

  at(angle: number, atMs: number): number {
    return (this.angles[angle] as SensedAngle).track.at(atMs + this.setup.delayMs);
  }

  problemAt(nowMs: number): string | null {
    const { name } = this.setup;
    const isInvalid = this.refusal === 'is marked invalid' && this.refused > 1;
    if (isInvalid || nowMs >= this.expiresAtMs) {
      const silence = this.readings === 0 ? 'has not been heard yet' : 'has stopped coming';
      return `${name} ${this.refusal ?? silence}`;
    }
    const { jump } = this;
    if (jump !== null) return jump;
    if (this.isSettled) return null;
    return `${name} ${this.beganWithJump ? 'has jumped' : 'is settling'}`;
  }

  /** What speaks against readings that a new start would find sound. */
  doubtAt(nowMs: number): string | null {
    return this.jump ?? (this.refusal === 'has frozen' ? this.problemAt(nowMs) : null);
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

  private get jump(): string | null {
    const jumpedDeg = this.angles.find((angle) => angle.jumpedDeg !== 0)?.jumpedDeg;
    if (jumpedDeg === undefined) return null;
    return `${this.setup.name} has jumped by ${Math.abs(jumpedDeg).toFixed(0)}°`;
  }

  private get isSettled(): boolean {
    const forMs = this.believedAtMs - this.startedAtMs;
    return this.readings >= SETTLING_READINGS && forMs >= SETTLING_MS;
  }

  private get coastMs(): number {
    const { periodMs, spacingMs } = this.timed.cadence;
    const gapMs = periodMs === 0 ? SLOWEST_PERIOD_MS : spacingMs;
    let accelerationDegS2 = 0;
    for (const { track } of this.angles) accelerationDegS2 += track.swing.rmsAccelerationDegS2;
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
    angles.forEach((angle, at) => angle.hear(atMs, degs[at] as number));
    if (this.isFrozenAt(atMs)) return this.refuse('has frozen');
    if (atMs >= this.expiresAtMs) return this.restart(degs, atMs);
    // A refused reading does not widen what is allowed of the next.
    const spanMs = (this.jumpedAtMs ?? atMs) - this.believedAtMs;
    const isPossible = angles.every(
      (angle, at) =>
        Math.abs(angle.missAt(atMs, degs[at] as number)) <=
        angle.allowedMissDeg(spanMs, doubtMs, this.isSettled),
    );
    if (isPossible) return this.believe(degs, atMs, doubtMs);
    this.refuse('has jumped');
    this.jumpedAtMs ??= atMs;
    if (this.refused >= JUMP_READINGS) this.restart(degs, atMs);
  };

  private isFrozenAt(atMs: number): boolean {
    const { angles } = this;
    if (!this.setup.watchFreeze || !angles.every((angle) => angle.isRepeating)) return false;
    if (angles.some((angle) => angle.isFrozenAt(atMs))) return true;
    // A helmsman can hold a heading for a while, but nothing holds both pitch and roll.
    return angles.length > 1 && angles.some((angle) => angle.shouldHaveMovedBy(this.expiresAtMs));
  }

  private believe(degs: readonly number[], atMs: number, doubtMs: number): void {
    const { angles, isSettled } = this;
    const { periodMs } = this.timed.cadence;
    angles.forEach((angle, at) => angle.believe(atMs, degs[at] as number, periodMs, doubtMs));
    this.noteBelieved(atMs);
    if (!isSettled && this.isSettled) for (const angle of angles) angle.settle();
    if (atMs - this.startedAtMs < this.setup.trustJumpAfterMs) return;
    for (const angle of angles) angle.forgiveJumps();
  }

  /** Begins a new run, after a gap or a jump. */
  private restart(degs: readonly number[], atMs: number): void {
    const { jumpedAtMs, refusal } = this;
    // Impossible readings before a silence say nothing of those after it.
    const hasLain = jumpedAtMs !== null && atMs - jumpedAtMs < this.coastMs;
    this.angles.forEach((angle, at) => {
      if (this.isSettled) angle.leave(this.believedAtMs);
      // A sensor that jumped to a value and froze there is done with both once it moves again.
      if (refusal === 'has frozen') angle.forgiveJumps();
      angle.restart(atMs, degs[at] as number, hasLain ? jumpedAtMs : atMs);
    });
    this.beganWithJump = hasLain;
    this.startedAtMs = atMs;
    this.readings = 0;
    this.noteBelieved(atMs);
  }

  private noteBelieved(atMs: number): void {
    this.believedAtMs = atMs;
    this.readings++;
    this.refusal = null;
    this.jumpedAtMs = null;
  }
}
