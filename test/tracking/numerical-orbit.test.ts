import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { DEG_PER_RAD, separationDeg } from '../../src/core/angles.js';
import { bodyTarget } from '../../src/sky/celestial.js';
import { AT_REST, lengthOf, minus, Observer } from '../../src/sky/earth.js';
import { AngleLog } from '../../src/tracking/estimation/angle-log.js';
import { elementsOf, stateOf } from '../../src/tracking/estimation/numerical/elements.js';
import { surroundingsAt } from '../../src/tracking/estimation/numerical/forces.js';
import { Trajectory } from '../../src/tracking/estimation/numerical/trajectory.js';
import { HOUR_MS, peakings } from './peakings.js';

const DAY_MS = 24 * HOUR_MS;
const EPOCH_MS = Date.UTC(2027, 0, 10);
const within = (most) => fc.double({ min: -most, max: most, noNaN: true });

describe('the physics', () => {
  it('turns any near-geosynchronous elements into a state and back', () => {
    const elements = fc.tuple(
      within(179),
      within(10),
      within(2),
      within(2),
      within(20),
      within(20),
    );
    fc.assert(
      fc.property(elements, fc.nat(DAY_MS), (given, ms) => {
        const back = elementsOf(stateOf(given, EPOCH_MS + ms), EPOCH_MS + ms);
        expect(back).toEqual(given.map((value) => expect.closeTo(value, 6)));
      }),
    );
  });

  it.each(['sun', 'moon'])('puts the %s within half a degree of the library', (body) => {
    const site = { latitudeDeg: 0, longitudeDeg: 0, altitudeM: 0 };
    const target = bodyTarget(body, site, body);
    for (let days = -3000; days < 9000; days += 211.3) {
      const utcMs = EPOCH_MS + days * DAY_MS;
      const position = surroundingsAt(utcMs)[body];
      const look = new Observer(site).lookTeme({ position, velocity: AT_REST }, utcMs);
      expect(separationDeg(look, target.lookAt(utcMs))).toBeLessThan(0.5);
      expect(look.rangeKm / target.lookAt(utcMs).rangeKm).toBeCloseTo(1, 2);
    }
  });

  it('draws a satellite toward 75° E, and tilts its orbit by most of a degree a year', () => {
    const after = (longitudeDeg, days) =>
      new Trajectory([longitudeDeg, -0.027, 0, 0, 0, 0], EPOCH_MS).elementsAt(
        EPOCH_MS + days * DAY_MS,
      );
    // At its strongest the pull is about 0.002° a day each day.
    expect(after(30, 28)[1] - after(75, 28)[1]).toBeCloseTo(0.05, 1.7);
    expect(after(120, 28)[1] - after(75, 28)[1]).toBeCloseTo(-0.055, 1.7);
    const tiltDeg = Math.hypot(...after(75, 182.6).slice(4));
    expect(2 * tiltDeg).toBeGreaterThan(0.75);
    expect(2 * tiltDeg).toBeLessThan(0.97);
  });

  it('comes back to where it began when it is run backward', () => {
    const start = [16, 0, 0.02, 0.01, 3, 1];
    const endMs = EPOCH_MS + 5 * DAY_MS;
    const end = new Trajectory(start, EPOCH_MS).elementsAt(endMs);
    const back = new Trajectory(end, endMs).elementsAt(EPOCH_MS);
    const apart = minus(stateOf(back, EPOCH_MS).position, stateOf(start, EPOCH_MS).position);
    expect((lengthOf(apart) / 42_164) * DEG_PER_RAD).toBeLessThan(2e-4);
  });
});

