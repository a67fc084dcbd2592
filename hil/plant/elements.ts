import { eciToEcf, ecfToLookAngles, geodeticToEcf, gstime, sgp4, twoline2satrec } from 'satellite.js';
import { DEG_PER_RAD, type Direction, RAD_PER_DEG, wrap360 } from '../../src/core/angles.js';
import type { Site } from '../../src/sky/target.js';
import { rotate, type Vector, Z_AXIS } from './vector.js';

export const DAY_MS = 86_400_000;

/** SGP4 mean elements, without drag. */
export interface Elements {
  readonly epochUtcMs: number;
  readonly inclinationDeg: number;
  readonly nodeDeg: number;
  readonly eccentricity: number;
  readonly perigeeDeg: number;
  readonly anomalyDeg: number;
  readonly revsPerDay: number;
}

/** A position in km, in SGP4's inertial frame. */
export type Orbit = (utcMs: number) => Vector;

export interface Sighting extends Direction {
  readonly rangeKm: number | null;
}

function withChecksum(line: string): string {
  const sum = [...line].reduce((total, c) => total + (c === '-' ? 1 : Number(c) || 0), 0);
  return `${line}${sum % 10}`;
}

/** Two lines of a TLE, under a catalogue number from the range kept for analysts. */
export function formatTle(elements: Elements): [string, string] {
  const year = new Date(elements.epochUtcMs).getUTCFullYear();
  const day = 1 + (elements.epochUtcMs - Date.UTC(year, 0, 1)) / DAY_MS;
  const epoch = `${String(year).slice(2)}${day.toFixed(8).padStart(12, '0')}`;
  const angle = (deg: number): string => wrap360(deg).toFixed(4).padStart(8);
  const fields = [
    angle(elements.inclinationDeg),
    angle(elements.nodeDeg),
    elements.eccentricity.toFixed(7).slice(2),
    angle(elements.perigeeDeg),
    angle(elements.anomalyDeg),
    elements.revsPerDay.toFixed(8).padStart(11),
  ];
  return [
    withChecksum(`1 89999U 00001A   ${epoch}  .00000000  00000-0  00000-0 0  999`),
    withChecksum(`2 89999 ${fields.join(' ')}    1`),
  ];
}

export function orbitOf(elements: Elements): Orbit {
  const record = twoline2satrec(...formatTle(elements));
  return (utcMs) => {
    const state = sgp4(record, (utcMs - elements.epochUtcMs) / 60_000);
    if (!state) throw new Error(`the plant's orbit cannot be propagated (SGP4 error ${record.error})`);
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

export function sitePosition(site: Site, utcMs: number): Vector {
  return rotate(geodeticToEcf(geodetic(site)), Z_AXIS, siderealRad(utcMs));
}

/** Geometric: without refraction. */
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
