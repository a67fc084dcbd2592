import { readFileSync } from 'node:fs';
import { Catalogue } from '../../src/sky/catalogue.js';
import { formatTle } from '../../src/sky/formats/tle.js';
import { orbitTarget } from '../../src/sky/orbit-data.js';

export const reference = JSON.parse(
  readFileSync(new URL('../fixtures/sky.json', import.meta.url), 'utf8'),
);

export const siteOf = ([latitudeDeg, longitudeDeg, altitudeM]) => ({
  latitudeDeg,
  longitudeDeg,
  altitudeM,
});

export const SITE = siteOf([48.73, 21.25, 250]);
export const EPOCH_MS = Date.UTC(2026, 11, 21);

export const LEO = {
  epochUtcMs: EPOCH_MS,
  meanMotionRevDay: 15.5,
  eccentricity: 0.0006,
  inclinationDeg: 51.64,
  ascendingNodeDeg: 200,
  argumentOfPerigeeDeg: 80,
  meanAnomalyDeg: 12,
  bstar: 0.00025,
};

export const tleOf = (sat, name, changes = {}) =>
  `${[...(name ? [name] : []), ...formatTle(sat, { ...LEO, ...changes })].join('\n')}\n`;

export const targetFrom = (text, site = SITE) =>
  orbitTarget('test', site, new Catalogue(text, 'file').select().data);

export function randomLowOrbit(random) {
  return {
    epochUtcMs: EPOCH_MS - random.between(0, 86_400_000),
    meanMotionRevDay: random.between(13, 15.4),
    eccentricity: 0.02 * random.next() ** 3,
    inclinationDeg: random.between(45, 102),
    ascendingNodeDeg: random.between(0, 360),
    argumentOfPerigeeDeg: random.between(0, 360),
    meanAnomalyDeg: random.between(0, 360),
    bstar: random.between(0, 4e-4),
  };
}
