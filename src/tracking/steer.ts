import { wrap180, type Direction } from '../core/angles.js';
import type { Demand } from '../mount/types.js';

/** Rates come from the difference between now and this much later. */
export const RATE_SPAN_MS = 50;

export function demandBetween(now: Direction, soon: Direction, precise: boolean): Demand {
  return {
    azDeg: now.azDeg,
    elDeg: now.elDeg,
    azRateDegS: (wrap180(soon.azDeg - now.azDeg) * 1000) / RATE_SPAN_MS,
    elRateDegS: ((soon.elDeg - now.elDeg) * 1000) / RATE_SPAN_MS,
    precise,
  };
}
