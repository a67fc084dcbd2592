import type { z } from 'zod';
import type { Direction } from '../core/angles.js';
import type { Cancel, Clock } from '../core/clock.js';
import type { ErrorCode } from '../core/errors.js';
import type { Logger } from '../core/log.js';
import type { Json } from '../core/values.js';
import type { Device, DeviceWith } from '../equipment/device.js';
import type { Mount } from '../mount/types.js';
import type { Site, Target } from '../sky/target.js';
import type { Controller, Order } from '../tracking/types.js';
import type { AntennaConfig, StationConfig, TargetConfig } from '../assembly/config/schema.js';
import type { Journal } from './journal.js';
import type { PointTable, PointTree } from './points.js';
import type { Store } from './store.js';

export type Role = 'viewer' | 'operator' | 'engineer';

/** Who sent a command. */
export interface Source {
  /** `http`, `websocket`, `mqtt`, `rotctld`, `openamip`, `schedule`, `scenario`, `script`. */
  readonly channel: string;
  /** The user or token; control is held by name. */
  readonly name: string;
  readonly role: Role;
}

export type CommandResult = { readonly id?: string | number } & (
  | { readonly ok: true; readonly data?: Json }
  | { readonly ok: false; readonly error: { readonly code: ErrorCode; readonly message: string } }
);

export interface CommandSpec<Shape extends z.ZodRawShape = z.ZodRawShape> {
  readonly type: string;
  readonly summary: string;
  /** Its keys beside `type`, `id` and `expires`. */
  readonly fields: Shape;
  /** `operator` unless said. */
  readonly role?: Role;
  /** Sent many times a second, so the journal keeps only the start of a run and its changes. */
  readonly streamed?: boolean;
  /** True for a stop or a mute, which passes whoever holds control, and the rate limit. */
  makesSafe?(command: z.output<z.ZodObject<Shape>>): boolean;
  /** The antenna whose holder must be the sender; by default the one in its `antenna` key. */
  antennaOf?(command: z.output<z.ZodObject<Shape>>): string | undefined;
  /** Throws a `BoresightError` to refuse. What it returns is the result's `data`. */
  run(command: z.output<z.ZodObject<Shape>>, source: Source): Promise<Json | void> | Json | void;
}

/** The one way in: validates, authorises, checks who has control, records and answers. */
export interface Gate {
  register<Shape extends z.ZodRawShape>(spec: CommandSpec<Shape>): void;
  specs(): readonly CommandSpec[];
  /** Never rejects. */
  submit(command: unknown, source: Source): Promise<CommandResult>;
}

/** A read-only question that is too large or too rare to be points: `GET /api/v1/<name>`. */
export interface QuerySpec<Shape extends z.ZodRawShape = z.ZodRawShape> {
  readonly name: string;
  readonly summary: string;
  /** The API turns the text of a URL into a number or a boolean where the schema asks for one. */
  readonly fields: Shape;
  /** Long work must yield to the control loop every few milliseconds. */
  run(parameters: z.output<z.ZodObject<Shape>>): Promise<Json> | Json;
}

export type Severity = 'critical' | 'major' | 'minor' | 'warning';

export interface AlarmSpec {
  /** `<subject>.<cause>`, such as `dish.beacon-lost`. */
  readonly id: string;
  readonly severity: Severity;
  /** What the operator should do. */
  readonly action: string;
  /** How long the cause must last before it is raised, and be gone before it clears. */
  readonly delayMs?: number;
  readonly clearDelayMs?: number;
}

export interface Alarm {
  /** The cause in words while it lasts, else `null`. Cheap enough to call each tick. */
  set(message: string | null): void;
  remove(): void;
}

export interface AlarmView {
  readonly id: string;
  readonly severity: Severity;
  readonly active: boolean;
  readonly acknowledged: boolean;
  readonly message: string;
  readonly action: string;
  readonly since: string;
  readonly shelvedUntil: string | null;
}

export interface Alarms {
  define(spec: AlarmSpec): Alarm;
  /** Of every alarm that is defined. */
  ids(): string[];
  /** Those that are active, or cleared and not yet acknowledged; the worst first. */
  list(): AlarmView[];
  onChange(listener: (alarm: AlarmView) => void): Cancel;
}

/** Things by id. `get` throws `not-found` with a suggestion. */
export interface Directory<T> {
  get(id: string): T;
  has(id: string): boolean;
  all(): T[];
}

export interface StationTarget {
  readonly id: string;
  readonly config: TargetConfig;
  /** Follows its file as that changes. */
  readonly target: Target;
}

/** In order of rank. The first two stop the axes and drop the order; wind stow drives to stow. */
export type HoldKind = 'emergency-stop' | 'lock-out' | 'wind-stow' | 'procedure';

