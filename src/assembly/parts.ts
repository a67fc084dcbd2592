import { createMountWear } from '../antenna/mount-wear.js';
import { createOnDeck } from '../antenna/on-deck.js';
import { addOrbitExports } from '../antenna/orbit-export.js';
import { createSunOutage } from '../antenna/sun-outage.js';
import { createCommissioning } from '../commissioning/index.js';
import { createOperations } from '../operations/index.js';
import { createRules } from '../operations/rules/index.js';
import { createServices } from '../operations/services/index.js';
import { createRadios } from '../radio/index.js';
import { createDoppler } from '../rf/doppler.js';
import { createRf } from '../rf/index.js';
import { createSafety } from '../safety/index.js';
import { createSchedule } from '../schedule/index.js';
import { createLimits } from '../station/alarms/limits.js';
import type { StationPart } from '../station/types.js';
import type { StationConfig } from './config/schema.js';
import type { Station } from './types.js';

/** In order of building and ticking. Rules and limits come last, since they may name any point. */
export function createParts(station: Station): StationPart<StationConfig>[] {
  const safety = createSafety(station);
  addOrbitExports(station, station.antennas);
  const rf = createRf(station, safety.emergencyStop);
  const services = createServices(station, rf.chains);
  return [
    safety,
    rf,
    services,
    createSchedule(station, services),
    ...createOperations(station),
    createDoppler(station),
    createRadios(station),
    createSunOutage(station),
    createMountWear(station),
    createOnDeck(station),
    createCommissioning(station),
    createRules(station),
    createLimits(station),
  ];
}
