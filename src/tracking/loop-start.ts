import type { Offset } from '../core/angles.js';
import type { Json } from '../core/values.js';
import type { Spot } from './beam.js';
import type { TrackingMode } from './types.js';

/** What closed-loop tracking knows when it begins. */
export interface LoopStart {
  readonly mode: TrackingMode;
  readonly learnt?: Json | undefined;
  /** Where the same target was a moment ago. */
  readonly origin?: Spot | undefined;
  /** The level at which the main lobe was held, where the dish still stands. */
  readonly lobeDbm?: number | undefined;
  /** Where its peak was then, from the prediction. */
  readonly lobeAt?: Offset | undefined;
}
