import { eciToEcf, ecfToLookAngles, geodeticToEcf, gstime } from 'satellite.js';
import { DEG_PER_RAD, type Direction, RAD_PER_DEG, wrap360 } from '../../src/core/angles.js';
import type { Vector } from '../../src/sky/earth.js';
import { type MeanElements, Sgp4Orbit } from '../../src/sky/mean-elements.js';
import type { Site } from '../../src/sky/target.js';
import { DAY_MS } from '../../src/sky/time.js';
import { rotate, Z_AXIS } from './vector.js';

/** A position in km, in SGP4's inertial frame. */
export type Orbit = (utcMs: number) => Vector;

export interface Sighting extends Direction {
  readonly rangeKm: number | null;
}

export function orbitOf(elements: MeanElements): Orbit {
  const orbit = new Sgp4Orbit(elements);
  return (utcMs) => {
    const state = orbit.stateAt(utcMs);
    if (!state) throw new Error("the plant's orbit cannot be propagated");
    return state.position;
  };
}

export const siderealRad = (utcMs: number): number => gstime(utcMs / DAY_MS + 2_440_587.5);

function geodetic(site: Site): Parameters<typeof geodeticToEcf>[0] {
  return {
    latitude: site.latitudeDeg * RAD_PER_DEG,
    longitude: site.longitudeDeg * RAD_PER_DEG,
    height: site.altitudeM / 1000,
  };
}

/** In km. */
export const earthFixed = (site: Site): Vector => geodeticToEcf(geodetic(site));

export function sitePosition(site: Site, utcMs: number): Vector {
  return rotate(earthFixed(site), Z_AXIS, siderealRad(utcMs));
}

/** Geometric. It shares no arithmetic with the controller's look angles, and so checks them. */
export function sight(site: Site, orbit: Orbit, utcMs: number): Sighting {
  const look = ecfToLookAngles(geodetic(site), eciToEcf(orbit(utcMs), siderealRad(utcMs)));
  return {
    azDeg: wrap360(look.azimuth * DEG_PER_RAD),
    elDeg: look.elevation * DEG_PER_RAD,
    rangeKm: look.rangeSat,
  };
}

/** The time at which `test` changes, between two times at which it differs. */
export function bisectMs(test: (utcMs: number) => boolean, fromMs: number, toMs: number): number {
  const first = test(fromMs);
  while (Math.abs(toMs - fromMs) > 1) {
    const middleMs = (fromMs + toMs) / 2;
    if (test(middleMs) === first) fromMs = middleMs;
    else toMs = middleMs;
  }
  return toMs;
}
