import { cosDeg, sinDeg } from '../../../core/angles.js';
import { AT_REST, EARTH_RADIUS_KM, fromSpherical, lengthOf, minus } from '../../../sky/earth.js';
import { plusScaled, siderealAngleRad, type Vector } from '../../../sky/earth.js';
import { DAY_MS } from '../../../sky/time.js';
import { EARTH_GM_KM3_S2 } from './elements.js';

const SUN_GM_KM3_S2 = 1.32712440018e11;
const MOON_GM_KM3_S2 = 4902.8;
const J2 = 1.0826267e-3;
const J2000_UTC_MS = Date.UTC(2000, 0, 1, 12);
const OBLIQUITY_DEG = 23.436;
/** Sunlight on 0.025 m² a kilogram, as is usual. Angles from one site hardly show the true figure. */
const SUNLIGHT_KM_S2 = 1.14e-10;

/** J22, J31 and J33, which pull a satellite along the arc. `legendre` is taken at the equator. */
const TESSERALS = [
  { degree: 2, order: 2, legendre: 3, c: 1.5745e-6, s: -9.039e-7 },
  { degree: 3, order: 1, legendre: -1.5, c: 2.1926e-6, s: 2.684e-7 },
  { degree: 3, order: 3, legendre: 15, c: 1.0055e-7, s: 1.9722e-7 },
];

/** What the forces depend on at one time, apart from where the satellite is. */
export interface Surroundings {
  readonly sun: Vector;
  readonly moon: Vector;
  readonly siderealRad: number;
}

function fromEcliptic(longitudeDeg: number, latitudeDeg: number, rangeKm: number): Vector {
  const { x, y, z } = fromSpherical(longitudeDeg, latitudeDeg, rangeKm);
  const cos = cosDeg(OBLIQUITY_DEG);
  const sin = sinDeg(OBLIQUITY_DEG);
  return { x, y: y * cos - z * sin, z: y * sin + z * cos };
}

/**
 * The largest terms of the Sun's and the Moon's motion, good to half a degree. That is ample for
 * their pull, and loading the astronomy library would hold up a control tick.
 */
export function surroundingsAt(utcMs: number): Surroundings {
  const days = (utcMs - J2000_UTC_MS) / DAY_MS;
  const sunAnomalyDeg = 357.529 + 0.98560028 * days;
  const anomalyDeg = 134.963 + 13.06499295 * days;
  const twiceElongationDeg = 2 * (297.85 + 12.19074912 * days);
  const evectionDeg = twiceElongationDeg - anomalyDeg;
  const fromNodeDeg = 93.272 + 13.22935024 * days;
  const aheadDeg =
    6.289 * sinDeg(anomalyDeg) +
    1.274 * sinDeg(evectionDeg) +
    0.658 * sinDeg(twiceElongationDeg) +
    0.214 * sinDeg(2 * anomalyDeg) -
    0.186 * sinDeg(sunAnomalyDeg);
  const nearerKm =
    20_905 * cosDeg(anomalyDeg) + 3699 * cosDeg(evectionDeg) + 2956 * cosDeg(twiceElongationDeg);
  return {
    sun: fromEcliptic(
      280.46 + 0.98564736 * days + 1.915 * sinDeg(sunAnomalyDeg),
      0,
      1.49598e8 * (1 - 0.01671 * cosDeg(sunAnomalyDeg)),
    ),
    moon: fromEcliptic(
      218.316 + 13.17639648 * days + aheadDeg,
      5.145 * sinDeg(fromNodeDeg + aheadDeg) + 0.146 * sinDeg(twiceElongationDeg - fromNodeDeg),
      385_001 - nearerKm,
    ),
    siderealRad: siderealAngleRad(utcMs),
  };
}

function earthPull(position: Vector, siderealRad: number): Vector {
  const { x, y, z } = position;
  const radiusKm = lengthOf(position);
  const nearness = EARTH_RADIUS_KM / radiusKm;
  const bulge = 1.5 * J2 * nearness * nearness;
  const longitudeRad = Math.atan2(y, x) - siderealRad;
  // Each share is of the central pull.
  let inward = 1 + bulge * (1 - 5 * (z / radiusKm) ** 2);
  let eastward = 0;
  for (const { degree, order, legendre, c, s } of TESSERALS) {
    const size = legendre * nearness ** degree;
    const cos = Math.cos(order * longitudeRad);
    const sin = Math.sin(order * longitudeRad);
    inward += (degree + 1) * size * (c * cos + s * sin);
    eastward += order * size * (s * cos - c * sin);
  }
  const scale = EARTH_GM_KM3_S2 / radiusKm ** 3;
  return {
    x: scale * (-inward * x - eastward * y),
    y: scale * (-inward * y + eastward * x),
    z: scale * -(inward + 2 * bulge) * z,
  };
}

/** A body's pull on the satellite, less its pull on the Earth. */
function tide(position: Vector, body: Vector, gmKm3S2: number): Vector {
  const toBody = minus(body, position);
  const onSatellite = plusScaled(AT_REST, toBody, gmKm3S2 / lengthOf(toBody) ** 3);
  return plusScaled(onSatellite, body, -gmKm3S2 / lengthOf(body) ** 3);
}

/** In km/s², near the geostationary arc. */
export function accelerationAt(position: Vector, { sun, moon, siderealRad }: Surroundings): Vector {
  const tides = plusScaled(
    tide(position, sun, SUN_GM_KM3_S2),
    tide(position, moon, MOON_GM_KM3_S2),
    1,
  );
  const gravity = plusScaled(earthPull(position, siderealRad), tides, 1);
  return plusScaled(gravity, sun, -SUNLIGHT_KM_S2 / lengthOf(sun));
}
