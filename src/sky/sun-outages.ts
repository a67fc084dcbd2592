import { cosDeg, separationDeg } from '../core/angles.js';
import { bodyTarget } from './celestial.js';
import { missingSample, searchPasses } from './pass-search.js';
import type { Site, Target } from './target.js';
import { HOUR_MS } from './time.js';

/** The Sun is a little wider at microwaves than its visible 0.53°. */
const RADIO_SUN_DIAMETER_DEG = 0.56;
const SLOPE_MS = 10;

export interface SunOutage {
  readonly startUtcMs: number;
  readonly peakUtcMs: number;
  readonly endUtcMs: number;
  readonly minSeparationDeg: number;
}

/** The Sun's disc touches the half-power beam when its centre is this near the axis. */
export const outageRadiusDeg = (beamwidthDeg: number): number =>
  (beamwidthDeg + RADIO_SUN_DIAMETER_DEG) / 2;

/** The whole of each time that the Sun is within `radiusDeg` of a slow target, in this span. */
export function findSunOutages(
  target: Target,
  site: Site,
  radiusDeg: number,
  fromUtcMs: number,
  toUtcMs: number,
): SunOutage[] {
  const sun = bodyTarget('Sun', site, 'sun');
  const nearness = (utcMs: number): number | null => {
    const look = target.lookAt(utcMs);
    const sunLook = sun.lookAt(utcMs);
    return look && sunLook && cosDeg(separationDeg(look, sunLook));
  };
  // An outage is a pass of the Sun over a horizon whose zenith is the target.
  const passes = searchPasses(
    (utcMs) => {
      const sine = nearness(utcMs);
      if (sine === null) return missingSample(utcMs, HOUR_MS);
      const sinePerMs = ((nearness(utcMs + SLOPE_MS) ?? sine) - sine) / SLOPE_MS;
      return { utcMs, sine, sinePerMs, stepMs: 4 * HOUR_MS, hiddenMs: 0 };
    },
    fromUtcMs - 12 * HOUR_MS,
    toUtcMs,
    90 - radiusDeg,
  );
  return passes.flatMap(({ aosUtcMs, losUtcMs, maxElUtcMs, maxElDeg }) =>
    aosUtcMs === null || losUtcMs === null || losUtcMs < fromUtcMs
      ? []
      : {
          startUtcMs: aosUtcMs,
          peakUtcMs: maxElUtcMs,
          endUtcMs: losUtcMs,
          minSeparationDeg: 90 - maxElDeg,
        },
  );
}
