import type { StationContext } from '../station/types.js';
import type { Keys } from './config.js';
import type { StationSite } from './site.js';

export interface Context extends StationContext<
  Keys & { antennas: Record<string, unknown>; chains: Record<string, unknown> }
> {
  readonly site: StationSite;
}
