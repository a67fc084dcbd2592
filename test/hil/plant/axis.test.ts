import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { PlantAxis, type AxisSetup } from '../../../hil/plant/axis.js';
import { SimClock } from '../../../src/core/sim-clock.js';

function axisWith(setup: Partial<AxisSetup> = {}) {
  const clock = new SimClock();
  const base = { minDeg: 0, maxDeg: 90, speedDegS: 2, accelerationDegS2: 1, startDeg: 10 };
  return { clock, axis: new PlantAxis(clock, { ...base, ...setup }) };
}

describe('an axis', () => {
  it('accelerates, cruises and brakes onto its set-point', async () => {
    const { clock, axis } = axisWith();
    axis.moveTo(20);
    for (const [afterS, deg] of [
      [1, 10.5],
      [1, 12],
      [3, 18],
      [1, 19.5],
      [1, 20],
      [60, 20],
    ] as const) {
      await clock.advance(afterS * 1000);
      expect(axis.trueDeg()).toBeCloseTo(deg, 8);
    }
    expect([axis.motorRateDegS(), axis.motorStarts()]).toEqual([0, 1]);
  });

  it('follows a moving set-point without lag', async () => {
    const { clock, axis } = axisWith();
    axis.moveTo(11, 0.5);
    await clock.advance(20_000);
    expect(axis.trueDeg()).toBeCloseTo(21, 8);
    expect(axis.motorRateDegS()).toBe(0.5);
  });

  it('trails its motor by half the backlash, and reads in encoder steps', async () => {
    const { clock, axis } = axisWith({ backlashDeg: 0.4, encoderStepDeg: 0.5 });
    for (const [goalDeg, deg] of [
      [12, 11.8],
      [11.7, 11.8],
      [11, 11.2],
    ] as const) {
      axis.moveTo(goalDeg);
      await clock.advance(10_000);
      expect(axis.trueDeg()).toBeCloseTo(deg, 8);
    }
    expect(axis.encoderDeg()).toBe(11);
  });

  it('halts at an end stop and can leave it', async () => {
    const { clock, axis } = axisWith();
    axis.run(-2);
    await clock.advance(60_000);
    expect([axis.trueDeg(), axis.motorRateDegS()]).toEqual([0, 0]);
    axis.moveTo(5);
    await clock.advance(60_000);
    expect(axis.trueDeg()).toBeCloseTo(5, 8);
  });

  it('as a relay drive, ignores an error inside its dead band', async () => {
    const { clock, axis } = axisWith({ deadBandDeg: 0.5 });
    axis.moveTo(10.4, 1);
    await clock.advance(5000);
    expect(axis.motorStarts()).toBe(0);
    axis.moveTo(11, 1);
    await clock.advance(5000);
    expect(axis.trueDeg()).toBeCloseTo(11, 8);
  });

  it('stays put while jammed, and runs away until stopped', async () => {
    const { clock, axis } = axisWith();
    axis.setJammed(true);
    axis.moveTo(20);
    await clock.advance(5000);
    expect(axis.trueDeg()).toBe(10);
    axis.setJammed(false);
    axis.setRunaway(1);
    axis.moveTo(5);
    await clock.advance(5000);
    axis.stop();
    await clock.advance(5000);
    expect(axis.trueDeg()).toBeCloseTo(15, 8);
  });

  it('goes the same way however often it is looked at, within its speed', async () => {
    const order = fc.record({
      deg: fc.double({ min: 30, max: 40, noNaN: true }),
      rateDegS: fc.oneof(fc.constant(0), fc.double({ min: -3, max: 3, noNaN: true })),
      tenths: fc.integer({ min: 1, max: 20 }),
    });
    const property = fc.asyncProperty(fc.array(order, { maxLength: 5 }), async (orders) => {
      const setup = { backlashDeg: 0.1, startDeg: 35 };
      const [watched, ignored] = [axisWith(setup), axisWith(setup)];
      for (const { deg, rateDegS, tenths } of orders) {
        watched.axis.moveTo(deg, rateDegS);
        ignored.axis.moveTo(deg, rateDegS);
        for (let tenth = 0; tenth < tenths; tenth++) {
          await watched.clock.advance(100);
          expect(Math.abs(watched.axis.motorRateDegS())).toBeLessThanOrEqual(2 + 1e-6);
        }
        await ignored.clock.advance(tenths * 100);
      }
      expect(watched.axis.trueDeg()).toBeCloseTo(ignored.axis.trueDeg(), 4);
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
