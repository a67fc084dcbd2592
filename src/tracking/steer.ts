import type { Direction } from '../core/angles.js';
import type { Demand } from '../mount/types.js';

export function demandBetween(now: Direction, soon: Direction, precise: boolean): Demand {
  return { azDeg: now.azDeg, elDeg: now.elDeg, soon, precise };
}
