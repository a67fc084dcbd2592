import type { Antenna as AntennaWith, FeatureContext } from '../antenna/interface.js';
import type { KeysOf } from '../station/config.js';
import type { safetyAntennaShape, safetyStationShape } from './config.js';

export type Antenna = AntennaWith<KeysOf<typeof safetyAntennaShape>>;

export type Context = FeatureContext<
  KeysOf<typeof safetyStationShape>,
  KeysOf<typeof safetyAntennaShape>
>;
