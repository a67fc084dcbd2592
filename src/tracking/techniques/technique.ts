import type { Readings } from '../../equipment/device.js';
import type { Fix, MovingSpot } from '../beam.js';
import type { LevelSample } from '../sensing/sensors.js';

/** A way to measure where the target is. Its probe and its fixes count from the estimate. */
export interface Technique {
  /** Where it wants the beam. */
  readonly probe: MovingSpot;
  readonly probing: boolean;
  /** Why it is not working as it should, or `null`. */
  readonly trouble: string | null;
  take(sample: LevelSample, readings: Readonly<Readings>): void;
  /** One that has to move the dish begins a measurement only while one is `wanted`. */
  tick(nowMs: number, wanted: boolean): Fix | null;
  /** Drops the measurement under way. */
  abandon(): void;
}
