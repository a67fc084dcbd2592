import type { Antenna as AntennaWith, FeatureContext } from '../antenna/interface.js';
import type { KeysOf } from '../station/config.js';
import type { commissioningAntennaShape, commissioningTargetShape } from './config.js';

export type Antenna = AntennaWith<KeysOf<typeof commissioningAntennaShape>>;

export type Context = FeatureContext<
  unknown,
  KeysOf<typeof commissioningAntennaShape>,
  KeysOf<typeof commissioningTargetShape>
>;
