// What others know of the platform.
import type { AttitudeSource } from '../mount/attitude-source.js';

/** What the station stands on. A fixed site is a platform that never moves. */
export interface Platform {
  /** `undefined` on a fixed site. */
  readonly attitude: AttitudeSource | undefined;
}
