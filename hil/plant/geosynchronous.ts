import { DEG_PER_RAD, RAD_PER_DEG, wrap360 } from '../../src/core/angles.js';
import type { Random } from '../../src/core/random.js';
import type { MeanElements } from '../../src/sky/mean-elements.js';
import { DAY_MS } from '../../src/sky/time.js';
import { bisectMs, type Orbit, siderealRad } from './orbit.js';
import type { SatelliteSpecOf } from './spec.js';
import { rotate, unit, Z_AXIS } from './vector.js';

type Spec = SatelliteSpecOf<'geosynchronous'>;

/** One turn a sidereal day, less what the Earth's bulge adds in SGP4. */
const REVS_PER_DAY = 1.0027;

export function geosynchronousElements(
  spec: Spec,
  epochUtcMs: number,
  random: Random,
): MeanElements {
  const nodeDeg = random.between(0, 360);
  const perigeeDeg = random.between(0, 360);
  const rightAscensionDeg = siderealRad(epochUtcMs) * DEG_PER_RAD + spec.longitudeDeg;
  return {
    epochUtcMs,
    inclinationDeg: spec.inclinationDeg,
    eccentricity: spec.eccentricity,
    ascendingNodeDeg: nodeDeg,
    argumentOfPerigeeDeg: perigeeDeg,
    meanAnomalyDeg: wrap360(rightAscensionDeg - nodeDeg - perigeeDeg),
    meanMotionRevDay: REVS_PER_DAY,
    bstar: 0,
  };
}

/** The plane turns about the line to the satellite at the burn, so the position does not jump. */
export function withManoeuvre(
  orbit: Orbit,
  burn: NonNullable<Spec['manoeuvre']>,
  startUtcMs: number,
): Orbit {
  const isNorth = (utcMs: number): boolean => orbit(utcMs).z > 0;
  const stepMs = DAY_MS / 24;
  const earliestMs = startUtcMs + burn.afterS * 1000;
  const wasNorth = isNorth(earliestMs);
  let fromMs = earliestMs;
  while (isNorth(fromMs + stepMs) === wasNorth && fromMs < earliestMs + DAY_MS) fromMs += stepMs;
  const burnUtcMs = bisectMs(isNorth, fromMs, fromMs + stepMs);
  const node = unit(orbit(burnUtcMs));
  const tiltRad = (wasNorth ? -1 : 1) * burn.inclinationDeg * RAD_PER_DEG;
  return (utcMs) => {
    if (utcMs <= burnUtcMs) return orbit(utcMs);
    const driftRad = (burn.driftDegDay * RAD_PER_DEG * (utcMs - burnUtcMs)) / DAY_MS;
    return rotate(rotate(orbit(utcMs), node, tiltRad), Z_AXIS, driftRad);
  };
}
