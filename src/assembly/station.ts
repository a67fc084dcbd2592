import type { z } from 'zod';
import type { DriverDefinition } from '../../drivers/driver.js';
import { builtInDrivers } from '../../drivers/index.js';
import { type Cancel, type Clock, every, isoTime, systemClock, within } from '../core/clock.js';
import { Listeners } from '../core/listeners.js';
import { type Logger, silentLog } from '../core/log.js';
import type { Json } from '../core/values.js';
import type { Device } from '../equipment/device.js';
import { TICK_MS } from '../mount/types.js';
import { placeOf } from '../sky/travel.js';
import { AlarmBoard } from '../station/alarms/board.js';
import { registerAlarmCommands } from '../station/alarms/commands.js';
import { checkLimits } from '../station/alarms/limits.js';
import { Antennas } from '../antenna/index.js';
import { ClockWatch } from '../station/clock-watch.js';
import { refuseChangesThatNeedRestart } from './config/changes.js';
import { type StationConfig, targetSchema } from './config/schema.js';
import type { Station } from './types.js';
import type { KeyPath } from '../core/validate.js';
import { pointingLimitOf } from '../rf/index.js';
import type { Targets } from '../targets/interface.js';
import { Wiring } from '../station/wiring/wiring.js';
import { Devices, type TransportFactory } from '../station/devices.js';
import { CommandGate } from '../station/gate/gate.js';
import { StationSite } from '../platform/site.js';
import { createPlatform } from '../platform/index.js';
import { Journal } from '../station/journal.js';
import { Ledger } from '../station/ledger.js';
import { createParts } from './parts.js';
import { withPlugins } from './plugins.js';
import { PointTable, type PointTree } from '../station/points.js';
import { MemoryStore, type Store, WatchedStore } from '../station/store.js';
import { createTargets } from '../targets/index.js';
import type * as T from '../station/types.js';

/** A dead device must not keep the rest from being made safe and closed. */
const STOP_STAGE_LIMIT_MS = 3000;

export interface StationOptions {
  readonly clock?: Clock;
  readonly log?: Logger;
  /** The folder that the config's paths are relative to. */
  readonly baseDir?: string;
  readonly dataDir?: string | null;
  readonly store?: Store;
  readonly drivers?: readonly DriverDefinition[];
  /** Replaces serial ports and TCP, as a simulation does. */
  readonly transportFor?: TransportFactory;
}

class AssembledStation implements Station {
  readonly baseDir: string;
  readonly dataDir: string | null;
  readonly site: StationSite;
  readonly clock: Clock;
  readonly log: Logger;
  readonly store: WatchedStore;
  readonly points: PointTable;
  readonly journal: Journal;
  readonly ledger: Ledger;
  readonly alarms: AlarmBoard;
  readonly gate: CommandGate;
  readonly devices: T.Directory<Device>;
  readonly platform: Station['platform'];
  readonly targets: Station['targets'];
  readonly antennas: Station['antennas'];
  readonly warnings: string[] = [];
  readonly queries: T.QuerySpec[] = [];

  private readonly clockWatch: ClockWatch;
  private readonly deviceSet: Devices;
  private readonly antennaSet: Antennas;
  private readonly parts: T.StationPart<StationConfig>[];
  private readonly tickListeners = new Listeners<number, number>();
  private stopTicking: Cancel | undefined;
  private stopped: Promise<void> | undefined;

  constructor(
    public config: StationConfig,
    options: StationOptions,
  ) {
    this.baseDir = options.baseDir ?? '.';
    this.dataDir = options.dataDir ?? null;
    this.clock = options.clock ?? systemClock;
    this.log = options.log ?? silentLog;
    this.store = new WatchedStore(options.store ?? new MemoryStore());
    this.site = new StationSite(config, this.store);
    this.points = new PointTable(this.clock);
    this.journal = new Journal(this.clock, this.log);
    this.ledger = new Ledger(this.clock);
    this.alarms = new AlarmBoard(this.clock, this.journal, this.store);
    this.gate = new CommandGate(this.clock, this.journal, this.log, this.store);
    this.gate.closedBecause = 'the station is starting';
    registerAlarmCommands(this.gate, this.alarms);
    this.clockWatch = new ClockWatch(this);
    this.onClockStep((byMs) => this.alarms.clockStepped(byMs));
    const drivers = withPlugins(options.drivers ?? builtInDrivers, config.plugins, this.baseDir);
    const watched = Object.values(config.antennas).flatMap(({ steering, rotator }) =>
      steering === 'external' ? (rotator ?? []) : [],
    );
    this.deviceSet = new Devices(this, drivers, options.transportFor, new Set(watched));
    this.devices = this.deviceSet.directory;
    const platform = createPlatform(this, () => this.tightestPointingLimitDeg());
    this.platform = platform;
    const targets = createTargets(this, targetSchema);
    // A target or an antenna keeps the whole of its config, with the keys of the other features.
    this.targets = targets as Targets as Station['targets'];
    this.antennaSet = new Antennas(this, (id) => pointingLimitOf(config, id));
    this.antennas = this.antennaSet.directory as T.Directory<unknown> as Station['antennas'];
    this.parts = [platform, targets, ...createParts(this)];
  }

