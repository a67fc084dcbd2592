import { type Direction, wrap360 } from '../core/angles.js';
import { DAY_MS } from './time.js';

/** The velocity over the ground of a site that moves. */
export interface Travel {
  /** When the site was where it says it is. */
  readonly utcMs: number;
  readonly northMS: number;
  readonly eastMS: number;
}

/** A station's site may move, and then its object changes. Keep the object, and no copy of it. */
export interface Site {
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
  readonly altitudeM: number;
  /** Only a site on a ship or a vehicle has this, even while it stands still. */
  readonly travel?: Travel | undefined;
}

export interface Look extends Direction {
  /** `null` for a target that is only a direction. */
  readonly rangeKm: number | null;
  /** Positive while it recedes. */
  readonly rangeRateKmS: number | null;
}

/** How a target moves, which decides how it is searched for and modelled. A `reported` one is known only by where it was last said to be. */
export type TargetMotion = 'fixed' | 'geosynchronous' | 'orbit' | 'celestial' | 'reported';

export interface ElementsStatus {
  readonly epochUtcMs: number;
  /** `old` deserves a warning; `stale` must not be trusted to point a transmitter. */
  readonly health: 'fresh' | 'old' | 'stale';
}

export interface TimeSpan {
  readonly fromUtcMs: number;
  readonly toUtcMs: number;
}

/** Something to point at, as seen from one site. */
export interface Target {
  readonly name: string;
  readonly motion: TargetMotion;
  /** Where its orbit data gives one. */
  readonly catalogueNumber?: number | undefined;
  /** True when its directions are already as the antenna sees them, and take no refraction. */
  readonly apparent: boolean;
  /** The times that its data covers, in order, for a table or an ephemeris. */
  readonly spans?: readonly TimeSpan[];
  /** Finite numbers, or `null` where its data gives no answer. */
  lookAt(utcMs: number): Look | null;
  /** Why {@link lookAt} gives `null` at that time, in words. */
  whyUnknown(utcMs: number): string;
  /** `null` for a target that has no elements. */
  elementsAt(utcMs: number): ElementsStatus | null;
}

/** A target that needs no elements, and whose place is always known. */
export function timelessTarget(
  name: string,
  motion: TargetMotion,
  lookAt: (utcMs: number) => Look,
  apparent = false,
): Target {
  return { name, motion, apparent, lookAt, whyUnknown: () => '', elementsAt: () => null };
}

export function fixedTarget(name: string, { azDeg, elDeg }: Direction): Target {
  const look = { azDeg: wrap360(azDeg), elDeg, rangeKm: null, rangeRateKmS: null };
  return timelessTarget(name, 'fixed', () => look, true);
}

/** Elements are old from half the age at which they are stale, before their epoch as after it. */
export function statusByAge(
  epochUtcMs: number,
  utcMs: number,
  staleAfterDays: number,
): ElementsStatus {
  const share = Math.abs(utcMs - epochUtcMs) / (staleAfterDays * DAY_MS);
  return { epochUtcMs, health: share > 1 ? 'stale' : share > 0.5 ? 'old' : 'fresh' };
}

export interface Pass {
  /** `null` when it is already up at the start of the search. */
  readonly aosUtcMs: number | null;
  /** `null` when it never sets. */
  readonly losUtcMs: number | null;
  readonly maxElDeg: number;
  readonly maxElUtcMs: number;
}
