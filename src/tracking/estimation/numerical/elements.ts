import { DEG_PER_RAD, RAD_PER_DEG, wrap180 } from '../../../core/angles.js';
import { AT_REST, dot, EARTH_RATE_RAD_S, lengthOf, plusScaled } from '../../../sky/earth.js';
import { siderealAngleRad, type State, type Vector } from '../../../sky/earth.js';

export const EARTH_GM_KM3_S2 = 398_600.4418;
const DAY_S = 86_400;

/**
 * Osculating equinoctial elements, which stay regular for a round orbit over the equator. All are
 * scaled to degrees, so that each is about the size of the motion that it makes on the sky.
 */
export type Elements = readonly [
  meanLongitudeEastDeg: number,
  driftDegDay: number,
  eccentricityXDeg: number,
  eccentricityYDeg: number,
  inclinationXDeg: number,
  inclinationYDeg: number,
];

export function mapElements(
  elements: Elements,
  change: (value: number, index: number) => number,
): Elements {
  return elements.map(change) as unknown as Elements;
}

const cross = (a: Vector, b: Vector): Vector => ({
  x: a.y * b.z - a.z * b.y,
  y: a.z * b.x - a.x * b.z,
  z: a.x * b.y - a.y * b.x,
});

/** Two unit vectors in the orbit's plane. Longitudes count from `f` toward `g`. */
function planeOf(p: number, q: number): { f: Vector; g: Vector } {
  const scale = 1 / (1 + p * p + q * q);
  return {
    f: { x: (1 - p * p + q * q) * scale, y: 2 * p * q * scale, z: -2 * p * scale },
    g: { x: 2 * p * q * scale, y: (1 + p * p - q * q) * scale, z: 2 * q * scale },
  };
}

/** In SGP4's frame, which over some weeks is as good as inertial. */
export function stateOf(elements: Elements, utcMs: number): State {
  const meanRad = elements[0] * RAD_PER_DEG + siderealAngleRad(utcMs);
  const rateRadS = EARTH_RATE_RAD_S + (elements[1] * RAD_PER_DEG) / DAY_S;
  const k = elements[2] * RAD_PER_DEG;
  const h = elements[3] * RAD_PER_DEG;
  const { f, g } = planeOf((elements[5] * RAD_PER_DEG) / 2, (elements[4] * RAD_PER_DEG) / 2);
  const axisKm = Math.cbrt(EARTH_GM_KM3_S2 / rateRadS ** 2);
  // Kepler's equation. Two of Newton's steps are exact for the eccentricities that are accepted.
  let eccentricRad = meanRad;
  for (let step = 0; step < 2; step++) {
    const c = Math.cos(eccentricRad);
    const s = Math.sin(eccentricRad);
    eccentricRad -= (eccentricRad + h * c - k * s - meanRad) / (1 - h * s - k * c);
  }
  const cos = Math.cos(eccentricRad);
  const sin = Math.sin(eccentricRad);
  const beta = 1 / (1 + Math.sqrt(1 - h * h - k * k));
  const speedKmS = (rateRadS * axisKm) / (1 - k * cos - h * sin);
  const inPlane = (alongF: number, alongG: number): Vector =>
    plusScaled(plusScaled(AT_REST, f, alongF), g, alongG);
  return {
    position: inPlane(
      axisKm * ((1 - h * h * beta) * cos + h * k * beta * sin - k),
      axisKm * ((1 - k * k * beta) * sin + h * k * beta * cos - h),
    ),
    velocity: inPlane(
      speedKmS * (h * k * beta * cos - (1 - h * h * beta) * sin),
      speedKmS * ((1 - k * k * beta) * cos - h * k * beta * sin),
    ),
  };
}

/** The inverse of {@link stateOf}. The longitude is on the turn nearest to `nearDeg`. */
export function elementsOf({ position, velocity }: State, utcMs: number, nearDeg = 0): Elements {
  const radiusKm = lengthOf(position);
  const axisKm = 1 / (2 / radiusKm - dot(velocity, velocity) / EARTH_GM_KM3_S2);
  const momentum = cross(position, velocity);
  const p = momentum.x / (lengthOf(momentum) + momentum.z);
  const q = -momentum.y / (lengthOf(momentum) + momentum.z);
  const { f, g } = planeOf(p, q);
  const perigee = plusScaled(cross(velocity, momentum), position, -EARTH_GM_KM3_S2 / radiusKm);
  const k = dot(perigee, f) / EARTH_GM_KM3_S2;
  const h = dot(perigee, g) / EARTH_GM_KM3_S2;
  const roundness = Math.sqrt(1 - h * h - k * k);
  const beta = 1 / (1 + roundness);
  const x = dot(position, f) / (axisKm * roundness);
  const y = dot(position, g) / (axisKm * roundness);
  const sin = h + (1 - h * h * beta) * y - h * k * beta * x;
  const cos = k + (1 - k * k * beta) * x - h * k * beta * y;
  const meanRad = Math.atan2(sin, cos) + h * cos - k * sin;
  return [
    nearDeg + wrap180((meanRad - siderealAngleRad(utcMs)) * DEG_PER_RAD - nearDeg),
    (Math.sqrt(EARTH_GM_KM3_S2 / axisKm ** 3) - EARTH_RATE_RAD_S) * DAY_S * DEG_PER_RAD,
    k * DEG_PER_RAD,
    h * DEG_PER_RAD,
    2 * q * DEG_PER_RAD,
    2 * p * DEG_PER_RAD,
  ];
}

/** False for an orbit that drifts, swings or leans too far for this model, and for NaN. */
export function isGeosynchronous([longitude, drift, ex, ey, ix, iy]: Elements): boolean {
  const isRound = Math.hypot(ex, ey) < 3;
  return Number.isFinite(longitude) && Math.abs(drift) < 20 && isRound && Math.hypot(ix, iy) < 30;
}
