export { Catalogue } from './catalogue.js';
export { createTarget } from './create-target.js';
export { geoLook, polarisationSkewDeg } from './geo.js';
export { orbitTarget } from './orbit-data.js';
export { findPasses, nextPass } from './passes.js';
export { refractionDeg } from './refraction.js';
export { findSunOutages, outageRadiusDeg, type SunOutage } from './sun-outages.js';
export type { TargetSpec } from './target-spec.js';
export type { Look, Pass, Site, Target } from './target.js';
