import { wrap360 } from '../../core/angles.js';
import type { Attitude } from '../../core/attitude.js';
import type { Cancel, Clock } from '../../core/clock.js';
import type { Device } from '../../equipment/device.js';
import type { AttitudeReadings } from '../../equipment/gnss.js';
import type { PlatformConfig } from '../config.js';
import { Channel } from './channel.js';
import { deckAttitude } from './mounting.js';

export interface SensedSetup {
  readonly clock: Clock;
  readonly config: PlatformConfig;
  readonly sensor: Device;
  /** The same device as `sensor`, another, or none. */
  readonly compass: Device | undefined;
  readonly trustJumpAfterMs: number;
  /** After each reading, and when a prediction runs out. */
  readonly onChange: () => void;
}

/** The attitude of a platform that moves, from its sensors. */
export class SensedAttitude {
  readonly moves = true;
  readonly hasHeading: boolean;
  private readonly tilt: Channel;
  private readonly heading: Channel | undefined;
  private readonly mounting: Attitude | undefined;
  private readonly cancels: Cancel[] = [];
  private timer: unknown;
  private wakeAtMs = Infinity;

  constructor(private readonly setup: SensedSetup) {
    const { config, sensor, compass } = setup;
    const { delayMs, headingDelayMs = delayMs, mounting } = config;
    this.hasHeading = compass !== undefined;
    this.tilt = this.channel(`the attitude from ${sensor.id}`, 2, delayMs);
    this.heading = compass && this.channel(`the heading from ${compass.id}`, 1, headingDelayMs);
    this.mounting = mounting && { ...mounting, headingDeg: mounting.yawDeg };
    for (const device of new Set([sensor, compass ?? sensor])) {
      this.cancels.push(device.onReading((readings, atMs) => this.read(device, readings, atMs)));
    }
  }

  get problem(): string | null {
    const { clock, sensor, compass } = this.setup;
    const nowMs = clock.monotonicMs();
    const problem = this.tilt.problemAt(nowMs) ?? this.heading?.problemAt(nowMs) ?? null;
    if (problem === null) return null;
    const offline = [sensor, compass].find((device) => device?.offlineReason);
    return offline ? `${offline.id} is offline` : problem;
  }

  /** A jump or a freeze that stands. */
  get doubt(): string | null {
    const nowMs = this.setup.clock.monotonicMs();
    return this.tilt.doubtAt(nowMs) ?? this.heading?.doubtAt(nowMs) ?? null;
  }

  /** The error grows from each reading to the next, so on average it is about half the miss. */
  get uncertaintyDeg(): number {
    return Math.hypot(this.tilt.missDeg, this.heading?.missDeg ?? 0) / 2;
  }

  attitudeAt(atMs: number): Attitude {
    const { config, sensor, compass } = this.setup;
    const headingDeg = this.heading?.at(0, atMs) ?? 0;
    const pitchDeg = this.tilt.at(0, atMs);
    const rollDeg = this.tilt.at(1, atMs);
    if (!this.mounting) {
      return { headingDeg: wrap360(headingDeg + config.headingOffsetDeg), pitchDeg, rollDeg };
    }
    const deck = deckAttitude({ headingDeg, pitchDeg, rollDeg }, this.mounting);
    // A separate compass does not lie as the motion sensor does.
    const bowDeg = compass === sensor ? deck.headingDeg : headingDeg;
    return { ...deck, headingDeg: wrap360(bowDeg + config.headingOffsetDeg) };
  }

  trust(): void {
    this.tilt.trust();
    this.heading?.trust();
  }

  stop(): void {
    for (const cancel of this.cancels) cancel();
    this.tilt.stop();
    this.heading?.stop();
    this.setup.clock.clearTimeout(this.timer);
  }

  private channel(name: string, angles: number, delayMs: number): Channel {
    const { clock, config, trustJumpAfterMs } = this.setup;
    const { watchFreeze } = config;
    const onChange = this.changed;
    return new Channel({ clock, name, angles, delayMs, trustJumpAfterMs, watchFreeze, onChange });
  }

  private read(device: Device, readings: object, atMs: number): void {
    const { config, sensor, compass } = this.setup;
    const { headingDeg, pitchDeg, rollDeg } = readings as Partial<AttitudeReadings>;
    const signed = (angle: PlatformConfig['reversed'][number], deg: number): number =>
      config.reversed.includes(angle) ? -deg : deg;
    if (device === compass && headingDeg !== undefined) {
      this.heading?.add(headingDeg === null ? null : [signed('heading', headingDeg)], atMs);
    }
    if (device === sensor && pitchDeg !== undefined && rollDeg !== undefined) {
      const isValid = pitchDeg !== null && rollDeg !== null;
      this.tilt.add(isValid ? [signed('pitch', pitchDeg), signed('roll', rollDeg)] : null, atMs);
    }
  }

  /** Wakes when a prediction runs out, since a mute should not wait for the tick. */
  private readonly changed = (): void => {
    const { clock, onChange } = this.setup;
    const dueMs = Math.min(this.tilt.expiresAtMs, this.heading?.expiresAtMs ?? Infinity);
    const leftMs = dueMs - clock.monotonicMs();
    if (leftMs > 0 && dueMs < this.wakeAtMs) {
      clock.clearTimeout(this.timer);
      this.wakeAtMs = dueMs;
      this.timer = clock.setTimeout(this.wake, Math.ceil(leftMs));
    }
    onChange();
  };

  private readonly wake = (): void => {
    this.wakeAtMs = Infinity;
    this.changed();
  };
}