  // Arrows, so that a part may take them out of its context.
  readonly clockDoubt = (): string | null => this.clockWatch.doubt;

  readonly doubtClock = (reason: () => string | null): void => {
    this.clockWatch.otherDoubts.push(reason);
  };

  readonly onClockStep = (listener: (byMs: number) => void): Cancel =>
    this.clockWatch.steps.add(listener);

  readonly addQuery = <Shape extends z.ZodRawShape, Answer extends Json>(
    query: T.QuerySpec<Shape, Answer>,
  ): void => {
    this.queries.push(query);
  };

  readonly guardSetting = (deviceId: string, point: string, guard: T.SettingGuard): void =>
    this.deviceSet.guard(deviceId, point, guard);

  readonly reservePoint = (deviceId: string, point: string, reason: string): void =>
    this.deviceSet.reserve(deviceId, point, reason);

  readonly reservationOf = (point: string): string | undefined =>
    this.deviceSet.reserved.get(point);

  readonly wiringAt = (...path: KeyPath): Wiring => new Wiring(this.deviceSet, path);

  readonly assignDevice = (deviceId: string, antennaId: string): void => {
    this.deviceSet.antennaOf.set(deviceId, antennaId);
  };

  readonly addReset: Station['addReset'] = (_key, reset, antennaOf) => {
    Object.assign(this.antennaSet.chains, { reset, antennaOf });
  };

  readonly warn = (message: string): void => void this.warnings.push(message);

  onTick(listener: (lateMs: number, nextDueMs: number) => void): Cancel {
    return this.tickListeners.add(listener);
  }

  start(): void {
    this.gate.closedBecause = null;
    this.gate.control.start();
    this.clockWatch.tick();
    this.deviceSet.start();
    // Parts first: one may hold an antenna that would otherwise resume its order.
    for (const part of this.parts) part.start?.();
    this.antennaSet.start();
    for (const part of this.parts) part.afterStart?.();
    this.stopTicking = every(this.clock, TICK_MS, (lateMs) => this.tick(lateMs));
    this.journal.onEntry(({ kind }) => kind === 'command' && this.antennaSet.show());
  }

  stop(): Promise<void> {
    this.stopped ??= this.shutDown();
    return this.stopped;
  }

  snapshot(): T.Snapshot {
    const tree = this.points.tree() as Record<string, Record<string, PointTree> | undefined>;
    return {
      ...tree,
      station: {
        id: this.config.station.id,
        ...placeOf(this.site),
        ...tree.station,
        time: isoTime(this.clock.utcMs()),
      },
      antennas: tree.antennas ?? {},
      devices: tree.devices ?? {},
      chains: tree.chains ?? {},
      alarms: this.alarms.list(),
    };
  }

  async prepareFor(next: StationConfig): Promise<void> {
    for (const part of this.parts) await part.prepareFor?.(next);
  }

  reconfigure(next: StationConfig): void {
    refuseChangesThatNeedRestart(this.config, next);
    const devices = this.deviceSet.prepare(next.devices);
    let changes: ((() => void) | undefined)[];
    try {
      checkLimits(next.limits, this.points, devices.specOf);
      changes = [...this.parts, this.antennaSet].map((part) =>
        part.reconfigure?.(next, devices.specOf),
      );
    } catch (error) {
      devices.abandon();
      throw error;
    }
    this.config = next;
    devices.apply();
    for (const change of changes) change?.();
  }

  /** Of any chain; `Infinity` with none. */
  private tightestPointingLimitDeg(): number {
    const limitsDeg = Object.values(this.config.chains).map(
      (chain) => chain.maxPointingErrorDeg ?? this.antennas.get(chain.antenna).beamwidthDeg / 2,
    );
    return Math.min(...limitsDeg);
  }

  private tick(lateMs: number): void {
    const nextDueMs = this.clock.monotonicMs() + TICK_MS - (lateMs % TICK_MS);
    this.clockWatch.tick();
    this.antennaSet.tick();
    for (const part of this.parts) part.tick?.();
    this.alarms.expireShelves();
    this.tickListeners.emit(lateMs, nextDueMs);
  }

  private async shutDown(): Promise<void> {
    if (this.stopTicking === undefined) return;
    this.gate.closedBecause = 'the station is shutting down';
    this.stopTicking();
    const stops = [...this.parts, this.antennaSet].map(async (part) => part.stop?.());
    await within(this.clock, STOP_STAGE_LIMIT_MS, Promise.allSettled(stops));
    const closes = this.parts.map(async (part) => part.close?.());
    await within(this.clock, STOP_STAGE_LIMIT_MS, Promise.allSettled(closes));
    await within(this.clock, STOP_STAGE_LIMIT_MS, this.deviceSet.stop());
    this.alarms.close();
  }
}

/** Builds a station, and so checks that its config fits together. Nothing opens until `start`. */
export function createStation(config: StationConfig, options: StationOptions = {}): Station {
  return new AssembledStation(config, options);
}
