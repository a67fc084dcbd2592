import { checkSetting } from '../../../../drivers/setting.js';
import { clamp } from '../../../core/angles.js';
import type { Device } from '../../../equipment/device.js';

/** Amplifiers refuse settings that come too close together. */
const WRITE_EVERY_MS = 500;
/** An ordered setting has been read back by then, or was lost. */
const READ_BACK_MS = 2000;
const DEFAULT_STEP_DB = 0.1;
/** For a unit whose profile states no range. */
const DEFAULT_MAX_DB = 60;
export const ROUNDING_DB = 1e-6;

/** A setting that takes power off a carrier. A modem's level counts as attenuation from 0 dBm. */
export class Attenuator {
  readonly point: 'attenuationDb' | 'txLevelDbm';
  readonly minDb: number;
  readonly maxDb: number;
  readonly stepDb: number;
  readonly settable: boolean;
  private readonly sign: 1 | -1;
  /** The setting that `approach` is writing, or `null`. */
  private writingDb: number | null = null;
  /** The last setting that a command ordered, which may come in the middle of an approach. */
  private ordered = { valueDb: Infinity, atMs: -Infinity };
  private writeAtMs = 0;

  private constructor(readonly device: Device) {
    this.point = device.modem ? 'txLevelDbm' : 'attenuationDb';
    this.sign = device.modem ? -1 : 1;
    const { min, max, step = DEFAULT_STEP_DB, settable = false } = device.points[this.point] ?? {};
    this.minDb = device.modem ? 0 - (max ?? 0) : (min ?? 0);
    this.maxDb = device.modem ? 0 - (min ?? -DEFAULT_MAX_DB) : (max ?? DEFAULT_MAX_DB);
    this.stepDb = step;
    this.settable = settable;
  }

  static of(device: Device): Attenuator | undefined {
    const attenuator = new Attenuator(device);
    return attenuator.point in device.points ? attenuator : undefined;
  }

  get writing(): boolean {
    return this.writingDb !== null;
  }

  /** As it is read back now. */
  get valueDb(): number | null {
    const value = this.device.values[this.point];
    return typeof value === 'number' ? this.convert(value) : null;
  }

  /** From the unit's own setting to attenuation, or back. */
  convert(value: number): number {
    return this.sign * value + 0;
  }

  /** The setting that it would take for `wantedDb`, but never one below `floorDb`. */
  settingFor(wantedDb: number, floorDb = -Infinity): number {
    const { stepDb } = this;
    const steps = Math.max(
      Math.round(wantedDb / stepDb),
      Math.ceil(floorDb / stepDb - ROUNDING_DB),
    );
    return clamp(Number((steps * stepDb).toFixed(3)), this.minDb, this.maxDb);
  }

  /** Two settings that are each within a limit must not pass it together. */
  expect(valueDb: number, nowMs: number): void {
    this.ordered = { valueDb, atMs: nowMs };
  }

  /** The least attenuation that is on its way to the unit; `Infinity` if none is. */
  underWayDb(nowMs: number): number {
    const { valueDb, atMs } = this.ordered;
    return Math.min(this.writingDb ?? Infinity, nowMs - atMs < READ_BACK_MS ? valueDb : Infinity);
  }

  check(valueDb: number): void {
    checkSetting(this.device.id, this.device.points, this.point, this.convert(valueDb));
  }

  set(valueDb: number): Promise<void> {
    return this.device.set(this.point, this.convert(valueDb));
  }

  /** Tells whether it is there. A setting that is lost is sent again, since the read-back differs. */
  approach(wantedDb: number, floorDb: number, nowMs: number): boolean {
    const { valueDb } = this;
    if (valueDb === null || this.writing) return false;
    const leastDb = this.settingFor(-Infinity, floorDb);
    const offDb = Math.abs(clamp(wantedDb, leastDb, this.maxDb) - valueDb);
    if (valueDb >= leastDb - ROUNDING_DB && offDb < 0.75 * this.stepDb) return true;
    if (nowMs < this.writeAtMs) return false;
    this.writeAtMs = nowMs + WRITE_EVERY_MS;
    this.writingDb = this.settingFor(wantedDb, floorDb);
    const done = (): void => {
      this.writingDb = null;
    };
    this.set(this.writingDb).then(done, done);
    return false;
  }
}
