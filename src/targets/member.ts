import { checkTargetSpec } from '../sky/create-target.js';
import type { GoodEntry } from '../sky/formats/entry.js';
import type { TargetConfig } from './config.js';
import type { Follower } from './follower.js';
import type { StationTarget } from './interface.js';
import type { ElementSource } from './source.js';

export interface Member extends StationTarget {
  /** By a command, not by the config. */
  readonly added: boolean;
  readonly orbit?: string | undefined;
  /** Its target, if that follows a feed or else the catalogue. */
  readonly follower?: Follower;
  readonly feed?: Feed & { readonly to: Follower };
}

export interface Feed {
  readonly location: string;
  readonly source: ElementSource;
}

/** Whether a target's config names an object of the catalogue. */
export const isListed = ({ sat, elements }: TargetConfig): boolean =>
  sat !== undefined && elements === undefined;

/** Throws unless the config says where the target is in exactly one way. */
export const checkTarget = (config: TargetConfig): void =>
  checkTargetSpec(isListed(config) ? { ...config, elements: 'the catalogue' } : config);

export interface Wanted {
  readonly id: string;
  readonly config: TargetConfig;
  readonly added: boolean;
  /** Orbit data that came with the command, as text. */
  readonly orbit?: string | undefined;
  /** Its elements, if they have just been read. */
  readonly entry?: GoodEntry;
}
