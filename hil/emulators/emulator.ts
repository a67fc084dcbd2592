import type { Clock } from '../../src/core/clock.js';
import type { Random } from '../../src/core/random.js';
import type { BeaconModel, MountModel, PlatformModel } from '../plant/models.js';
import type { Signals } from '../plant/signals.js';

/** What the station's config makes of a device on a ship or a vehicle. */
export interface Aboard {
  readonly platform: PlatformModel;
  readonly givesPosition: boolean;
  readonly givesAttitude: boolean;
  readonly givesHeading: boolean;
  readonly hasCompass: boolean;
  /** How old the station takes an attitude to be. */
  readonly delayMs: number;
  /** The time to answer, and that of each byte on the line. */
  readonly answerMs: number;
  readonly byteMs: number;
}

export interface EmulatorContext {
  readonly id: string;
  readonly clock: Clock;
  readonly random: Random;
  /** The device's config with its defaults, then the scenario's settings for this emulator. */
  readonly options: Readonly<Record<string, unknown>>;
  /** The folder that paths in the options are relative to. */
  readonly baseDir: string;
  /** Puts bytes on the line after the device's answering time, plus `extraDelayMs`. */
  readonly send: (bytes: Buffer, extraDelayMs?: number) => void;
  readonly signals: Signals;
  /** The mount or the beacon of the antenna that names this device; they throw if none does. */
  readonly mount: () => MountModel;
  readonly beacon: () => BeaconModel;
  /** Left out on fixed ground. */
  readonly aboard?: Aboard | undefined;
}

/** A device as its bytes show it. It parses on its own and shares no code with its driver. */
export interface Emulator {
  /** Everything on the line, in pieces of any size, other units' traffic included. */
  receive(bytes: Buffer): void;
  /** A controller has opened the line. */
  connected?(): void;
  stop?(): void;
}

export interface EmulatorDefinition {
  /** The driver that talks to it. */
  readonly driver: string;
  /** True where the real thing is a network server with no serial form. */
  readonly networkOnly?: boolean;
  /** True for a device on UDP: each `receive` and each `send` is one whole datagram. */
  readonly datagrams?: boolean;
  create(context: EmulatorContext): Emulator;
}
