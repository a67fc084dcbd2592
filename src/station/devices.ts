import { z } from 'zod';
import type { DriverDefinition } from '../../drivers/driver.js';
import { checkSetting } from '../../drivers/setting.js';
import type { Bus } from '../../drivers/transport/bus.js';
import type { Cancel } from '../core/clock.js';
import { BoresightError } from '../core/errors.js';
import type { PointSpec } from '../core/values.js';
import type { Device } from '../equipment/device.js';
import type { TransportFactory } from './buses.js';
import type { DeviceConfig } from './config.js';
import { DeviceEdit, type EditSetup, type RackedDevice } from './device-edit.js';
import { offlineAlarm, pointSpecsOf, publish, warningsOf } from './device-points.js';
import { directoryOf } from './directory.js';
import type { Alarm, Directory, SettingGuard, StationContext } from './types.js';
import type { Rack } from './wiring/wiring.js';

export type { TransportFactory } from './buses.js';
export type { DeviceStatusPoints } from './device-points.js';

type Context = Pick<
  StationContext,
  'config' | 'baseDir' | 'clock' | 'log' | 'points' | 'alarms' | 'gate' | 'warn'
>;

/** Devices that are only monitored start a few at a time, so that their polls never come at once. */
const STARTED_AT_ONCE = 4;
const START_EVERY_MS = 8;

export interface DeviceChange {
  /** A point of the station as it will be, or `undefined` if there will be none of that name. */
  readonly specOf: (name: string) => PointSpec | undefined;
  apply(): void;
  abandon(): void;
}

/** The station's devices and the buses that they share. */
export class Devices implements Rack {
  readonly owners = new Map<string, string>();
  readonly directory: Directory<Device>;
  /** The antenna that each device serves, if it serves one. */
  readonly antennaOf = new Map<string, string>();
  private readonly racked = new Map<string, RackedDevice>();
  private readonly shown = new Map<string, { offline: Alarm; hide: Cancel }>();
  /** Why `set` is kept off a point, by its full name. */
  readonly reserved = new Map<string, string>();
  private readonly guards = new Map<string, SettingGuard[]>();
  /** The devices that a part took hold of while the station was built. */
  private readonly inUse = new Set<string>();
  private readonly editSetup: EditSetup;
  private readonly starts = new Map<RackedDevice, unknown>();
  private closing: Promise<unknown> = Promise.resolve();
  private state: 'building' | 'running' | 'stopped' = 'building';

  constructor(
    private readonly context: Context,
    drivers: readonly DriverDefinition[],
    customTransport: TransportFactory | undefined,
    watched: ReadonlySet<string>,
  ) {
    const directory = directoryOf('device', this.racked);
    this.directory = {
      has: (id) => directory.has(id),
      all: () => directory.all().map(({ device }) => device),
      get: (id) => {
        if (this.state === 'building') this.inUse.add(id);
        return directory.get(id).device;
      },
    };
    this.editSetup = {
      context,
      drivers: directoryOf('driver', new Map(drivers.map((driver) => [driver.name, driver]))),
      customTransport,
      watched,
      present: this.racked,
      fixedBecause: (device) => this.fixedBecause(device),
    };
    const first = { ...this.editSetup, fixedBecause: () => null };
    this.apply(new DeviceEdit(first, context.config.devices));
    this.registerSet();
  }

  device(id: string): Device {
    return this.directory.get(id);
  }

  reserve(deviceId: string, point: string, reason: string): void {
    this.reserved.set(`devices.${deviceId}.${point}`, reason);
  }

  guard(deviceId: string, point: string, guard: SettingGuard): void {
    const name = `${deviceId}.${point}`;
    this.guards.set(name, [...(this.guards.get(name) ?? []), guard]);
  }

  start(): void {
    this.state = 'running';
    this.startAll([...this.racked.values()]);
  }

  /** Throws to refuse an edited config. Nothing changes until `apply`. */
  prepare(configs: Readonly<Record<string, DeviceConfig>>): DeviceChange {
    if (this.state === 'stopped') throw new BoresightError('refused', 'the station has stopped');
    const edit = new DeviceEdit(this.editSetup, configs);
    return {
      specOf: (name) => {
        const [group, id = '', ...point] = name.split('.');
        if (group !== 'devices') return this.context.points.get(name)?.spec;
        const device = edit.next.get(id)?.device;
        return device && new Map(Object.entries(pointSpecsOf(device))).get(point.join('.'));
      },
      apply: () => this.apply(edit),
      abandon: () => edit.abandon(),
    };
  }

