import type { Antenna as AntennaWith, FeatureContext } from '../antenna/interface.js';
import type { KeysOf } from '../station/config.js';
import type { rfAntennaShape, rfStationShape, rfTargetShape } from './config.js';

export type Antenna = AntennaWith<KeysOf<typeof rfAntennaShape>>;

export type Context = FeatureContext<
  KeysOf<typeof rfStationShape>,
  KeysOf<typeof rfAntennaShape>,
  KeysOf<typeof rfTargetShape>
>;
