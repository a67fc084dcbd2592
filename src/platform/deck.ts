import { type Attitude, LEVEL_AND_NORTH } from '../core/attitude.js';
import type { Cancel } from '../core/clock.js';
import { BoresightError } from '../core/errors.js';
import { Listeners } from '../core/listeners.js';
import { flagPoint, numberPoint, textPoint, type ValuesOf } from '../core/point-specs.js';
import { InputError } from '../core/validate.js';
import type { AttitudeSource } from '../mount/attitude-source.js';
import type { WritablePoint } from '../station/points.js';
import type { Alarm } from '../station/types.js';
import { ParkedAttitude } from './attitude/parked.js';
import { SensedAttitude } from './attitude/sensed.js';
import type { ParkedConfig, PlatformConfig } from './config.js';
import type { Context } from './context.js';
import { sensorAt } from './sensors.js';

const POINTS = {
  headingDeg: numberPoint('Heading', '°'),
  pitchDeg: numberPoint('Pitch', '°'),
  rollDeg: numberPoint('Roll', '°'),
  parked: flagPoint('Parked'),
  problem: textPoint('Why the platform is not known'),
};

export type DeckPoints = ValuesOf<typeof POINTS>;

/** A station that only receives harms nobody by believing a sensor again. */
const TRUST_JUMP_AFTER_S = 10;
/** The sensors have this long after the start before their silence is an alarm. */
const START_MS = 10_000;

const toHundredths = (deg: number): number => Math.round(deg * 100) / 100;

function attitudeOf(
  context: Context,
  config: PlatformConfig,
  onChange: () => void,
): SensedAttitude | ParkedAttitude {
  const { attitude, heading = attitude, parked, position } = config;
  if (attitude === undefined) {
    if (heading !== undefined) {
      throw InputError.at(['platform', 'heading'], 'needs `attitude` beside it');
    }
    if (parked === undefined && position === undefined) {
      throw InputError.at(['platform'], 'give position, attitude or parked');
    }
    return new ParkedAttitude(parked ?? LEVEL_AND_NORTH, context.store);
  }
  if (parked) throw InputError.at(['platform', 'parked'], 'give this or `attitude`, not both');
  const transmits = Object.keys(context.config.chains).length > 0;
  const { trustJumpAfterS = transmits ? Infinity : TRUST_JUMP_AFTER_S } = config;
  return new SensedAttitude({
    clock: context.clock,
    config,
    sensor: sensorAt(context, ['platform', 'attitude'], attitude, 'rollDeg'),
    compass:
      heading === undefined || heading === 'none'
        ? undefined
        : sensorAt(context, ['platform', 'heading'], heading, 'headingDeg'),
    trustJumpAfterMs: trustJumpAfterS * 1000,
    onChange,
  });
}

/** The deck of a ship or a vehicle, as the mounts and the operator see it. */
export class Deck implements AttitudeSource {
  problem: string | null;
  private readonly source: SensedAttitude | ParkedAttitude;
  private readonly listeners = new Listeners();
  private readonly shown: Record<keyof typeof POINTS, WritablePoint>;
  private readonly alarm: Alarm;
  private alarmFromMs: number;

  constructor(
    private readonly context: Context,
    config: PlatformConfig,
  ) {
    this.source = attitudeOf(context, config, this.changed);
    this.problem = this.source.problem;
    this.shown = context.points.defineAll('platform', POINTS);
    this.alarm = context.alarms.define({
      id: 'platform.attitude',
      severity: 'major',
      action:
        'Check the motion sensor and the compass. If they read right after a jump or a freeze, send trust-platform.',
      clearDelayMs: 2000,
    });
    this.alarmFromMs = context.clock.monotonicMs() + START_MS;
  }

  get moves(): boolean {
    return this.source.moves;
  }

  get hasHeading(): boolean {
    return this.source.hasHeading;
  }

  attitudeAt(atMs: number): Attitude | null {
    return this.problem === null ? this.source.attitudeAt(atMs) : null;
  }

  onChange(listener: () => void): Cancel {
    return this.listeners.add(listener);
  }

  park(figures: ParkedConfig): void {
    if (this.source.moves) {
      throw new BoresightError(
        'unsupported',
        'the attitude comes from a sensor, and cannot be set',
      );
    }
    this.source.set(figures);
    this.changed();
    this.show();
  }

  trust(): void {
    if (this.source.moves) this.source.trust();
    this.changed();
  }

  reconfigure(parked: ParkedConfig | undefined): void {
    if (this.source.moves || parked === undefined) return;
    this.source.reconfigure(parked);
    this.changed();
  }

  show(): void {
    const { shown, source } = this;
    const nowMs = this.context.clock.monotonicMs();
    const { problem } = source;
    const attitude = problem === null ? source.attitudeAt(nowMs) : null;
    shown.headingDeg.set(attitude && source.hasHeading ? toHundredths(attitude.headingDeg) : null);
    shown.pitchDeg.set(attitude && toHundredths(attitude.pitchDeg));
    shown.rollDeg.set(attitude && toHundredths(attitude.rollDeg));
    shown.parked.set(!source.moves);
    shown.problem.set(this.problem, 'good');
    if (problem === null) this.alarmFromMs = 0;
    this.alarm.set(nowMs >= this.alarmFromMs ? problem : null);
  }

  close(): void {
    if (this.source.moves) this.source.stop();
  }

  private readonly changed = (): void => {
    this.problem = this.source.problem;
    this.listeners.emit();
  };
}
