import type { Direction } from '../core/angles.js';

export interface Site {
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
  readonly altitudeM: number;
}

export interface Look extends Direction {
  /** `null` for a target that is only a direction. */
  readonly rangeKm: number | null;
  /** Positive while it recedes. */
  readonly rangeRateKmS: number | null;
}

/** How a target moves, which decides how it is searched for and modelled. */
export type TargetMotion = 'fixed' | 'geosynchronous' | 'orbit' | 'celestial';

export interface ElementsStatus {
  readonly epochUtcMs: number;
  /** `old` deserves a warning; `stale` must not be trusted to point a transmitter. */
  readonly health: 'fresh' | 'old' | 'stale';
}

/** Something to point at, as seen from one site. */
export interface Target {
  readonly name: string;
  readonly motion: TargetMotion;
  /** True when its directions are already as the antenna sees them, and take no refraction. */
  readonly apparent: boolean;
  /** Finite numbers, or `null` where its data gives no answer. */
  lookAt(utcMs: number): Look | null;
  /** Why {@link lookAt} gives `null` at that time, in words. */
  whyUnknown(utcMs: number): string;
  /** `null` for a target that has no elements. */
  elementsAt(utcMs: number): ElementsStatus | null;
}

export interface Pass {
  /** `null` when it is already up at the start of the search. */
  readonly aosUtcMs: number | null;
  /** `null` when it never sets. */
  readonly losUtcMs: number | null;
  readonly maxElDeg: number;
  readonly maxElUtcMs: number;
}
