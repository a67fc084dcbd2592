import { type ElevenParameterSet, intelsatTarget } from './intelsat.js';
import { type MeanElements, meanElementsTarget } from './mean-elements.js';
import { type Ephemeris, ephemerisTarget, type PointingTable, tableTarget } from './tabulated.js';
import type { Site, Target } from './target.js';

/** What a file says of one object's motion. Plain data, which can pass between processes. */
export type OrbitData =
  | ({ readonly kind: 'mean-elements' } & MeanElements)
  | ({ readonly kind: 'ephemeris' } & Ephemeris)
  | ({ readonly kind: 'intelsat' } & ElevenParameterSet)
  | ({ readonly kind: 'table' } & PointingTable);

export function orbitTarget(
  name: string,
  site: Site,
  data: OrbitData,
  staleAfterDays?: number,
): Target {
  switch (data.kind) {
    case 'mean-elements':
      return meanElementsTarget(name, site, data, staleAfterDays);
    case 'ephemeris':
      return ephemerisTarget(name, site, data);
    case 'intelsat':
      return intelsatTarget(name, site, data, staleAfterDays);
    case 'table':
      return tableTarget(name, data);
  }
}
