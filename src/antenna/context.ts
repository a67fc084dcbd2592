import type { Platform } from '../platform/interface.js';
import type { StationContext } from '../station/types.js';
import type { TargetConfig, Targets } from '../targets/interface.js';
import type { AntennaConfig } from './config.js';

export interface Context extends StationContext<{
  antennas: Record<string, AntennaConfig>;
  targets: Record<string, TargetConfig>;
}> {
  readonly targets: Targets;
  readonly platform: Platform;
}
