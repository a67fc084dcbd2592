import type { FeatureContext } from '../antenna/interface.js';
import type { KeysOf } from '../station/config.js';
import type { operationsStationShape } from './config.js';

export type Context = FeatureContext<KeysOf<typeof operationsStationShape>>;
