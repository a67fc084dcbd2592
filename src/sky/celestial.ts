import type { Body } from './bodies.js';
import { AT_REST, fromSpherical, minus, Observer, plusScaled, type Vector } from './earth.js';
import { heldFor, rotationToTeme } from './frames.js';
import { astronomy } from './libraries.js';
import { type Site, type Target, timelessTarget } from './target.js';
import { HOUR_MS, MINUTE_MS } from './time.js';

/** The Moon's path is straight to a few metres over this time. */
const CHORD_MS = MINUTE_MS;
/** Far enough for no parallax. */
const STAR_RANGE_KM = 1e13;

export const nameOf = (body: Body): Capitalize<Body> =>
  (body.charAt(0).toUpperCase() + body.slice(1)) as Capitalize<Body>;

function apparentPosition(body: Body, utcMs: number): Vector {
  const { Body, GeoVector, KM_PER_AU } = astronomy();
  const au = GeoVector(Body[nameOf(body)], new Date(utcMs), true);
  return rotationToTeme('j2000', utcMs)(plusScaled(AT_REST, au, KM_PER_AU));
}

export function bodyTarget(name: string, site: Site, body: Body): Target {
  const observer = new Observer(site);
  const chordAt = heldFor(CHORD_MS, (startUtcMs) => {
    const start = apparentPosition(body, startUtcMs);
    const chord = minus(apparentPosition(body, startUtcMs + CHORD_MS), start);
    return { startUtcMs, start, velocity: plusScaled(AT_REST, chord, 1000 / CHORD_MS) };
  });
  return timelessTarget(name, 'celestial', (utcMs) => {
    const { startUtcMs, start, velocity } = chordAt(utcMs);
    const position = plusScaled(start, velocity, (utcMs - startUtcMs) / 1000);
    return observer.lookTeme({ position, velocity }, utcMs);
  });
}

/** A J2000 right ascension and declination, with precession, nutation and aberration. */
export function starTarget(name: string, site: Site, raDeg: number, decDeg: number): Target {
  const observer = new Observer(site);
  const mean = fromSpherical(raDeg, decDeg, STAR_RANGE_KM);
  const stateAt = heldFor(HOUR_MS, (utcMs) => {
    const { BaryState, Body, C_AUDAY } = astronomy();
    const { vx, vy, vz } = BaryState(Body.Earth, new Date(utcMs));
    const apparent = plusScaled(mean, { x: vx, y: vy, z: vz }, STAR_RANGE_KM / C_AUDAY);
    return { position: rotationToTeme('j2000', utcMs)(apparent), velocity: AT_REST };
  });
  return timelessTarget(name, 'celestial', (utcMs) => {
    const { azDeg, elDeg } = observer.lookTeme(stateAt(utcMs), utcMs);
    return { azDeg, elDeg, rangeKm: null, rangeRateKmS: null };
  });
}
