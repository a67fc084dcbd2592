import type { Antenna as AntennaWith, FeatureContext } from '../antenna/interface.js';
import type { KeysOf } from '../station/config.js';
import type { Source } from '../station/types.js';
import type { scheduleStationShape } from './config.js';

export type Antenna = AntennaWith;

export type Context = FeatureContext<KeysOf<typeof scheduleStationShape>>;

export const SOURCE: Source = { channel: 'schedule', name: 'schedule', role: 'operator' };