  async stop(): Promise<void> {
    this.state = 'stopped';
    await this.close([...this.racked.values()], new Set());
  }

  private fixedBecause({ id, rotator, receiver, modem, amplifier, values }: Device): string | null {
    if (rotator ?? receiver) return `${id} is a ${rotator ? 'rotator' : 'receiver'}`;
    if (!this.inUse.has(id)) {
      const transmits = (modem && values.carrierOn) ?? (amplifier && values.rfOn);
      return transmits ? `${id} is transmitting; or turn it off first` : null;
    }
    const owner = [...this.owners].find(([name]) => name.split('.')[0] === id)?.[1];
    return `${id} is used by ${owner ?? 'an antenna, a chain or the site'}`;
  }

  private apply({ next, coming, going }: DeviceEdit): void {
    if (coming.length + going.length === 0) return;
    const { points, alarms, log, warn } = this.context;
    for (const { device } of going) {
      const shown = this.shown.get(device.id);
      shown?.hide();
      if (next.has(device.id)) continue;
      shown?.offline.remove();
      this.shown.delete(device.id);
    }
    this.racked.clear();
    for (const [id, racked] of next) this.racked.set(id, racked);
    for (const { device } of coming) {
      const { id } = device;
      const offline = this.shown.get(id)?.offline ?? alarms.define(offlineAlarm(id));
      this.shown.set(id, { offline, hide: publish(device, points, offline) });
      for (const warning of warningsOf(device)) {
        if (this.state === 'running') log.warn({ device: id }, warning);
        else warn(warning);
      }
    }
    points.announceLayout();
    const closed = this.close(going, new Set([...next.values()].map(({ port }) => port.bus)));
    // A serial port can be opened with new settings only once it has been closed.
    if (this.state === 'running') void closed.then(() => this.startAll(coming));
  }

  private startAll(all: readonly RackedDevice[]): void {
    const start = (racked: RackedDevice): void => {
      this.starts.delete(racked);
      racked.device.start();
      racked.port.bus.start();
    };
    let monitored = 0;
    for (const racked of all) {
      const { id } = racked.device;
      if (this.state !== 'running' || this.racked.get(id) !== racked) continue;
      const turn = this.inUse.has(id) ? 0 : Math.floor(monitored++ / STARTED_AT_ONCE);
      if (turn === 0) start(racked);
      else
        this.starts.set(
          racked,
          this.context.clock.setTimeout(() => start(racked), turn * START_EVERY_MS),
        );
    }
  }

  private close(all: readonly RackedDevice[], kept: ReadonlySet<Bus>): Promise<unknown> {
    for (const racked of all) {
      this.context.clock.clearTimeout(this.starts.get(racked));
      this.starts.delete(racked);
    }
    const buses = [...new Set(all.map(({ port }) => port.bus))].filter((bus) => !kept.has(bus));
    const closed = Promise.allSettled(all.map(({ device }) => device.stop())).then(() =>
      Promise.allSettled(buses.map((bus) => bus.stop())),
    );
    this.closing = Promise.all([this.closing, closed]).then(() => undefined);
    return this.closing;
  }

  private registerSet(): void {
    this.context.gate.register({
      type: 'set',
      summary: "Change one of a device's settings",
      says: ({ device, point, value }) => {
        const unit = this.directory.get(device).points[point]?.unit;
        return `set ${device}.${point} to ${value}${unit ? ` ${unit}` : ''}`;
      },
      fields: {
        device: z.string().max(64),
        point: z.string().max(64),
        value: z.union([z.number(), z.boolean(), z.string().max(256)]),
      },
      antennaOf: ({ device }) => this.antennaOf.get(device),
      makesSafe: ({ device, point, value }) => this.cutsCarrier(device, point, value),
      run: async ({ device, point, value }) => {
        const reason = this.reserved.get(`devices.${device}.${point}`);
        if (reason)
          throw new BoresightError('refused', `${device}.${point} is reserved: ${reason}`);
        for (const guard of this.guards.get(`${device}.${point}`) ?? []) {
          checkSetting(device, this.device(device).points, point, value);
          await guard(value);
        }
        const urgent = this.cutsCarrier(device, point, value);
        return this.directory.get(device).set(point, value, { urgent });
      },
    });
  }

  /** Turning a modem's carrier off has the rights of a mute. */
  private cutsCarrier(id: string, point: string, value: unknown): boolean {
    return point === 'carrierOn' && value === false && !!this.racked.get(id)?.device.modem;
  }
}
