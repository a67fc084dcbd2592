/** In beamwidths. Through the sidelobes, a strong beacon is heard from twice as far. */
const LEAST_REACH = 1.5;
const DEVIATIONS = 3;
/** One search in this many covers the whole box, in case the dish or the target has jumped. */
const WHOLE_EVERY = 4;

/**
 * How far to search for a beacon that was held, after `failed` searches. It most often comes back
 * where it was, and a beam that is far out does not hear that. A pass cannot spare that time at first.
 */
export function searchReach(box: number, sigma: number, failed: number, inPass: boolean): number {
  const isWhole = failed % WHOLE_EVERY === (inPass ? 1 : 0);
  return isWhole ? box : Math.min(box, Math.max(LEAST_REACH, DEVIATIONS * sigma));
}
