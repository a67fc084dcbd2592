import { checkSetting } from '../../../drivers/setting.js';
import { type Clock, sleep } from '../../core/clock.js';
import { messageOf } from '../../core/errors.js';
import type { Value } from '../../core/values.js';
import type { Device } from '../../equipment/device.js';
import type { Side } from './changeover-machine.js';
import type { PathSettings } from './types.js';

const COPY_AGAIN_MS = 200;
/** These turn RF on, which only a chain may do. */
const KEYING = ['muted', 'carrierOn'];
/** Without these a spare would transmit on another frequency, or at another level. */
export const VITAL_SETTINGS = ['frequencyMHz', 'txLevelDbm', 'attenuationDb'];

/** What a device's settings were when they were last read, so that they outlive it. */
export class KeptSettings {
  readonly values = new Map<string, Value>();
  readonly names: readonly string[];

  constructor(readonly device: Device) {
    this.names = Object.keys(device.points).filter(
      (name) => device.points[name]?.settable && !KEYING.includes(name),
    );
    device.onReading((readings) => {
      for (const name of this.names) {
        const value = readings[name];
        if (value != null) this.values.set(name, value);
      }
    });
  }
}

/** Carries every setting that both have between a device and its spare, with the gain offset. */
export class DeviceSettings implements PathSettings {
  /** As the main unit would have them. */
  private readonly wanted = new Map<string, Value>();
  /** What the present changeover has already written, once `prepared` has ended. */
  private written = new Map<string, Value>();
  private prepared: Promise<void> | undefined;

  constructor(
    private readonly units: Readonly<Record<Side, KeptSettings>>,
    private readonly gainOffsetDb: number,
    private readonly clock: Clock,
  ) {}

  learn(from: Side): void {
    for (const [name, value] of this.units[from].values) {
      this.wanted.set(name, this.shifted(name, value, from === 'standby' ? -1 : 0));
    }
  }

  objection(to: Side): string | null {
    const { device, names } = this.units.main;
    const unread = names.find((name) => VITAL_SETTINGS.includes(name) && !this.wanted.has(name));
    if (unread !== undefined) return `the ${unread} of ${device.id} has never been read`;
    try {
      this.settingsFor(to);
      return null;
    } catch (error) {
      return messageOf(error);
    }
  }

  prepare(to: Side): void {
    const written = new Map<string, Value>();
    this.written = written;
    this.prepared = this.write(to, written, () => this.written === written)
      .then(() => this.units[to].device.amplifier?.getReady?.())
      // What was not written is tried again by `copy`, which reports it.
      .catch(() => undefined);
  }

  /** Writes what `prepare` could not, and what has changed since. */
  async copy(to: Side): Promise<void> {
    const { prepared, written } = this;
    this.abandon();
    await prepared;
    await this.write(to, written).catch(async () => {
      await sleep(this.clock, COPY_AGAIN_MS);
      await this.write(to, written);
    });
  }

  abandon(): void {
    this.written = new Map();
    this.prepared = undefined;
  }

  private async write(to: Side, written: Map<string, Value>, wanted = () => true): Promise<void> {
    const { device, values } = this.units[to];
    for (const [name, value] of this.settingsFor(to)) {
      if (written.get(name) === value || !wanted()) continue;
      await device.set(name, value);
      written.set(name, value);
      values.set(name, value);
    }
  }

  private settingsFor(to: Side): [string, Value][] {
    const { device, names } = this.units[to];
    return names.flatMap((name): [string, Value][] => {
      const wanted = this.wanted.get(name);
      if (wanted === undefined) return [];
      let value = this.shifted(name, wanted, to === 'standby' ? 1 : 0);
      // A level out of range is clamped only where that gives less power, and else refused.
      const { min = 0, max = Infinity } = device.points[name] ?? {};
      if (name === 'attenuationDb') value = Math.max(Number(value), min);
      if (name === 'txLevelDbm') value = Math.min(Number(value), max);
      checkSetting(device.id, device.points, name, value);
      return [[name, value]];
    });
  }

  /** Takes the spare's extra gain off (1), or puts it back (-1). */
  private shifted(name: string, value: Value, sign: number): Value {
    const offsetDb = sign * this.gainOffsetDb;
    if (offsetDb === 0 || typeof value !== 'number') return value;
    if (name === 'attenuationDb') return Number((value + offsetDb).toFixed(3));
    return name === 'txLevelDbm' ? Number((value - offsetDb).toFixed(3)) : value;
  }
}
