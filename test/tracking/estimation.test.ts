import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/core/random.js';
import { SimClock } from '../../src/core/sim-clock.js';
import { distance } from '../../src/tracking/beam.js';
import { UPRIGHT } from '../../src/mount/geometry/frame.js';
import { SlowEstimator } from '../../src/tracking/estimation/slow-estimator.js';
import { SIDEREAL_DAY_MS } from '../../src/tracking/estimation/slow-models.js';
import { LeastSquares } from '../../src/tracking/least-squares.js';

const HOUR_MS = 3_600_000;
const NOISE = 0.02;

/** An orbit inclined by 3°, in beamwidths of 0.2°. */
function figureOfEight(atMs) {
  const phase = (2 * Math.PI * atMs) / SIDEREAL_DAY_MS + 1;
  const north = 16 * Math.sin(phase);
  const east = 0.2 * Math.sin(2 * phase) + 0.25 * Math.cos(phase + 2) + atMs / HOUR_MS / 200;
  return { x: 0.6 * north + 0.8 * east, y: 0.8 * north - 0.6 * east };
}

function estimatorOn(path, { learnt, atMs = 0, ...keys } = {}) {
  const random = new Random(1);
  const reports = [];
  const clock = new SimClock();
  clock.stepUtc(atMs);
  const setting = {
    clock,
    beamwidthDeg: 0.2,
    axes: UPRIGHT,
    north: { x: 0.6, y: 0.8 },
    predictionAt: () => ({ azDeg: 187, elDeg: 34 }),
    steersByOrbit: true,
    box: 4,
    report: (event) => reports.push(event),
    ...keys,
  };
  const estimator = new SlowEstimator(setting, learnt, null);
  const miss = (ms) => distance(estimator.offsetAt(ms), path(ms + atMs));
  /** Gives the largest miss that a fix found. */
  function feed(fromMs, toMs, everyMs = 600_000) {
    let worst = 0;
    for (let ms = fromMs; ms <= toMs; ms += everyMs) {
      worst = Math.max(worst, miss(ms));
      const [x, y] = Object.values(path(ms)).map((value) => value + NOISE * random.gaussian());
      estimator.update({ atMs: ms, x, y, xVariance: NOISE ** 2, yVariance: NOISE ** 2 }, false);
    }
    return worst;
  }
  return { estimator, reports, miss, feed };
}

describe('the geosynchronous model', () => {
  it('foretells the third day from two, and knows how well', () => {
    const { estimator, reports, miss, feed } = estimatorOn(figureOfEight);
    feed(0, 48 * HOUR_MS);
    for (let hour = 49; hour <= 72; hour++) {
      expect(miss(hour * HOUR_MS)).toBeLessThan(0.03);
      expect(estimator.sigmaAt(hour * HOUR_MS)).toBeLessThan(0.06);
    }
    expect(estimator.isTrusted(72 * HOUR_MS)).toBe(true);
    expect(estimator.isTrusted(600 * HOUR_MS)).toBe(false);
    expect(estimator.beatsPrediction(600 * HOUR_MS)).toBe(true);
    expect(reports).toEqual(['model-adopted']);
  });

  it('notices a manoeuvre and learns again', () => {
    const burn = (ms) => Math.max(0, ms - 30 * HOUR_MS) / SIDEREAL_DAY_MS;
    const path = (ms) => {
      const { x, y } = figureOfEight(ms);
      return { x: x + 0.25 * burn(ms), y: y + 0.25 * Math.sin(2 * Math.PI * burn(ms)) };
    };
    const { reports, feed } = estimatorOn(path);
    feed(0, 30 * HOUR_MS);
    expect(feed(30.1 * HOUR_MS, 48 * HOUR_MS)).toBeLessThan(0.12);
    expect(reports).toContain('manoeuvre');
  });

  it('gives way to the measurements when the target moves as no orbit would', () => {
    const wander = (ms) => 2 - 2 * Math.cos(Math.max(0, ms - 6 * HOUR_MS) / 400_000);
    const path = (ms) => ({ ...figureOfEight(ms), x: figureOfEight(ms).x + wander(ms) });
    const { estimator, reports, feed } = estimatorOn(path);
    feed(0, 6 * HOUR_MS);
    feed(6 * HOUR_MS, 6.5 * HOUR_MS, 10_000);
    expect(feed(6.5 * HOUR_MS, 7.5 * HOUR_MS, 10_000)).toBeLessThan(0.15);
    expect(reports).toContain('model-dropped');
    expect(estimator.learnt()).toBeNull();
  });

  it('shrugs off one wild fix', () => {
    const { estimator, miss, feed } = estimatorOn(figureOfEight);
    feed(0, 24 * HOUR_MS);
    const { x, y } = figureOfEight(24.1 * HOUR_MS);
    const variances = { xVariance: NOISE ** 2, yVariance: NOISE ** 2 };
    estimator.update({ atMs: 24.1 * HOUR_MS, x: x + 0.5, y, ...variances }, false);
    expect(estimator.suspicious).toBe(true);
    expect(miss(24.1 * HOUR_MS)).toBeLessThan(0.04);
  });
});

