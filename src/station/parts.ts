import { createLimits } from './alarms/limits.js';
import { createRf } from './rf/index.js';
import type { StationContext, StationPart } from './types.js';

/** In order of building and ticking. Limits come last, since they may name any point. */
export const PART_FACTORIES: readonly ((context: StationContext) => StationPart)[] = [
  createRf,
  createLimits,
];
