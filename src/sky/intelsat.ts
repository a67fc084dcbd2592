import { cosDeg, sinDeg } from '../core/angles.js';
import { AT_REST, fromSpherical, minus, Observer, plusScaled, type Vector } from './earth.js';
import { type Site, statusByAge, type Target } from './target.js';
import { DAY_MS } from './time.js';

export const ELEVEN_PARAMETERS = [
  ...['LM0', 'LM1', 'LM2'],
  ...['LONC', 'LONC1', 'LONS', 'LONS1'],
  ...['LATC', 'LATC1', 'LATS', 'LATS1'],
] as const;

/** Intelsat's description of a geostationary satellite's week, in degrees and days. */
export type ElevenParameterSet = Readonly<
  Record<(typeof ELEVEN_PARAMETERS)[number] | 'epochUtcMs', number>
>;

const EARTH_RATE_DEG_DAY = 360.98564;
const SYNCHRONOUS_RADIUS_KM = 42164.57;
const K = Math.PI / 360;
/** Beyond this the polynomial terms have long run away. */
const USABLE_DAYS = 60;

export function placeAfter(
  set: ElevenParameterSet,
  days: number,
): { longitudeDeg: number; latitudeDeg: number; radiusKm: number } {
  const { LM0, LM1, LM2, LONC, LONC1, LONS, LONS1, LATC, LATC1, LATS, LATS1 } = set;
  const phaseDeg = (EARTH_RATE_DEG_DAY + LM1) * days;
  const [cos, sin] = [cosDeg(phaseDeg), sinDeg(phaseDeg)];
  const meanDeg = LM0 + LM1 * days + LM2 * days * days;
  const dailyDeg = (LONC + LONC1 * days) * cos + (LONS + LONS1 * days) * sin;
  const figureEightDeg =
    K * ((LATC * LATC - LATS * LATS) * sin * cos - LATC * LATS * cosDeg(2 * phaseDeg));
  const meanRadiusKm = SYNCHRONOUS_RADIUS_KM * (1 - (2 * LM1) / (3 * EARTH_RATE_DEG_DAY));
  return {
    longitudeDeg: meanDeg + dailyDeg + figureEightDeg,
    latitudeDeg: (LATC + LATC1 * days) * cos + (LATS + LATS1 * days) * sin,
    radiusKm: meanRadiusKm * (1 + K * (LONC * sin - LONS * cos)),
  };
}

export function intelsatTarget(
  name: string,
  site: Site,
  set: ElevenParameterSet,
  staleAfterDays = 15,
): Target {
  const observer = new Observer(site);
  const positionAt = (utcMs: number): Vector => {
    const place = placeAfter(set, (utcMs - set.epochUtcMs) / DAY_MS);
    return fromSpherical(place.longitudeDeg, place.latitudeDeg, place.radiusKm);
  };
  return {
    name,
    motion: 'geosynchronous',
    apparent: false,
    lookAt(utcMs) {
      if (Math.abs(utcMs - set.epochUtcMs) > USABLE_DAYS * DAY_MS) return null;
      const change = minus(positionAt(utcMs + 1000), positionAt(utcMs - 1000));
      return observer.look(positionAt(utcMs), plusScaled(AT_REST, change, 0.5), utcMs);
    },
    whyUnknown: () =>
      `the eleven parameters of ${name} are stale: that time is more than ${USABLE_DAYS} days from their epoch`,
    elementsAt: (utcMs) => statusByAge(set.epochUtcMs, utcMs, staleAfterDays),
  };
}