describe('a stored model', () => {
  const first = estimatorOn(figureOfEight);
  first.feed(0, 30 * HOUR_MS);
  const learnt = JSON.parse(JSON.stringify(first.estimator.learnt()));
  const restored = (keys) => estimatorOn(figureOfEight, { learnt, atMs: 40 * HOUR_MS, ...keys });

  it('points the dish hours later', () => {
    expect(restored().miss(0)).toBeLessThan(0.04);
  });

  it.each([
    ['of another format', { learnt: { ...learnt, format: 2 } }],
    ['from the future', { atMs: 20 * HOUR_MS }],
    ['weeks old', { atMs: 500 * HOUR_MS }],
    ['for another beam', { beamwidthDeg: 0.3 }],
    ['for another direction', { predictionAt: () => ({ azDeg: 188, elDeg: 34 }) }],
  ])('is ignored if it is %s', (_, keys) => {
    expect(restored(keys).estimator.sigmaAt(0)).toBeNull();
  });

  it('never gives a wild offset, however it is damaged', () => {
    const number = fc.double({ noNaN: true, noDefaultInfinity: true });
    const inArray = (key) =>
      fc
        .tuple(fc.nat(learnt[key].length - 1), number)
        .map(([at, value]) => ({ ...learnt, [key]: learnt[key].with(at, value) }));
    const anyKey = fc
      .tuple(fc.constantFrom(...Object.keys(learnt)), fc.oneof(fc.jsonValue(), number))
      .map(([key, value]) => ({ ...learnt, [key]: value }));
    fc.assert(
      fc.property(fc.oneof(anyKey, inArray('state'), inArray('covariance')), (damaged) => {
        const { x, y } = restored({ learnt: damaged }).estimator.offsetAt(0);
        expect(Math.hypot(x, y) * 0.2).toBeLessThan(35);
      }),
      { numRuns: 300 },
    );
  });
});

describe('least squares', () => {
  it('recovers any plane', () => {
    const slope = fc.double({ min: -100, max: 100, noNaN: true });
    fc.assert(
      fc.property(slope, slope, slope, (a, b, c) => {
        const fit = new LeastSquares(3);
        for (let i = 0; i < 12; i++) {
          const [x, y] = [Math.cos(i), Math.sin(2 * i)];
          fit.add([1, x, y, a + b * x + c * y]);
        }
        expect(fit.solve().coefficients).toEqual([a, b, c].map((v) => expect.closeTo(v, 5)));
      }),
    );
  });

  it('gives the variance of a mean, and a huge one for a term that is not determined', () => {
    const fit = new LeastSquares(2);
    for (const value of [1, 2, 3, 6]) fit.add([1, 0, value]);
    const { coefficients, variances, scatter } = fit.solve();
    expect([...coefficients, variances[0], scatter]).toEqual(
      [3, 0, 0.25, 7].map((value) => expect.closeTo(value, 5)),
    );
    expect(variances[1]).toBeGreaterThan(1e6);
  });
});