export interface Antenna {
  readonly id: string;
  readonly config: AntennaConfig;
  readonly beamwidthDeg: number;
  readonly mount: Mount;
  readonly controller: Controller;
  readonly rotator: DeviceWith<'rotator'>;
  readonly receiver: DeviceWith<'receiver'> | undefined;
  /** The order being carried out. */
  readonly order: Order;
  /** Who gave it; `null` when the station itself did. */
  readonly orderSource: Source | null;
  /** Who holds control, by name. */
  readonly holder: string | null;
  /** Latched until `reset`. Unlike the mount's own, it outlives a restart. */
  readonly fault: string | null;
  /** The highest hold in force. It refuses operators' and the schedule's orders, but never a stop. */
  readonly heldBy: HoldKind | null;
  /** Places a hold, or lifts it with `null`. The order from before a wind stow is then resumed. */
  hold(kind: HoldKind, reason: string | null): void;
  /** Keeps the axes still, but keeps a tracking order or a stow for when it is lifted with `null`. */
  pause(reason: string | null): void;
  /**
   * For whoever placed the `procedure` hold: gives an order that passes that hold alone. The
   * `beforeMove` hooks run first, so RF is muted once it resolves. It is not stored.
   */
  drive(order: Order): Promise<void>;
  /**
   * From the measured beam to the best estimate of the target; in manual, to `held`. `null` when
   * either is not known. Current as of the last position reading.
   */
  pointingErrorDeg(held?: Direction | null): number | null;
  /**
   * Runs before a new target, a manual move or a stow; the motion waits for it. A hook that rejects
   * refuses the order. Not run for a stop, a change of mode, or further positions of a stream.
   */
  beforeMove(hook: (order: Order) => Promise<void>): Cancel;
  /** After each new order has taken effect. */
  onOrder(listener: (order: Order) => void): Cancel;
  /** Runs for this antenna's `reset` command. It may throw to refuse. */
  onReset(hook: () => void | Promise<void>): Cancel;
}

/** What each part of the station is built on. */
export interface StationContext {
  readonly config: StationConfig;
  /** The folder that the config's paths are relative to. */
  readonly baseDir: string;
  /** Where files may be kept; `null` in a simulation, which keeps none and fetches nothing. */
  readonly dataDir: string | null;
  readonly site: Site;
  readonly clock: Clock;
  readonly log: Logger;
  readonly store: Store;
  readonly points: PointTable;
  readonly journal: Journal;
  readonly alarms: Alarms;
  readonly gate: Gate;
  readonly devices: Directory<Device>;
  readonly targets: Directory<StationTarget>;
  readonly antennas: Directory<Antenna>;
  addQuery<Shape extends z.ZodRawShape>(query: QuerySpec<Shape>): void;
  /** Why UTC cannot be trusted, or `null`. */
  clockDoubt(): string | null;
  /** Adds a part's own reason to doubt the clock. */
  doubtClock(reason: () => string | null): void;
  onClockStep(listener: (byMs: number) => void): Cancel;
  /** Keeps the `set` command off a point that a part drives itself, such as a permit relay. */
  reservePoint(deviceId: string, point: string, reason: string): void;
  /** Lets `reset` take another key, as it takes `chain`. */
  addReset(key: 'chain', reset: (id: string, source: Source) => void | Promise<void>): void;
  /** Something that `check` should mention, though the config is valid. */
  warn(message: string): void;
}

/**
 * A feature of the station. It is built by a function of the context, which defines points, alarms
 * and commands but starts nothing, and throws an `InputError` for a mistake in the config.
 */
export interface StationPart {
  start?(): void;
  /** Each control tick, after the antennas. */
  tick?(): void;
  /** Slow reading that `reconfigure` will need. Never rejects. */
  prepareFor?(next: StationConfig): Promise<void>;
  /**
   * The config has been edited. Throws to refuse the edit, and changes nothing until the function
   * that it returns is called.
   */
  reconfigure?(next: StationConfig): () => void;
  /** Devices are still online. */
  stop?(): Promise<void> | void;
}

export interface Snapshot {
  readonly station: PointTree & { readonly id: string; readonly time: string };
  readonly antennas: Record<string, PointTree>;
  readonly devices: Record<string, PointTree>;
  readonly chains: Record<string, PointTree>;
  readonly alarms: readonly AlarmView[];
}

/** A whole station with no listeners and no files: the daemon and the simulator both run one. */
export interface Station extends StationContext {
  readonly warnings: readonly string[];
  readonly queries: readonly QuerySpec[];
  /** Opens the ports, resumes stored orders and starts the control tick. */
  start(): void;
  /** Mutes, stops the axes and closes the ports. */
  stop(): Promise<void>;
  snapshot(): Snapshot;
  /** After each control tick, with how late it started. */
  onTick(listener: (lateMs: number) => void): Cancel;
  /** Reads the large files that an edited config names, so that `reconfigure` can judge it by them. */
  prepareFor(next: StationConfig): Promise<void>;
  /** Takes on an edited config whole, or throws and takes nothing. */
  reconfigure(next: StationConfig): void;
}
