import type { z } from 'zod';
import type { Cancel, Clock } from '../core/clock.js';
import type { ErrorCode } from '../core/errors.js';
import type { Listeners } from '../core/listeners.js';
import type { Logger } from '../core/log.js';
import type { KeyPath } from '../core/validate.js';
import type { Cell, Json, PointSpec, Value } from '../core/values.js';
import type { Device } from '../equipment/device.js';
import type { Site } from '../sky/target.js';
import type { KernelConfig } from './config.js';
import type { Control } from './gate/control.js';
import type { Journal } from './journal.js';
import type { Ledger } from './ledger.js';
import type { PointTable, PointTree } from './points.js';
import type { Store } from './store.js';
import type { Wiring } from './wiring/wiring.js';

export type Role = 'viewer' | 'operator' | 'engineer';

/** Who sent a command. */
export interface Source {
  /** `http`, `websocket`, `mqtt`, `rotctld`, `openamip`, `schedule`, `rule`, `scenario`, `script`. */
  readonly channel: string;
  /** The user or token; control is held by name. */
  readonly name: string;
  readonly role: Role;
}

export type CommandResult = { readonly id?: string | number } & (
  | {
      readonly ok: true;
      readonly data?: Json;
      /** Present when the command took effect but could not be stored; `warning` says why. */
      readonly stored?: false;
      readonly warning?: string;
    }
  | { readonly ok: false; readonly error: { readonly code: ErrorCode; readonly message: string } }
);

export interface CommandSpec<Shape extends z.ZodRawShape = z.ZodRawShape> {
  readonly type: string;
  readonly summary: string;
  /** Its keys beside `type`, `id` and `expires`. */
  readonly fields: Shape;
  /**
   * What an accepted command did, for the journal: the words that follow the sender's name, such as
   * `muted uplink`. `data` is what `run` returned. Without it the journal lists the command's keys.
   */
  says?(command: z.output<z.ZodObject<Shape>>, data: Json | undefined): string;
  /** `operator` unless said. */
  readonly role?: Role;
  /** Sent many times a second, so the journal keeps only the start of a run and its changes. */
  readonly streamed?: boolean;
  /** True for a stop or a mute, which passes whoever holds control, and the rate limit. */
  makesSafe?(command: z.output<z.ZodObject<Shape>>): boolean;
  /** Its effect is meant to outlive a restart, so its answer says if the disk is failing. */
  readonly lasting?: boolean;
  /** The antennas whose holder must be the sender; by default the one in its `antenna` key. */
  antennaOf?(command: z.output<z.ZodObject<Shape>>): string | undefined | (string | undefined)[];
  /** Throws a `BoresightError` to refuse. What it returns is the result's `data`. */
  run(command: z.output<z.ZodObject<Shape>>, source: Source): Promise<Json | void> | Json | void;
}

/** The one way in: validates, authorises, checks who has control, records and answers. */
export interface Gate {
  readonly control: Control;
  /** Told just before each command is judged. */
  readonly arrivals: Listeners;
  register<Shape extends z.ZodRawShape>(spec: CommandSpec<Shape>): void;
  specs(): readonly CommandSpec[];
  /** Never rejects. */
  submit(command: unknown, source: Source): Promise<CommandResult>;
}

/** A read-only question that is too large or too rare to be points: `GET /api/v1/<name>`. */
export interface QuerySpec<Shape extends z.ZodRawShape = z.ZodRawShape, Answer = Json> {
  readonly name: string;
  readonly summary: string;
  /** The API turns the text of a URL into a number or a boolean where the schema asks for one. */
  readonly fields: Shape;
  /** Long work must yield to the control loop every few milliseconds. */
  run(parameters: z.output<z.ZodObject<Shape>>): Promise<Answer> | Answer;
  /** For `format=csv`: the answer as rows under a heading. */
  table?(
    answer: Answer,
    parameters: z.output<z.ZodObject<Shape>>,
  ): Iterable<Cell[]> | AsyncIterable<Cell[]>;
  /** For `format=html`: the answer as a page to print, in small pieces. */
  page?(answer: Answer): Iterable<string>;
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

export type ResetHandler = (id: string, source: Source) => void | Promise<void>;

/** Throws to refuse a value that the `set` command is about to send. */
export type SettingGuard = (value: Value) => Promise<void> | void;

/** What each feature is built on. `Keys` are the feature's own keys at the top of the config. */
export interface StationContext<Keys = unknown> {
  readonly config: KernelConfig & Keys;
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
  readonly ledger: Ledger;
  readonly alarms: Alarms;
  readonly gate: Gate;
  readonly devices: Directory<Device>;
  /** Turns the names under one key of the config into equipment. */
  wiringAt(...path: KeyPath): Wiring;
  readonly queries: readonly QuerySpec[];
  addQuery<Shape extends z.ZodRawShape, Answer extends Json>(query: QuerySpec<Shape, Answer>): void;
  /** Why UTC cannot be trusted, or `null`. */
  clockDoubt(): string | null;
  /** Adds a part's own reason to doubt the clock. */
  doubtClock(reason: () => string | null): void;
  onClockStep(listener: (byMs: number) => void): Cancel;
  /** Keeps the `set` command off a point that a part drives itself, such as a permit relay. */
  reservePoint(deviceId: string, point: string, reason: string): void;
  /** Has a part's say before each `set` of a point. */
  guardSetting(deviceId: string, point: string, guard: SettingGuard): void;
  /** Only the holder of this antenna may `set` this device's points. */
  readonly assignDevice: (deviceId: string, antennaId: string) => void;
  /** Lets `reset` take another key, as it takes `chain`. */
  addReset(key: 'chain', reset: ResetHandler, antennaOf?: (id: string) => string): void;
  /** Something that `check` should mention, though the config is valid. */
  warn(message: string): void;
}

/**
 * A feature of the station. It is built by a function of the context, which defines points, alarms
 * and commands but starts nothing, and throws an `InputError` for a mistake in the config.
 */
export interface StationPart<Keys = unknown> {
  start?(): void;
  /** The antennas have taken up their stored orders. */
  afterStart?(): void;
  /** Each control tick, after the antennas. */
  tick?(): void;
  /** Slow reading that `reconfigure` will need. Never rejects. */
  prepareFor?(next: KernelConfig & Keys): Promise<void>;
  /**
   * The config has been edited. Throws to refuse the edit, and changes nothing until the function
   * that it returns is called. `specOf` knows the points of the devices as they will be.
   */
  reconfigure?(
    next: KernelConfig & Keys,
    specOf: (point: string) => PointSpec | undefined,
  ): () => void;
  /** Devices are still online. */
  stop?(): Promise<void> | void;
  /** Every part has stopped, and the ports close next. */
  close?(): Promise<void>;
}

export interface Snapshot {
  readonly station: PointTree & { readonly id: string; readonly time: string };
  readonly antennas: Record<string, PointTree>;
  readonly devices: Record<string, PointTree>;
  readonly chains: Record<string, PointTree>;
  readonly alarms: readonly AlarmView[];
}
