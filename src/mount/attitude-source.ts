import type { Attitude } from '../core/attitude.js';
import type { Cancel } from '../core/clock.js';

/** How the platform under a mount lies. A fixed site has none. */
export interface AttitudeSource {
  /** False for a vehicle that has parked: its attitude is given, and changes only by command. */
  readonly moves: boolean;
  /** False where nothing gives the heading. It then counts from 0, until a search finds it. */
  readonly hasHeading: boolean;
  /** Why the attitude is not believed now, or `null`. */
  readonly problem: string | null;
  /**
   * At a monotonic time from 10 s ago to 3 s ahead, smoothed, and with the sensor's delay taken out.
   * Times after the last reading are predicted. `null` while there is a `problem`.
   */
  attitudeAt(atMs: number): Attitude | null;
  /** After each reading that is believed, and whenever `problem` changes. */
  onChange(listener: () => void): Cancel;
}
