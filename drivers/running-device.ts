import { type Cancel, type Clock, every } from '../src/core/clock.js';
import { BoresightError, messageOf } from '../src/core/errors.js';
import { Listeners } from '../src/core/listeners.js';
import type { Logger } from '../src/core/log.js';
import type { PointSpec, Value } from '../src/core/values.js';
import type { Device, Readings, Roles, SetOptions } from '../src/equipment/device.js';
import type { Driver, DriverDefinition } from './driver.js';
import { checkRoles } from './check-roles.js';
import { checkSetting } from './setting.js';
import type { Bus } from './transport/bus.js';

const OFFLINE_AFTER_MS = 1500;
const STALE_AFTER_MS = 10_000;
/** The silence after which a connection is first made again. */
const REOPEN_AFTER_MS = 6000;
const OFFLINE_POLL_MS = 1000;
/** The watchdog looks this often, so that its own lateness shows a pause of the process. */
const WATCH_MS = 500;
const PAUSE_MS = 100;

export interface DeviceSetup {
  readonly id: string;
  readonly definition: DriverDefinition;
  /** Already checked against the driver's schema. */
  readonly options: Record<string, unknown>;
  readonly bus: Bus;
  readonly clock: Clock;
  readonly log: Logger;
  readonly baseDir: string;
}

/** A driver at work: its polls, its latest values, and whether it is alive. */
export class RunningDevice implements Device {
  readonly id: string;
  readonly driver: string;
  readonly points: Readonly<Record<string, PointSpec>>;
  readonly values: Readings = {};
  readonly rotator: Roles['rotator'];
  readonly receiver: Roles['receiver'];
  readonly amplifier: Roles['amplifier'];
  readonly converter: Roles['converter'];
  readonly modem: Roles['modem'];
  readonly radio: Roles['radio'];
  readonly warnings: readonly string[];
  online = false;
  offlineReason: string | null = null;

  private readonly clock: Clock;
  private readonly bus: Bus;
  private readonly implementation: Driver;
  private readonly readingListeners = new Listeners<Readonly<Readings>, number>();
  private readonly statusListeners = new Listeners();
  private readonly polls: { periodMs: number; task: () => Promise<void> }[] = [];
  private readonly connectTasks: (() => Promise<void>)[] = [];
  private readonly reportedAtMs: Record<string, number> = {};
  private cancels: Cancel[] = [];
  private watchdog: unknown;
  private watchAtMs = Infinity;
  private connected = false;
  private inFlight = 0;
  private retryAtMs = 0;
  private heardAtMs = 0;
  private lastReportMs = 0;
  private lastError: string | null = null;

  constructor({ id, definition, options, bus, clock, log, baseDir }: DeviceSetup) {
    this.id = id;
    this.driver = definition.name;
    this.clock = clock;
    this.bus = bus;
    bus.gapMs = Math.max(bus.gapMs, Number(options.gapMs ?? definition.gapMs ?? 0));
    const driver = definition.create({
      id,
      options,
      bus,
      clock,
      log,
      baseDir,
      report: (readings, atMs) => this.report(readings, atMs),
      heard: () => this.heard(),
      poll: (periodMs, task) => void this.polls.push({ periodMs, task }),
      onConnect: (task) => void this.connectTasks.push(task),
    });
    checkRoles(definition.name, driver);
    this.implementation = driver;
    this.points = driver.points;
    this.warnings = driver.warnings ?? [];
    this.rotator = driver.rotator;
    this.receiver = driver.receiver;
    this.amplifier = driver.amplifier;
    this.converter = driver.converter;
    this.modem = driver.modem;
    this.radio = driver.radio;
    for (const name of Object.keys(this.points)) this.values[name] = null;
  }

  onReading(listener: (readings: Readonly<Readings>, atMs: number) => void): Cancel {
    return this.readingListeners.add(listener);
  }

  onStatus(listener: () => void): Cancel {
    return this.statusListeners.add(listener);
  }

  async set(point: string, value: Value, options: SetOptions = {}): Promise<void> {
    checkSetting(this.id, this.points, point, value);
    if (!this.online && !options.urgent) {
      throw new BoresightError('offline', `${this.id} is offline`);
    }
    await this.implementation.set?.(point, value, options);
  }

  refresh(): void {
    if (this.cancels.length > 0) this.implementation.refresh?.();
  }

  /** The owner of the bus starts that, since devices may share it. */
  start(): void {
    const beats = this.polls.map(({ periodMs, task }) => ({ periodMs, beat: this.beatOf(task) }));
    this.heardAtMs = this.clock.monotonicMs();
    this.lastReportMs = this.heardAtMs;
    this.cancels = [
      ...beats.map(({ periodMs, beat }) => every(this.clock, periodMs, beat)),
      this.bus.onState(() => this.portChanged()),
      () => this.clock.clearTimeout(this.watchdog),
    ];
    this.watch();
    if (this.bus.problem === null) this.portChanged();
  }

  async stop(): Promise<void> {
    for (const cancel of this.cancels.splice(0)) cancel();
    await this.implementation.close?.();
  }

  /** Read each time, since a driver may learn how often its device speaks. */
  private get offlineAfterMs(): number {
    return this.implementation.offlineAfterMs ?? OFFLINE_AFTER_MS;
  }

