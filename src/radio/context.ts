import type { Antenna as AnyAntenna, FeatureContext } from '../antenna/interface.js';
import type { KeysOf } from '../station/config.js';
import type { radioAntennaShape, radioStationShape, radioTargetShape } from './config.js';

type AntennaKeys = KeysOf<typeof radioAntennaShape>;

/** A target's own two frequencies count as a transponder too. */
type TargetKeys = KeysOf<typeof radioTargetShape> & {
  readonly downlinkMHz?: number | undefined;
  readonly uplinkMHz?: number | undefined;
};

export type Antenna = AnyAntenna<AntennaKeys>;
export type Context = FeatureContext<KeysOf<typeof radioStationShape>, AntennaKeys, TargetKeys>;
