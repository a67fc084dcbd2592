import { createLimits } from '../station/alarms/limits.js';
import { createCommissioning } from '../commissioning/index.js';
import { createDoppler } from '../rf/doppler.js';
import { createRf } from '../rf/index.js';
import { createSchedule } from '../schedule/index.js';
import { createSunOutage } from '../antenna/sun-outage.js';
import type { StationContext, StationPart } from '../station/types.js';

/** In order of building and ticking. Limits come last, since they may name any point. */
export const PART_FACTORIES: readonly ((context: StationContext) => StationPart)[] = [
  createRf,
  createSchedule,
  createDoppler,
  createSunOutage,
  createCommissioning,
  createLimits,
];