describe('the fit', () => {
  it('foretells three days from two, within its stated deviation', async () => {
    let inside = 0;
    for (const seed of [1, 2, 3]) {
      const run = peakings({ seed });
      await run.peakUntil(48);
      expect(run.rmsOver(48, 72)).toBeLessThan(0.018);
      expect(run.rmsOver(96, 120)).toBeLessThan(0.035);
      expect(run.sigmaAt(120)).toBeLessThan(0.04);
      for (let hour = 48; hour < 148; hour++) inside += run.missAt(hour) < 2 * run.sigmaAt(hour);
    }
    expect(inside / 300).toBeGreaterThan(0.9);
  });

  it('gives the same result each time', async () => {
    const runs = [peakings(), peakings()];
    for (const run of runs) await run.peakUntil(6);
    expect(runs[0].missAt(30)).toBe(runs[1].missAt(30));
  });

  it('finds the biases of a mount that was set up by eye', async () => {
    const run = peakings({ bias: () => ({ azDeg: 2, elDeg: -0.7 }) });
    await run.peakUntil(48);
    const { biases } = run.estimator.findings().orbit.estimate();
    expect(biases.elDeg).toBeCloseTo(-0.7, 1);
    expect(run.rmsOver(48, 96)).toBeLessThan(0.03);
  });

  it('starts from the elements, and so foretells hours from minutes', async () => {
    const [told, untold] = [peakings({ toldAheadDeg: 0.02 }), peakings()];
    for (const run of [told, untold]) await run.peakUntil(0.25, 30);
    expect(told.rmsOver(1, 12)).toBeLessThan(0.06);
    expect(told.sigmaAt(6)).toBeLessThan(untold.sigmaAt(6) / 4);
  });

  it('learns the orbit after a burn', async () => {
    const run = peakings({ burn: { afterS: 86_400, driftDegDay: 0.05, inclinationDeg: -0.05 } });
    await run.peakUntil(24);
    expect(await run.peakUntil(66)).toBeLessThan(0.15);
    expect(run.reports).toContain('manoeuvre');
    expect(run.rmsOver(66, 90)).toBeLessThan(0.04);
  });

  it('tells a slip of the mount from a burn, and keeps its orbit', async () => {
    const run = peakings({ bias: (hours) => ({ elDeg: hours > 40 ? 0.04 : 0 }) });
    await run.peakUntil(44);
    expect(run.rmsOver(44, 68)).toBeLessThan(0.03);
  });

  it('leaves a wobble that no orbit has to the harmonics', async () => {
    const wobble = (hours) => ({ elDeg: 0.06 * Math.sin((4 * Math.PI * hours) / 23.934) });
    const run = peakings({ bias: wobble });
    await run.peakUntil(60);
    expect(run.rmsOver(60, 72)).toBeLessThan(0.05);
  });
});

describe('after a restart', () => {
  let learnt;
  beforeAll(async () => {
    const run = peakings();
    await run.peakUntil(48);
    learnt = JSON.parse(JSON.stringify(run.estimator.learnt()));
  });

  const restarted = async (stored, fromH = 140) => {
    const run = peakings({ learnt: stored, fromH });
    await run.wait(10_000);
    return run;
  };

  it('points better, four days on, than a file without the angles does', async () => {
    const whole = await restarted(learnt);
    const harmonicsOnly = await restarted({ ...learnt, arc: undefined });
    expect(whole.rmsOver(140, 164)).toBeLessThan(0.04);
    expect(whole.sigmaAt(150)).toBeLessThan(harmonicsOnly.sigmaAt(150) / 2);
    expect(harmonicsOnly.rmsOver(140, 164)).toBeLessThan(0.3);
  });

  it('opens the stored sample', async () => {
    const file = new URL('../fixtures/stored/learnt-with-arc.json', import.meta.url);
    const run = await restarted(JSON.parse(readFileSync(file, 'utf8')), 14);
    expect(run.estimator.findings().orbit).not.toBeNull();
    expect(run.rmsOver(14, 20)).toBeLessThan(0.08);
  });

  it('never goes far astray, however the angles are damaged', async () => {
    const { angles } = learnt.arc;
    const value = fc.oneof(fc.double(), within(400), fc.jsonValue());
    const damage = fc.tuple(
      fc.oneof(fc.constantFrom(0, angles.length - 1), fc.nat(angles.length - 1)),
      fc.nat(4),
      value,
    );
    const holds = async ([row, cell, wrong]) => {
      const arc = { ...learnt.arc, angles: angles.with(row, angles[row].with(cell, wrong)) };
      expect((await restarted({ ...learnt, arc }, 50)).missAt(50)).toBeLessThan(0.3);
    };
    await fc.assert(fc.asyncProperty(damage, holds), { numRuns: 40, seed: 1 });
  });
});

it('averages the angles that come close together, across north too, and keeps the latest', () => {
  const log = new AngleLog(2);
  const add = (utcMs, azDeg) =>
    log.add({ utcMs, azDeg, elDeg: 0, xSigmaDeg: 0.2, ySigmaDeg: 0.2 }, 100);
  add(0, 90);
  [359, 359.5, 0.5, 3].forEach((azDeg, i) => add(1000 + 10 * i, azDeg));
  add(2000, 7);
  expect(log.measurements.map(({ utcMs, azDeg, xSigmaDeg }) => [utcMs, azDeg, xSigmaDeg])).toEqual([
    [1015, 0.5, 0.1].map((value) => expect.closeTo(value, 6)),
    [2000, 7, 0.2],
  ]);
});
