import type { StationContext } from '../station/types.js';
import type { TargetConfig } from './config.js';

export type Context = StationContext<{
  targets: Record<string, TargetConfig>;
  catalogue: Record<string, string>;
}>;
