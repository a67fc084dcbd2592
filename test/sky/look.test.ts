import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { separationDeg } from '../../src/core/angles.js';
import { createTarget } from '../../src/sky/create-target.js';
import { geoLook, polarisationSkewDeg } from '../../src/sky/geo.js';
import { astronomy } from '../../src/sky/libraries.js';
import { meanElementsTarget } from '../../src/sky/mean-elements.js';
import { refractionDeg } from '../../src/sky/refraction.js';
import { DAY_MS, parseUtc, utcFrom } from '../../src/sky/time.js';
import { EPOCH_MS, LEO, reference, SITE, siteOf, targetFrom } from './orbits.js';

function expectDirection(look, wanted) {
  expect(Math.abs(look.azDeg - wanted.azDeg)).toBeLessThan(0.001);
  expect(Math.abs(look.elDeg - wanted.elDeg)).toBeLessThan(0.001);
}

describe('against Skyfield and PyEphem', () => {
  it.each(reference.satellites)('$name', ({ tle, views }) => {
    for (const { site, looks } of views) {
      for (const wanted of looks) {
        const look = targetFrom(tle.join('\n'), siteOf(site)).lookAt(Date.parse(wanted.at));
        expectDirection(look, wanted);
        expect(look.rangeKm).toBeCloseTo(wanted.rangeKm, 2);
        expect(look.rangeRateKmS).toBeCloseTo(wanted.rangeRateKmS, 5);
      }
    }
  });

  it.each(reference.geo)('$longitudeDeg° E from $site', (wanted) => {
    expectDirection(geoLook(siteOf(wanted.site), wanted.longitudeDeg), wanted);
  });

  it.each(reference.bodies)('the $body from $site', (wanted) => {
    const target = createTarget('body', { body: wanted.body }, siteOf(wanted.site), '.');
    expectDirection(target.lookAt(Date.parse(wanted.at)), wanted);
  });
});

it("puts a star where the astronomy library's own route does", () => {
  const { Body, DefineStar, Equator, Horizon, Observer } = astronomy();
  const [date, observer] = [new Date(EPOCH_MS + 1e6), new Observer(48.73, 21.25, 250)];
  DefineStar(Body.Star1, 350.85 / 15, 58.815, 1000);
  const { ra, dec } = Equator(Body.Star1, date, observer, true, true);
  const { azimuth, altitude } = Horizon(date, observer, ra, dec);
  const look = createTarget('cas-a', { raDeg: 350.85, decDeg: 58.815 }, SITE, '.').lookAt(+date);
  expect(separationDeg(look, { azDeg: azimuth, elDeg: altitude })).toBeLessThan(0.0002);
});

it.each([
  [{}, /one of: geoLongitudeDeg/],
  [{ azDeg: 1 }, /azDeg needs elDeg/],
  [{ sat: 5 }, /sat needs elements/],
  [{ body: 'sun', geoLongitudeDeg: 0 }, /do not go together/],
])('refuses the target %j', (spec, message) => {
  expect(() => createTarget('x', spec, SITE, '.')).toThrow(message);
});

describe('refraction', () => {
  it.each([0, 1, 2, 5, 10])('follows ITU-R P.834 at %d°', (elDeg) => {
    const wantedDeg = 1 / (1.728 + 0.5411 * elDeg + 0.03723 * elDeg ** 2);
    expect(Math.abs(refractionDeg(elDeg) - wantedDeg)).toBeLessThan(0.011);
  });

  it('is continuous and monotonic from nadir to zenith', () => {
    const drops = Array.from({ length: 18_000 }, (_, step) => step / 100 - 90).map(
      (elDeg) => refractionDeg(elDeg) - refractionDeg(elDeg + 0.01),
    );
    expect(Math.min(...drops)).toBeGreaterThanOrEqual(0);
    expect(Math.max(...drops)).toBeLessThan(0.002);
    expect(refractionDeg(90)).toBe(0);
  });
});

it("gives the installers' skew: clockwise for a satellite to the west of a northern site", () => {
  const eastDeg = fc.integer({ min: -60, max: 60 });
  const latitude = fc.integer({ min: -60, max: 60 }).filter((deg) => Math.abs(deg) > 15);
  fc.assert(
    fc.property(latitude, eastDeg, (latitudeDeg, longitudeDeg) => {
      const site = siteOf([latitudeDeg, 0, 0]);
      const rad = Math.PI / 180;
      const wantedDeg =
        Math.atan(Math.sin(-longitudeDeg * rad) / Math.tan(latitudeDeg * rad)) / rad;
      const skewDeg = polarisationSkewDeg(site, geoLook(site, longitudeDeg));
      expect(Math.abs(skewDeg - wantedDeg)).toBeLessThan(0.5);
    }),
  );
});

describe('the age of elements', () => {
  it('never brings a decayed orbit back', () => {
    const target = meanElementsTarget('debris', SITE, { ...LEO, bstar: 0.01 });
    const known = Array.from(
      { length: 3000 },
      (_, day) => !!target.lookAt(EPOCH_MS + day * DAY_MS),
    );
    expect(known.indexOf(false)).toBeGreaterThan(10);
    expect(known.lastIndexOf(true)).toBe(known.indexOf(false) - 1);
    expect(target.whyUnknown(EPOCH_MS + 3000 * DAY_MS)).toMatch(/3000.0 days after.*decayed/);
  });

  it('counts before the epoch as after it', () => {
    const target = meanElementsTarget('sat', SITE, LEO);
    const healths = [-15, 6, 8, 15].map(
      (days) => target.elementsAt(EPOCH_MS + days * DAY_MS).health,
    );
    expect(healths).toEqual(['stale', 'fresh', 'old', 'stale']);
  });
});

describe('times', () => {
  it.each([
    '2026-12-21T00:00:00Z',
    '2026-12-21',
    '2026-355T00:00:00.000000',
    '2026-12-21 01:00+01:00',
    '2026/12/20 18:30:00 -0530',
  ])('reads %s', (text) => expect(parseUtc(text)).toBe(EPOCH_MS));

  it.each(['2026-02-30', '2026-366T00:00', '01/02/2026', '2026-12-21T24:00', '1900-01-01', ''])(
    'refuses "%s"',
    (text) => expect(parseUtc(text)).toBeNull(),
  );

  it('knows the leap seconds', () => {
    const behindS = (system, utcMs) => (utcMs - utcFrom(system, utcMs)) / 1000;
    expect(['TAI', 'GPS', 'TT', 'UTC'].map((name) => behindS(name, EPOCH_MS))).toEqual([
      37, 18, 69.184, 0,
    ]);
    expect(behindS('TAI', Date.UTC(2010, 0))).toBe(34);
  });
});
