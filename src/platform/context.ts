import type { KeysOf } from '../station/config.js';
import type { StationContext } from '../station/types.js';
import type { platformStationShape } from './config.js';

export type Keys = KeysOf<typeof platformStationShape>;

export type Context = StationContext<
  Keys & { antennas: Record<string, unknown>; chains: Record<string, unknown> }
>;
