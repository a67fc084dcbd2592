import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { type DriverDefinition, lineOf } from '../../drivers/driver.js';
import { RunningDevice } from '../../drivers/running-device.js';
import { InputError, underKey } from '../core/validate.js';
import { BusPlan, type OpenPort, type TransportFactory } from './buses.js';
import type { DeviceConfig } from './config.js';
import { pointSpecsOf } from './device-points.js';
import type { Directory, StationContext } from './types.js';

export interface RackedDevice {
  readonly device: RunningDevice;
  readonly config: DeviceConfig;
  readonly port: OpenPort;
  /** Changes when its own profile file is edited. */
  readonly profileStamp: string;
}

export interface EditSetup {
  readonly context: Pick<StationContext, 'baseDir' | 'clock' | 'log'>;
  readonly drivers: Directory<DriverDefinition>;
  readonly customTransport: TransportFactory | undefined;
  /** The rotators that another controller steers. */
  readonly watched: ReadonlySet<string>;
  readonly present: ReadonlyMap<string, RackedDevice>;
  /** Why a device cannot come, change or go without a restart, or `null`. */
  readonly fixedBecause: (device: RunningDevice) => string | null;
}

function stampOf({ profile }: DeviceConfig, baseDir: string): string {
  if (typeof profile !== 'string' || !/[./\\]/.test(profile)) return '';
  try {
    const { size, mtimeMs } = statSync(resolve(baseDir, profile));
    return `${size} ${mtimeMs}`;
  } catch {
    return 'missing';
  }
}

/** The same driver without what it writes on connecting, such as a stop to a drive. */
const unobtrusive = (definition: DriverDefinition): DriverDefinition => ({
  ...definition,
  create: (context) => definition.create({ ...context, onConnect: () => undefined }),
});

/** The devices of a config beside those that run: checked and built, but none started or stopped. */
export class DeviceEdit {
  /** All that the config names, in its order. */
  readonly next = new Map<string, RackedDevice>();
  readonly coming: RackedDevice[] = [];
  readonly going: RackedDevice[] = [];
  private readonly gapsMs: ReadonlyMap<OpenPort, number>;

  constructor(
    private readonly setup: EditSetup,
    configs: Readonly<Record<string, DeviceConfig>>,
  ) {
    const { context, customTransport, present } = setup;
    const ports = [...present.values()].map(({ port }) => port);
    this.gapsMs = new Map(ports.map((port) => [port, port.bus.gapMs]));
    const plan = new BusPlan(context, customTransport, ports);
    const staying = new Map<string, RackedDevice>();
    for (const [id, racked] of present) {
      if (this.stays(racked, configs[id])) {
        staying.set(id, racked);
        plan.keep(id, racked.port);
      } else this.going.push(racked);
    }
    try {
      for (const [id, config] of Object.entries(configs)) {
        this.next.set(
          id,
          staying.get(id) ?? underKey(['devices', id], () => this.build(id, config, plan)),
        );
      }
    } catch (error) {
      this.abandon();
      throw error;
    }
  }

  /** Leaves no trace on the buses that run. */
  abandon(): void {
    void Promise.allSettled(this.coming.map(({ device }) => device.stop()));
    for (const [{ bus }, gapMs] of this.gapsMs) bus.gapMs = gapMs;
  }

  private stays(
    { device, config, profileStamp }: RackedDevice,
    next: DeviceConfig | undefined,
  ): boolean {
    const reason = this.setup.fixedBecause(device);
    if (next && isDeepStrictEqual(config, next)) {
      return reason !== null || profileStamp === stampOf(next, this.setup.context.baseDir);
    }
    if (reason === null) return false;
    const key = Object.keys({ ...config, ...next }).find(
      (name) => !isDeepStrictEqual(config[name], next?.[name]),
    );
    const path = ['devices', device.id, ...(next && key ? [key] : [])];
    throw InputError.at(
      path,
      `${next ? 'changing this' : 'removing it'} needs a restart: ${reason}`,
    );
  }

  private build(id: string, config: DeviceConfig, plan: BusPlan): RackedDevice {
    const { context, drivers, watched, fixedBecause } = this.setup;
    const { clock, log, baseDir } = context;
    const usual = drivers.get(config.driver);
    const definition = watched.has(id) ? unobtrusive(usual) : usual;
    const port = plan.portFor(id, config.port, lineOf(definition, config));
    const profileStamp = stampOf(config, baseDir);
    const device = new RunningDevice({
      id,
      definition,
      options: config,
      bus: port.bus,
      clock,
      log,
      baseDir,
    });
    const racked = { device, config, port, profileStamp };
    this.coming.push(racked);
    pointSpecsOf(device);
    const reason = fixedBecause(device);
    if (reason !== null) throw InputError.at([], `adding it needs a restart: ${reason}`);
    return racked;
  }
}
