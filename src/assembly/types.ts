import type { Antenna as AntennaWith, FeatureContext } from '../antenna/interface.js';
import type { Cancel } from '../core/clock.js';
import type { Platform } from '../platform/interface.js';
import type { Snapshot } from '../station/types.js';
import type { AntennaConfig, StationConfig, TargetConfig } from './config/schema.js';

/** With the config keys of every feature. */
export type Antenna = AntennaWith<AntennaConfig>;

/** A whole station with no listeners and no files: the daemon and the simulator both run one. */
export interface Station extends FeatureContext<StationConfig, AntennaConfig, TargetConfig> {
  readonly platform: Platform;
  readonly warnings: readonly string[];
  /** Opens the ports, resumes stored orders and starts the control tick. */
  start(): void;
  /** Mutes, stops the axes and closes the ports. */
  stop(): Promise<void>;
  snapshot(): Snapshot;
  /** Why `set` is kept off a point such as `devices.io.relay1`, if it is. */
  reservationOf(point: string): string | undefined;
  /** After each control tick, with how late it started and the monotonic time of the next. */
  onTick(listener: (lateMs: number, nextDueMs: number) => void): Cancel;
  /** Reads the large files that an edited config names, so that `reconfigure` can judge it by them. */
  prepareFor(next: StationConfig): Promise<void>;
  /** Takes on an edited config whole, or throws and takes nothing. */
  reconfigure(next: StationConfig): void;
}
