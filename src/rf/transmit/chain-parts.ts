import type { Antenna } from '../context.js';
import type { Carrier } from './carrier/carrier.js';
import type { ChainConfig } from './config.js';
import type { Interlocks } from './interlocks/interlocks.js';
import type { Lineup } from './lineup.js';

/** What a chain's points, alarms and power control are built on. */
export interface ChainParts {
  readonly id: string;
  readonly config: ChainConfig;
  readonly antenna: Antenna;
  readonly lineup: Lineup;
  readonly interlocks: Interlocks;
  readonly carrier: Carrier;
}