  private beatOf(task: () => Promise<void>): () => void {
    let busy = false;
    const done = (): void => {
      busy = false;
      this.inFlight--;
    };
    const failed = (error: unknown): void => {
      done();
      this.failed(error);
    };
    return () => {
      if (busy || !this.connected || (!this.online && !this.mayRetry())) return;
      busy = true;
      this.inFlight++;
      task().then(done, failed);
    };
  }

  /** A dead unit gets one request at a time, and seldom, so that it does not starve the bus. */
  private mayRetry(): boolean {
    return this.inFlight === 0 && this.clock.monotonicMs() >= this.retryAtMs;
  }

  private failed(error: unknown): void {
    this.lastError = messageOf(error);
    if (this.offlineReason !== null) this.retryAtMs = this.clock.monotonicMs() + OFFLINE_POLL_MS;
  }

  private async connect(): Promise<void> {
    if (this.connected || this.bus.problem !== null || !this.mayRetry()) return;
    this.inFlight++;
    try {
      for (const task of this.connectTasks) await task();
      this.connected = this.bus.problem === null;
      if (this.offlineAfterMs === Infinity && this.connected) this.report({});
    } catch (error) {
      // Silence will never be noticed in a device that never answers.
      if (this.offlineAfterMs === Infinity) this.goOffline(messageOf(error));
      this.failed(error);
    } finally {
      this.inFlight--;
    }
  }

  private portChanged(): void {
    if (this.bus.problem !== null) return this.goOffline(this.bus.problem);
    this.retryAtMs = 0;
    this.lastError = null;
    void this.connect();
  }

  /** Answers that never lead to a reading keep a device online only until its points are stale. */
  private heard(): void {
    const nowMs = this.clock.monotonicMs();
    const hopeful = nowMs - this.lastReportMs < this.staleAfterMs - this.offlineAfterMs;
    if (this.offlineReason === null && hopeful) this.heardAtMs = nowMs;
  }

  private get staleAfterMs(): number {
    return this.implementation.staleAfterMs ?? Math.max(STALE_AFTER_MS, this.offlineAfterMs);
  }

  private report(readings: Readings, atMs?: number): void {
    if (this.cancels.length === 0) return;
    const nowMs = this.clock.monotonicMs();
    this.heardAtMs = nowMs;
    this.lastReportMs = nowMs;
    this.bus.proveAlive();
    for (const name in readings) {
      const value = readings[name];
      if (typeof value === 'number' && !Number.isFinite(value)) readings[name] = null;
      this.values[name] = readings[name];
      this.reportedAtMs[name] = nowMs;
    }
    this.lastError = null;
    if (!this.online) {
      this.online = true;
      this.offlineReason = null;
      this.statusListeners.emit();
    }
    this.readingListeners.emit(readings, atMs ?? nowMs);
  }

  private readonly watch = (): void => {
    const nowMs = this.clock.monotonicMs();
    if (nowMs - this.watchAtMs > PAUSE_MS) this.excuse(nowMs - this.watchAtMs, nowMs);
    const leftMs = this.heardAtMs + this.offlineAfterMs - nowMs;
    if (leftMs <= 0) {
      this.goOffline(this.bus.problem ?? this.lastError ?? 'no answer');
      this.bus.reopenIfSilent(Math.max(REOPEN_AFTER_MS, 2 * this.offlineAfterMs));
    } else {
      this.forget(nowMs - this.staleAfterMs);
    }
    if (!this.connected) void this.connect();
    const waitMs = leftMs > 0 && this.connected ? Math.min(leftMs + 1, WATCH_MS) : 250;
    this.watchAtMs = nowMs + waitMs;
    this.watchdog = this.clock.setTimeout(this.watch, waitMs);
  };

  /** A process that is held up asks nothing, so that time is not the device's silence. */
  private excuse(pauseMs: number, nowMs: number): void {
    if (this.offlineReason !== null) return;
    const later = (atMs: number): number => Math.min(atMs + pauseMs, nowMs);
    this.heardAtMs = later(this.heardAtMs);
    this.lastReportMs = later(this.lastReportMs);
    for (const [name, atMs] of Object.entries(this.reportedAtMs))
      this.reportedAtMs[name] = later(atMs);
  }

  private goOffline(given: string): void {
    const cause = given === 'no answer' ? (this.implementation.whenSilent ?? given) : given;
    const reason = cause.startsWith(this.bus.name) ? cause : `${this.bus.name}: ${cause}`;
    // A unit that has been away may have lost its settings.
    if (this.online || this.bus.problem !== null) this.connected = false;
    if (reason === this.offlineReason) return;
    this.online = false;
    this.offlineReason = reason;
    this.forget(Infinity);
    this.statusListeners.emit();
  }

  private forget(beforeMs: number): void {
    let lost: Readings | undefined;
    for (const name in this.reportedAtMs) {
      if (this.values[name] === null || (this.reportedAtMs[name] as number) >= beforeMs) continue;
      this.values[name] = null;
      lost ??= {};
      lost[name] = null;
    }
    if (lost) this.readingListeners.emit(lost, this.clock.monotonicMs());
  }
}
