import { DEG_PER_RAD, separationDeg, wrap360 } from '../core/angles.js';
import { dot, lengthOf, Observer } from './earth.js';
import { type Equinox, heldFor, rotationToTeme } from './frames.js';
import { interpolate, type Series, spanAt, statusBySpan, whyUncovered } from './series.js';
import type { Look, Site, Target, TargetMotion } from './target.js';
import { HOUR_MS } from './time.js';

export type Frame = Equinox | 'teme' | 'earth-fixed';

/** Positions in km, with velocities. */
export interface Ephemeris {
  readonly epochUtcMs: number;
  readonly segments: readonly (Series & { readonly frame: Frame })[];
}

/** Vectors toward north, east and up: in km if `ranged`, else of length 1. */
export interface PointingTable {
  readonly epochUtcMs: number;
  readonly segments: readonly Series[];
  readonly ranged: boolean;
  /** Its source says that it leaves refraction out. */
  readonly geometric?: boolean;
}

const PROBES = 48;
/** That of an orbit inclined by 15°. The Sun and the stars move faster. */
const FASTEST_GEOSYNCHRONOUS_DEG_H = 5;

function motionOf(series: readonly Series[], lookAt: Target['lookAt']): TargetMotion {
  const slow = series.every(({ fromUtcMs, toUtcMs }) => {
    const stepMs = (toUtcMs - fromUtcMs) / PROBES;
    const limitDeg = (FASTEST_GEOSYNCHRONOUS_DEG_H * stepMs) / HOUR_MS;
    const looks = Array.from({ length: PROBES }, (_, step) => lookAt(fromUtcMs + step * stepMs));
    return looks.every((look, step) => {
      const next = looks[step + 1];
      return !look || !next || separationDeg(look, next) <= limitDeg;
    });
  });
  const moves = series.some(({ fromUtcMs, toUtcMs }) => toUtcMs > fromUtcMs);
  return slow && moves ? 'geosynchronous' : 'orbit';
}

function tabulatedTarget<T extends Series>(
  name: string,
  spans: readonly T[],
  apparent: boolean,
  lookIn: (series: T, utcMs: number) => Look,
): Target {
  const lookAt = (utcMs: number): Look | null => {
    const series = spanAt(spans, utcMs);
    return series ? lookIn(series, utcMs) : null;
  };
  return {
    name,
    motion: motionOf(spans, lookAt),
    apparent,
    spans,
    lookAt,
    whyUnknown: (utcMs) => whyUncovered(name, spans, utcMs),
    elementsAt: (utcMs) => statusBySpan(spans, utcMs),
  };
}

export function ephemerisTarget(name: string, site: Site, { segments }: Ephemeris): Target {
  const observer = new Observer(site);
  const rotations = {
    j2000: heldFor(HOUR_MS, (utcMs) => rotationToTeme('j2000', utcMs)),
    'of-date': heldFor(HOUR_MS, (utcMs) => rotationToTeme('of-date', utcMs)),
  };
  const lookIn = (segment: Ephemeris['segments'][number], utcMs: number): Look => {
    const { position, velocity } = interpolate(segment, utcMs);
    if (segment.frame === 'earth-fixed') return observer.look(position, velocity, utcMs);
    if (segment.frame === 'teme') return observer.lookTeme({ position, velocity }, utcMs);
    const rotate = rotations[segment.frame](utcMs);
    return observer.lookTeme({ position: rotate(position), velocity: rotate(velocity) }, utcMs);
  };
  return tabulatedTarget(name, segments, false, (segment, utcMs) => {
    const hasVelocity = segment.rates !== undefined || segment.timesUtcMs.length > 1;
    const look = lookIn(segment, utcMs);
    return hasVelocity ? look : { ...look, rangeRateKmS: null };
  });
}

/** Vectors, unlike angles, can be interpolated through north and the zenith. */
export function tableTarget(name: string, { segments, ranged, geometric }: PointingTable): Target {
  return tabulatedTarget(name, segments, !geometric, (segment, utcMs) => {
    const { position, velocity } = interpolate(segment, utcMs);
    const rangeKm = lengthOf(position);
    return {
      azDeg: wrap360(DEG_PER_RAD * Math.atan2(position.y, position.x)),
      elDeg: DEG_PER_RAD * Math.atan2(position.z, Math.hypot(position.x, position.y)),
      rangeKm: ranged ? rangeKm : null,
      rangeRateKmS: ranged && rangeKm > 0 ? dot(position, velocity) / rangeKm : null,
    };
  });
}
