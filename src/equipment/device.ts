import type { Cancel } from '../core/clock.js';
import type { PointSpec, Value } from '../core/values.js';
import type { Modem } from './modem.js';
import type { Radio } from './radio.js';
import type { Receiver, ReceiverReadings } from './receiver.js';
import type { Amplifier, AmplifierReadings, Converter } from './rf.js';
import type { Rotator, RotatorReadings } from './rotator.js';

/** Values by point name. A role gives some names a fixed meaning; a device may add its own. */
export type Readings = Partial<RotatorReadings & ReceiverReadings & AmplifierReadings> &
  Record<string, Value | undefined>;

/** What a device can do beyond having points. Sensors, relays and switches need only points. */
export interface Roles {
  readonly rotator?: Rotator;
  readonly receiver?: Receiver;
  readonly amplifier?: Amplifier;
  readonly converter?: Converter;
  readonly modem?: Modem;
  readonly radio?: Radio;
}

export interface SetOptions {
  /** Ahead of everything waiting on the bus: for a write that makes something safe. */
  readonly urgent?: boolean;
}

export interface Device extends Roles {
  readonly id: string;
  readonly driver: string;
  readonly points: Readonly<Record<string, PointSpec>>;
  readonly online: boolean;
  /** Why it is offline. `null` while online, and while its first answer is still awaited. */
  readonly offlineReason: string | null;
  /** The latest of each point. `null` until read, while offline, and once gone stale. */
  readonly values: Readonly<Readings>;
  /**
   * Each reading as it arrives, with the monotonic time at which it was true. Going offline or
   * stale is reported too, as `null`s. The object may be reused after the call.
   */
  onReading(listener: (readings: Readonly<Readings>, atMs: number) => void): Cancel;
  onStatus(listener: () => void): Cancel;
  /** Has its points read now, where its driver can. */
  refresh?(): void;
  /** Refuses a value outside the point's range before anything is sent. */
  set(point: string, value: Value, options?: SetOptions): Promise<void>;
}

export type DeviceWith<Role extends keyof Roles> = Device & Required<Pick<Roles, Role>>;
