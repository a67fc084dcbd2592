import type { Antenna as AntennaWith, FeatureContext } from '../antenna/interface.js';
import type { KeysOf } from '../station/config.js';
import type { scheduleStationShape } from './config.js';

export type Antenna = AntennaWith;

export type Context = FeatureContext<KeysOf<typeof scheduleStationShape>>;
