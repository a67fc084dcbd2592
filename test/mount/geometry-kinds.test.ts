import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cosDeg, DEG_PER_RAD, separationDeg, sinDeg, wrap180 } from '../../src/core/angles.js';
import { actuatorCurve } from '../../src/mount/geometry/actuator.js';
import { POINTING_TERMS } from '../../src/mount/pointing-model.js';
import { geoLook } from '../../src/sky/geo.js';
import { geometryOf, siteAt } from './geometries.js';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const direction = fc.record({ azDeg: between(0, 360), elDeg: between(0, 90) });
const model = fc.record(Object.fromEntries(POINTING_TERMS.map((t) => [t, between(-0.5, 0.5)])));
const holds = (...args) => fc.assert(fc.property(...args), { seed: 18, numRuns: 200 });

const HOME = { azDeg: 0, elDeg: 0 };
const FROM_ZERO = { minDeg: 0, maxDeg: 180, offsetDeg: -90 };
const TWO_AXES = [
  ['az-el', {}],
  ['xeyn', { geometry: 'x-y', x: FROM_ZERO, y: FROM_ZERO }],
  ['xsye', { geometry: 'x-y', orientation: 'xsye' }],
  ['hour angle', { geometry: 'hour-angle', hourAngle: { minDeg: -180, maxDeg: 180 } }],
];

describe.each(TWO_AXES)('%s', (_, keys) => {
  it('reaches any direction above the horizon, at any latitude, and comes back to it', () => {
    holds(direction, between(-80, 80), (wanted, latitudeDeg) => {
      const geometry = geometryOf(keys, latitudeDeg);
      const axes = geometry.choose(wanted, HOME);
      expect(geometry.excessDeg(axes)).toBeLessThan(1e-6);
      expect(separationDeg(geometry.directionOf(axes), wanted)).toBeLessThan(1e-5);
    });
  });

  it('comes back under any pointing model, outside the keyhole', () => {
    const geometry = geometryOf(keys);
    holds(direction, model, (wanted, terms) => {
      fc.pre(Math.abs(geometry.frame.fromSky(wanted).elDeg) < 87);
      geometry.model = terms;
      const beam = geometry.directionOf(geometry.solve(wanted, false));
      expect(separationDeg(beam, wanted)).toBeLessThan(1e-4);
    });
  });

  it('has a model for a mount that stands turned by any angle', () => {
    const geometry = geometryOf(keys);
    holds(direction, between(-179, 179), (own, turnDeg) => {
      const { azDeg, elDeg } = geometry.frame.toSky(own);
      const beam = geometry.beamBy(geometry.turnedBy(turnDeg), own);
      expect(separationDeg(beam, { azDeg: azDeg + turnDeg, elDeg })).toBeLessThan(1e-4);
    });
  });
});

it('agrees with the textbook formulas', () => {
  holds(direction, between(-80, 80), ({ azDeg, elDeg }, latitudeDeg) => {
    const [e, n, u] = [cosDeg(elDeg) * sinDeg(azDeg), cosDeg(elDeg) * cosDeg(azDeg), sinDeg(elDeg)];
    const [sin, cos] = [sinDeg(latitudeDeg), cosDeg(latitudeDeg)];
    for (const [keys, firstRad, secondSine] of [
      [{ geometry: 'x-y' }, Math.atan2(e, u), n],
      [{ geometry: 'x-y', orientation: 'xsye' }, Math.atan2(-n, u), e],
      [{ geometry: 'hour-angle' }, Math.atan2(-e, u * cos - n * sin), n * cos + u * sin],
    ]) {
      const axes = geometryOf(keys, latitudeDeg).solve({ azDeg, elDeg }, false);
      expect(sinDeg(axes.elDeg)).toBeCloseTo(secondSine, 9);
      expect(wrap180(axes.azDeg - DEG_PER_RAD * firstRad) * cosDeg(axes.elDeg)).toBeCloseTo(0, 6);
    }
  });
});

it('lists both sides of the pole where the declination axis goes over it', () => {
  const geometry = geometryOf({
    geometry: 'hour-angle',
    hourAngle: { minDeg: -90, maxDeg: 90 },
    declination: { minDeg: -40, maxDeg: 140 },
  });
  const underThePole = { azDeg: 0, elDeg: 20 };
  expect(geometry.solutions(underThePole, HOME)).toHaveLength(2);
  expect(geometry.choose(underThePole, HOME).elDeg).toBeCloseTo(118, 6);
});

