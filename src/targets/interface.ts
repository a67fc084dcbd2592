// What other features know of the targets.
import { z } from 'zod';
import type { MeanElements } from '../sky/mean-elements.js';
import type { Target } from '../sky/target.js';
import type { Directory } from '../station/types.js';
import type { TargetConfig } from './config.js';

export type { TargetConfig };

/** For a command's field: a target's id, or the name or number of an object in the catalogue. */
export const targetRefSchema = z
  .union([z.string().trim().min(1).max(128), z.int().min(0)])
  .transform(String);

/** An object with element sets, whether or not it is a target yet. */
export interface Orbiter {
  readonly id: string;
  readonly name: string | null;
  readonly declared: boolean;
  readonly elements: MeanElements;
}

/** `Keys` are another feature's own keys of a target. */
export interface StationTarget<Keys = unknown> {
  readonly id: string;
  readonly config: TargetConfig & Keys;
  /** Follows its file as that changes. */
  readonly target: Target;
}

/**
 * `get` and `has` also take the name or number of an object in the catalogue. What is stored or
 * compared must then be the `id` of the answer.
 */
export interface Targets<Keys = unknown> extends Directory<StationTarget<Keys>> {
  /** Keeps commands from changing or removing a target, for as long as `reason` gives one. */
  protect(reason: (targetId: string) => string | null): void;
  /**
   * Throws unless a config with these `configured` targets may name this one. While a source of the
   * catalogue has given nothing, an unknown name may still be right, and gets only a warning.
   */
  checkName(name: string, configured: object): void;
  /** Those of the targets, and then those of the catalogue, which may be very many. */
  orbiters(): Iterable<Orbiter>;
}
