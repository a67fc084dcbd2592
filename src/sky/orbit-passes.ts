import { clamp, RAD_PER_DEG } from '../core/angles.js';
import {
  dot,
  EARTH_RATE_RAD_S,
  lengthOf,
  minus,
  type Observer,
  temeToEarthFixed,
} from './earth.js';
import { type MeanElements, Sgp4Orbit } from './mean-elements.js';
import { missingSample, type Sample, searchPasses } from './pass-search.js';
import type { Pass } from './target.js';
import { HOUR_MS, MINUTE_MS } from './time.js';

const GRAVITY_KM3_S2 = 398_600.8;
/** Covers what perturbations add to the height and speed of a Keplerian orbit. */
const MARGIN = 1.01;
/** The most that the vertical leans from the line to the Earth's centre, and a plane wobbles. */
const LEAN_RAD = 0.2 * RAD_PER_DEG;
const FASTEST_PRECESSION_RAD_S = 2.5e-6;
const STEP_RAD = 30 * RAD_PER_DEG;
const LONGEST_SKIP_MS = 6 * HOUR_MS;

/**
 * The same passes as `findPasses`, from far fewer positions. A satellite is in view only within
 * some angle of the site, seen from the Earth's centre. It cannot close that angle faster than it
 * moves at perigee, nor before the Earth has turned the site near enough to the orbit's plane.
 */
export function findOrbitPasses(
  elements: MeanElements,
  observer: Observer,
  fromUtcMs: number,
  toUtcMs: number,
  minElDeg: number,
): Pass[] {
  const orbit = new Sgp4Orbit(elements);
  const { position: site, up } = observer;
  const siteKm = lengthOf(site);
  const siteRateRadS = (EARTH_RATE_RAD_S * Math.hypot(site.x, site.y)) / siteKm;
  const lowestRad = minElDeg * RAD_PER_DEG - LEAN_RAD;
  const grazeKm = siteKm * Math.cos(lowestRad);

  const sampleAt = (utcMs: number): Sample => {
    const state = orbit.stateAt(utcMs);
    if (!state) return missingSample(utcMs, 5 * MINUTE_MS);
    const { position, velocity } = temeToEarthFixed(state, utcMs);
    const line = minus(position, site);
    const rangeKm = lengthOf(line);
    const sine = dot(line, up) / rangeKm;
    const sinePerMs = (dot(velocity, up) - (sine * dot(line, velocity)) / rangeKm) / rangeKm / 1000;

    // The angular momentum, along the Earth's axes.
    const { x, y, z } = position;
    const vx = velocity.x - EARTH_RATE_RAD_S * y;
    const vy = velocity.y + EARTH_RATE_RAD_S * x;
    const pole = { x: y * velocity.z - z * vy, y: z * vx - x * velocity.z, z: x * vy - y * vx };
    const momentum = lengthOf(pole);
    const radiusKm = lengthOf(position);
    const semiLatusKm = (momentum * momentum) / GRAVITY_KM3_S2;
    const eCos = semiLatusKm / radiusKm - 1;
    const eSin = (momentum * dot(position, velocity)) / (GRAVITY_KM3_S2 * radiusKm);
    const eccentricity = Math.sqrt(eCos * eCos + eSin * eSin);
    const perigeeKm = semiLatusKm / (1 + eccentricity);
    const perApogeeKm = Math.max(0, 1 - eccentricity) / (semiLatusKm * MARGIN);
    const closingRadS = (MARGIN * momentum) / (perigeeKm * perigeeKm) + siteRateRadS;

    const viewRad = Math.acos(Math.min(1, grazeKm * perApogeeKm)) - lowestRad;
    const awayRad = Math.acos(clamp(dot(position, site) / (radiusKm * siteKm), -1, 1));
    const asideRad = Math.asin(Math.min(1, Math.abs(dot(pole, site)) / (momentum * siteKm)));
    const hiddenS = Math.max(
      (awayRad - viewRad) / closingRadS,
      (asideRad - viewRad - LEAN_RAD) / (siteRateRadS + FASTEST_PRECESSION_RAD_S),
    );
    const stepMs = clamp((1000 * STEP_RAD) / closingRadS, MINUTE_MS, HOUR_MS);
    return { utcMs, sine, sinePerMs, stepMs, hiddenMs: Math.min(1000 * hiddenS, LONGEST_SKIP_MS) };
  };
  return searchPasses(sampleAt, fromUtcMs, toUtcMs, minElDeg);
}