it('turns X evenly through the zenith, where azimuth leaps', () => {
  const step = geometryOf({ geometry: 'x-y' }).stepBetween(
    { azDeg: 270, elDeg: 89.98 },
    { azDeg: 90, elDeg: 89.98 },
    false,
  );
  expect(step).toEqual({ azDeg: expect.closeTo(0.04, 6), elDeg: expect.closeTo(0, 6) });
});

it.each([
  [{ geometry: 'x-y', azimuth: { maxDeg: 180 } }, /azimuth.*this antenna is x-y, which takes x, y/],
  [{ x: {} }, /belongs to geometry: x-y/],
  [{ geometry: 'polar', declination: {} }, /belongs to geometry: hour-angle/],
  [{ geometry: 'polar', polar: { declinationDeg: 6.4 } }, /south is negative/],
  [
    { geometry: 'polar', polar: { calibration: [{ longitudeDeg: 170, readingDeg: 0 }] } },
    /below the horizon/,
  ],
])('refuses %j', (keys, message) => {
  expect(() => geometryOf(keys)).toThrow(message);
});

describe('polar', () => {
  it.each([
    [20, 0.46, -2.99],
    [30, 0.62, -4.35],
    [45, 0.7, -6.13],
    [60, 0.59, -7.47],
    [-45, 0.7, 6.13],
  ])('is set as installers do at latitude %d°', (latitudeDeg, axisTiltDeg, declinationDeg) => {
    const usual = geometryOf({ geometry: 'polar' }, latitudeDeg);
    const polar = { axisTiltDeg, declinationDeg };
    const byTable = geometryOf({ geometry: 'polar', polar }, latitudeDeg);
    for (const fromSiteDeg of [-60, -20, 0, 45]) {
      const satellite = geoLook(siteAt(latitudeDeg), 11 + fromSiteDeg);
      expect(Math.abs(usual.solve(satellite).elDeg)).toBeLessThan(0.01);
      // The table is for a round Earth.
      expect(Math.abs(byTable.solve(satellite).elDeg)).toBeLessThan(0.05);
    }
  });

  const jack = fc.record({
    ratio: between(0.25, 0.8),
    openingDeg: between(70, 110),
    side: fc.constantFrom(1, -1),
    perLength: fc.constantFrom(150, -150),
  });
  const readingOf = ({ ratio, openingDeg, side, perLength }, angleDeg) =>
    perLength * Math.sqrt(1 + ratio ** 2 - 2 * ratio * cosDeg(openingDeg + side * angleDeg));

  it.each([
    ['three satellites, its pivots and its side', [-45, 3, 47], { pivots: true, side: true }],
    ['four satellites and its side', [-48, -15, 18, 49], { side: true }],
    ['five satellites', [-48, -25, 2, 24, 49], {}],
  ])('finds a jack on either side, counting either way, from %s', (_, anglesDeg, known) => {
    const property = fc.property(jack, (truth) => {
      const knots = anglesDeg.map((angleDeg) => ({
        angleDeg,
        readingDeg: readingOf(truth, angleDeg),
      }));
      const pivotsMm = known.pivots && [700, 700 * truth.ratio];
      const extendsTo = known.side && (truth.side > 0 ? 'west' : 'east');
      const curve = actuatorCurve(knots, { kind: 'jack', pivotsMm, extendsTo, offsetDeg: 0 });
      for (let angleDeg = -50; angleDeg <= 50; angleDeg += 5) {
        expect(Math.abs(curve.angleAt(readingOf(truth, angleDeg)) - angleDeg)).toBeLessThan(0.1);
      }
    });
    fc.assert(property, { seed: 18, numRuns: 40 });
  });

  const peaks = (...readingsDeg) =>
    [50, 13, -30].map((longitudeDeg, i) => ({ longitudeDeg, readingDeg: readingsDeg[i] }));

  it('goes to each satellite of its calibration, and there and back between them', () => {
    const calibration = peaks(-50, 2, 41);
    const geometry = geometryOf({ geometry: 'polar', polar: { calibration } });
    for (const { longitudeDeg, readingDeg } of calibration) {
      expect(geometry.solve(geoLook(siteAt(48), longitudeDeg)).azDeg).toBeCloseTo(readingDeg, 1);
    }
    holds(between(-70, 60), (azDeg) => {
      const back = geometry.solve(geometry.directionOf({ azDeg, elDeg: 0 }));
      expect(back).toEqual({ azDeg: expect.closeTo(azDeg, 6), elDeg: expect.closeTo(0, 6) });
    });
  });

  it('refuses peaks that are out of order', () => {
    const polar = { calibration: peaks(-50, 45, 41) };
    expect(() => geometryOf({ geometry: 'polar', polar })).toThrow(/on another satellite/);
  });
});
