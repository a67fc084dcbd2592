// What other features know of the targets.
import type { Target } from '../sky/target.js';
import type { Directory } from '../station/types.js';
import type { TargetConfig } from './config.js';

export type { TargetConfig };

/** `Keys` are another feature's own keys of a target. */
export interface StationTarget<Keys = unknown> {
  readonly id: string;
  readonly config: TargetConfig & Keys;
  /** Follows its file as that changes. */
  readonly target: Target;
}

export interface Targets<Keys = unknown> extends Directory<StationTarget<Keys>> {
  /** Keeps commands from changing or removing a target, for as long as `reason` gives one. */
  protect(reason: (targetId: string) => string | null): void;
}
