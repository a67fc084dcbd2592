import type { CommandMeaning, Feature } from '../feature.js';
import { alarms } from './alarms.js';
import { amplifierFaults } from './amplifier-faults.js';
import { beacons } from './beacons.js';
import { carriers } from './carriers.js';
import { catalogue } from './catalogue.js';
import { computer } from './computer.js';
import { feeds } from './feeds.js';
import { geometries } from './geometries.js';
import { holds } from './holds.js';
import { levels } from './levels.js';
import { lines } from './lines.js';
import { motion } from './motion.js';
import { mountFaults } from './mount-faults.js';
import { planning } from './planning.js';
import { platforms } from './platforms.js';
import { procedures } from './procedures.js';
import { profiles } from './profiles.js';
import { rules } from './rules.js';
import { shiftLog } from './shift-log.js';
import { radios } from './radios.js';
import { redundancy } from './redundancy.js';
import { services } from './services.js';
import { site } from './site.js';
import { stations } from './stations.js';
import { watched } from './watched.js';

/** Traits are tried in this order, so one that needs another comes after it. */
export const FEATURES: readonly Feature[] = [
  stations,
  profiles,
  watched,
  motion,
  holds,
  beacons,
  carriers,
  levels,
  mountFaults,
  feeds,
  amplifierFaults,
  redundancy,
  lines,
  site,
  computer,
  planning,
  catalogue,
  services,
  procedures,
  alarms,
  radios,
  shiftLog,
  rules,
  geometries,
  platforms,
];

export const STATION_KINDS = FEATURES.flatMap((feature) => feature.stations ?? []);
export const TRAITS = FEATURES.flatMap((feature) => feature.traits ?? []);
export const MOVES = FEATURES.flatMap((feature) => feature.moves ?? []);
export const COMMANDS: ReadonlyMap<string, CommandMeaning> = new Map(
  FEATURES.flatMap((feature) => Object.entries(feature.commands ?? {})),
);
