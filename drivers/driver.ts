import type { z } from 'zod';
import type { Clock } from '../src/core/clock.js';
import type { Logger } from '../src/core/log.js';
import type { PointSpec, Value } from '../src/core/values.js';
import type { Readings, Roles, SetOptions } from '../src/equipment/device.js';
import type { Bus } from './transport/bus.js';
import type { LineSettings } from './transport/transport.js';

/** What a driver is given. Liveness, reconnection and range checks are done for it. */
export interface DriverContext<Options> {
  readonly id: string;
  readonly options: Options;
  readonly clock: Clock;
  readonly log: Logger;
  readonly bus: Bus;
  /** The folder that paths in the options are relative to. */
  readonly baseDir: string;
  /**
   * Publishes believable values, which also proves that the device is alive. `atMs` is the
   * monotonic time at which they were true, by default now.
   */
  readonly report: (readings: Readings, atMs?: number) => void;
  /** The device has answered, with nothing to report yet. A slow one is then not taken for dead. */
  readonly heard: () => void;
  /** Runs `task` again and again, never two at once, and less often while the device is offline. */
  readonly poll: (periodMs: number, task: () => Promise<void>) => void;
  /** Runs `task` before polling starts, and again whenever the device has been away. */
  readonly onConnect: (task: () => Promise<void>) => void;
}

export interface Driver extends Roles {
  readonly points: Readonly<Record<string, PointSpec>>;
  /**
   * With no report for this long the device is offline; 1,500 ms by default. `Infinity` suits a
   * device that never answers: it is then online while its port is open.
   */
  readonly offlineAfterMs?: number;
  /** A point not reported for this long becomes `null`, though others still arrive. */
  readonly staleAfterMs?: number;
  /** What `check` and the log should say about these options. */
  readonly warnings?: readonly string[];
  /** What to tell the operator in place of "no answer". */
  readonly whenSilent?: string;
  /** Reads its points now, because the device has said by another way that something changed. */
  refresh?(): void;
  /** Called only with a settable point and a value of its type and range. */
  set?(point: string, value: Value, options: SetOptions): Promise<void>;
  /** Releases timers and threads. The port is still open. */
  close?(): void | Promise<void>;
}

export interface DriverDefinition<Shape extends z.ZodRawShape = z.ZodRawShape> {
  /** As written after `driver:` in a config. */
  readonly name: string;
  readonly summary: string;
  /** A real peer program, or only our emulator. */
  readonly checkedAgainst: string;
  /** True where requests hold a password, so that its traffic is never shown or recorded. */
  readonly sendsSecrets?: boolean;
  /** Defaults where they are not 9,600 baud, 8N1. */
  readonly line?: Partial<LineSettings>;
  /** The least silence between frames that the equipment needs. The key `gapMs` overrides it. */
  readonly gapMs?: number;
  /** Config keys beside `driver`, `port` and the line settings. */
  readonly options: Shape;
  /** Sends nothing and starts nothing, because `check` calls it too. */
  create(context: DriverContext<z.output<z.ZodObject<Shape>>>): Driver;
}

/** Infers the type of the options from their schema. */
export function defineDriver<Shape extends z.ZodRawShape>(
  definition: DriverDefinition<Shape>,
): DriverDefinition {
  return definition;
}

/** A driver of which only the name is known until more is asked, so that its files load only if it is used. */
export function whenUsed(name: string, load: () => DriverDefinition): DriverDefinition {
  const definition = { name };
  for (const key of [
    'summary',
    'checkedAgainst',
    'sendsSecrets',
    'line',
    'gapMs',
    'options',
    'create',
  ] as const) {
    Object.defineProperty(definition, key, {
      enumerable: true,
      get: (): unknown => Reflect.get(load(), key),
    });
  }
  return definition as DriverDefinition;
}

export function lineOf(driver: DriverDefinition, config: Partial<LineSettings> = {}): LineSettings {
  return {
    baud: config.baud ?? driver.line?.baud ?? 9600,
    dataBits: config.dataBits ?? driver.line?.dataBits ?? 8,
    parity: config.parity ?? driver.line?.parity ?? 'none',
    stopBits: config.stopBits ?? driver.line?.stopBits ?? 1,
  };
}
