import { describe, expect, it } from 'vitest';
import { separationDeg } from '../../src/core/angles.js';
import { Random } from '../../src/core/random.js';
import { Catalogue } from '../../src/sky/catalogue.js';
import { bodyTarget } from '../../src/sky/celestial.js';
import { Observer } from '../../src/sky/earth.js';
import { geoTarget } from '../../src/sky/geo.js';
import { meanElementsTarget } from '../../src/sky/mean-elements.js';
import { findOrbitPasses } from '../../src/sky/orbit-passes.js';
import { findPasses, nextPass } from '../../src/sky/passes.js';
import { findSunOutages } from '../../src/sky/sun-outages.js';
import { DAY_MS, HOUR_MS } from '../../src/sky/time.js';
import { EPOCH_MS, LEO, randomLowOrbit, reference, SITE, siteOf } from './orbits.js';

const END_MS = EPOCH_MS + DAY_MS;
const GEO = { ...LEO, meanMotionRevDay: 1.00273, inclinationDeg: 3, bstar: 0 };

describe.each([
  [
    'any target',
    (elements, site, minElDeg) =>
      findPasses(meanElementsTarget('sat', site, elements), EPOCH_MS, END_MS, minElDeg),
  ],
  [
    'mean elements',
    (elements, site, minElDeg) =>
      findOrbitPasses(elements, new Observer(site), EPOCH_MS, END_MS, minElDeg),
  ],
])('the search for %s', (_, search) => {
  it('agrees with Skyfield', () => {
    const views = reference.satellites.flatMap(({ tle, views }) =>
      views.filter(({ passes }) => passes).map((view) => ({ tle, ...view })),
    );
    expect(views).not.toHaveLength(0);
    for (const { tle, site, passes } of views) {
      const { data } = new Catalogue(tle.join('\n'), 'file').select();
      const found = search(data, siteOf(site), 0).filter((p) => p.aosUtcMs && p.losUtcMs < END_MS);
      expect(found).toHaveLength(passes.length);
      passes.forEach(({ aos, los, maxElDeg }, index) => {
        expect(Math.abs(found[index].aosUtcMs - Date.parse(aos))).toBeLessThan(50);
        expect(Math.abs(found[index].losUtcMs - Date.parse(los))).toBeLessThan(50);
        expect(found[index].maxElDeg).toBeCloseTo(maxElDeg, 2);
      });
    }
  });

  it('agrees with a look every 30 s, for any orbit, site and limit', () => {
    const random = new Random(7);
    for (let round = 0; round < 60; round++) {
      const high = [{}, { meanMotionRevDay: 2.2, eccentricity: random.between(0, 0.7) }, GEO];
      const elements = {
        ...randomLowOrbit(random),
        inclinationDeg: random.between(0, 150),
        ...high[round % 3],
      };
      const site = siteOf([random.between(-90, 90), random.between(-180, 180), 1000]);
      const minElDeg = random.between(-10, 40);
      const passes = search(elements, site, minElDeg);
      const target = meanElementsTarget('sat', site, elements);
      const wrong = [];
      for (let utcMs = EPOCH_MS; utcMs < END_MS; utcMs += 30_000) {
        const { elDeg } = target.lookAt(utcMs);
        const pass = passes.find((p) => p.aosUtcMs <= utcMs && utcMs <= (p.losUtcMs ?? END_MS));
        if (elDeg >= minElDeg !== !!pass || elDeg > pass?.maxElDeg + 0.001) wrong.push(utcMs);
      }
      expect(wrong, JSON.stringify({ elements, site, minElDeg })).toEqual([]);
    }
  });

  it('finds a pass of a few seconds', () => {
    for (const { maxElDeg, maxElUtcMs } of search(LEO, SITE, 0)) {
      const graze = search(LEO, SITE, maxElDeg - 0.001).find(
        (pass) => Math.abs(pass.maxElUtcMs - maxElUtcMs) < 1000,
      );
      expect(graze.losUtcMs - graze.aosUtcMs).toBeLessThan(10_000);
    }
  });

  it('answers for a geosynchronous object that is always up, never up, or nods', () => {
    const over = { ...GEO, ascendingNodeDeg: 20 };
    const [always, ...others] = search(over, SITE, 0);
    expect([always.aosUtcMs, always.losUtcMs, others]).toEqual([null, null, []]);
    expect(search({ ...GEO, ascendingNodeDeg: 200 }, SITE, 0)).toEqual([]);
    const nods = search(over, siteOf([81.3, 21.25, 0]), 0).filter(({ aosUtcMs }) => aosUtcMs);
    expect(nods).toHaveLength(1);
    expect((nods[0].losUtcMs - nods[0].aosUtcMs) / HOUR_MS).toBeCloseTo(12, -0.5);
  });
});

it('gives the pass under way as the next', () => {
  const target = meanElementsTarget('sat', SITE, LEO);
  const first = nextPass(target, EPOCH_MS, 0);
  const present = nextPass(target, first.aosUtcMs + 1000, 0);
  expect(present.aosUtcMs).toBeNull();
  expect(Math.abs(present.losUtcMs - first.losUtcMs)).toBeLessThan(10);
  expect(nextPass(geoTarget('far', SITE, 200), EPOCH_MS, 0)).toBeNull();
});

it('finds the Sun outages of both seasons, from edge to edge', () => {
  const target = geoTarget('astra', SITE, 19.2);
  const sun = bodyTarget('sun', SITE, 'sun');
  const offAxisDeg = (utcMs) => separationDeg(sun.lookAt(utcMs), target.lookAt(utcMs));
  const outages = findSunOutages(target, SITE, 0.65, EPOCH_MS, EPOCH_MS + 365 * DAY_MS);
  expect(outages.map(({ peakUtcMs }) => new Date(peakUtcMs).toISOString().slice(5, 10))).toEqual([
    ...['03-01', '03-02', '03-03'],
    ...['10-10', '10-11', '10-12', '10-13'],
  ]);
  for (const { startUtcMs, peakUtcMs, endUtcMs, minSeparationDeg } of outages) {
    expect(offAxisDeg(startUtcMs)).toBeCloseTo(0.65, 3);
    expect(offAxisDeg(endUtcMs)).toBeCloseTo(0.65, 3);
    expect(offAxisDeg(peakUtcMs)).toBeCloseTo(minSeparationDeg, 3);
  }
});
