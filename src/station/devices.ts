import { resolve } from 'node:path';
import { z } from 'zod';
import { type DriverDefinition, lineOf } from '../../drivers/driver.js';
import { RunningDevice } from '../../drivers/running-device.js';
import { Bus } from '../../drivers/transport/bus.js';
import { isNetworkPort, transportFor } from '../../drivers/transport/index.js';
import type { LineSettings, Transport } from '../../drivers/transport/transport.js';
import { BoresightError } from '../core/errors.js';
import type { ValuesOf } from '../core/point-specs.js';
import { InputError, underKey } from '../core/validate.js';
import type { PointSpec } from '../core/values.js';
import type { Device } from '../equipment/device.js';
import type { DeviceConfig } from './config.js';
import { directoryOf } from './directory.js';
import type { WritablePoint } from './points.js';
import type { Directory, StationContext } from './types.js';
import type { Rack } from './wiring/wiring.js';

export type TransportFactory = (port: string, line: LineSettings) => Transport;

type Context = Pick<
  StationContext,
  'config' | 'baseDir' | 'clock' | 'log' | 'points' | 'alarms' | 'gate' | 'warn'
>;

const STATUS_POINTS = {
  online: { label: 'Online', type: 'boolean' },
  driver: { label: 'Driver', type: 'text' },
  problem: { label: 'Why it is offline', type: 'text' },
} satisfies Record<string, PointSpec>;

export type DeviceStatusPoints = ValuesOf<typeof STATUS_POINTS>;

function publish(device: Device, { points, alarms }: Context): void {
  const prefix = `devices.${device.id}`;
  const clash = Object.keys(STATUS_POINTS).find((name) => name in device.points);
  if (clash) throw new BoresightError('invalid', `a point may not be named "${clash}"; rename it`);
  const status = points.defineAll(prefix, STATUS_POINTS);
  const readings: Record<string, WritablePoint> = points.defineAll(prefix, device.points);
  const offline = alarms.define({
    id: `${device.id}.offline`,
    severity: 'major',
    action: 'Check its power, cable, port and baud rate. It is taken back as soon as it answers.',
  });
  const showStatus = (): void => {
    const { id, online, offlineReason } = device;
    status.online.set(online);
    status.problem.set(offlineReason, 'good');
    offline.set(offlineReason === null ? null : `${id} is offline (${offlineReason})`);
    for (const [name, point] of Object.entries(readings)) {
      point.set(device.values[name], online ? 'stale' : 'offline');
    }
  };
  status.driver.set(device.driver);
  showStatus();
  device.onStatus(showStatus);
  device.onReading((values) => {
    for (const name in values)
      readings[name]?.set(values[name], device.online ? 'stale' : 'offline');
  });
}

/** The station's devices and the buses that they share. */
export class Devices implements Rack {
  readonly owners = new Map<string, string>();
  readonly directory: Directory<Device>;
  private readonly devices = new Map<string, RunningDevice>();
  private readonly buses = new Map<string, { bus: Bus; line: LineSettings; firstId: string }>();
  /** The antenna that each device serves, if it serves one. */
  readonly antennaOf = new Map<string, string>();
  private readonly reserved = new Map<string, string>();

  constructor(
    private readonly context: Context,
    drivers: readonly DriverDefinition[],
    private readonly customTransport: TransportFactory | undefined,
  ) {
    const { config, clock, log, baseDir, gate } = context;
    this.directory = directoryOf('device', this.devices);
    const definitions = directoryOf('driver', new Map(drivers.map((d) => [d.name, d])));
    for (const [id, options] of Object.entries(config.devices)) {
      underKey(['devices', id], () => {
        const definition = definitions.get(options.driver);
        const bus = this.busFor(id, options, lineOf(definition, options));
        const device = new RunningDevice({ id, definition, options, bus, clock, log, baseDir });
        this.devices.set(id, device);
        publish(device, context);
        for (const warning of device.warnings) context.warn(`devices.${id}: ${warning}`);
      });
    }
    gate.register({
      type: 'set',
      summary: "Change one of a device's settings",
      fields: {
        device: z.string().max(64),
        point: z.string().max(64),
        value: z.union([z.number(), z.boolean(), z.string().max(256)]),
      },
      antennaOf: ({ device }) => this.antennaOf.get(device),
      run: ({ device, point, value }) => {
        const reason = this.reserved.get(`${device}.${point}`);
        if (reason)
          throw new BoresightError('refused', `${device}.${point} is reserved: ${reason}`);
        return this.directory.get(device).set(point, value);
      },
    });
  }

  device(id: string): Device {
    return this.directory.get(id);
  }

  reserve(deviceId: string, point: string, reason: string): void {
    this.reserved.set(`${deviceId}.${point}`, reason);
  }

  start(): void {
    for (const device of this.devices.values()) device.start();
    for (const { bus } of this.buses.values()) bus.start();
  }

  async stop(): Promise<void> {
    await Promise.allSettled([...this.devices.values()].map((device) => device.stop()));
    await Promise.allSettled([...this.buses.values()].map(({ bus }) => bus.stop()));
  }

  private busFor(id: string, { port }: DeviceConfig, line: LineSettings): Bus {
    const isFile = !this.customTransport && !isNetworkPort(port) && !/^COM\d+$/i.test(port);
    const address = isFile ? resolve(this.context.baseDir, port) : port;
    const shared = this.buses.get(address);
    if (shared === undefined) {
      const open = this.customTransport ?? transportFor;
      const bus = new Bus(
        underKey(['port'], () => open(address, line)),
        this.context.clock,
      );
      this.buses.set(address, { bus, line, firstId: id });
      return bus;
    }
    for (const key of Object.keys(line) as (keyof LineSettings)[]) {
      if (line[key] === shared.line[key] || isNetworkPort(port)) continue;
      const other = `${shared.firstId}, which shares the port, has ${shared.line[key]}`;
      throw InputError.at([key], `${line[key]} here, but ${other}; make them agree`);
    }
    return shared.bus;
  }
}
