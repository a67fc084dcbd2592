import { type MeanElements, meanElementsTarget } from './mean-elements.js';
import type { Site, Target } from './target.js';

/** What a file says of one object's motion. Plain data, which can pass between processes. */
export type OrbitData = { readonly kind: 'mean-elements' } & MeanElements;

export function orbitTarget(
  name: string,
  site: Site,
  data: OrbitData,
  staleAfterDays?: number,
): Target {
  return meanElementsTarget(name, site, data, staleAfterDays);
}
