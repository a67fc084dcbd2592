import { expect, it } from 'vitest';
import { drawStation } from '../benchmarks/population/stations.js';
import { simRig } from '../support/rig.js';
import { bothAxes, dish, events, plant, rmsPctOver } from './support.js';

const LIMIT = { timeout: 300_000 };

it.each(['step', 'conical', 'intelligent', 'program'])(
  '%s does not take a relay drive with a dead band of a tenth of the beam for a jam',
  LIMIT,
  async (mode) => {
    const axis = { deadBandDeg: 0.02, encoderStepDeg: 0.005 };
    const bird = { known: mode === 'program' ? 'elements' : 'direction' };
    const rig = await simRig('teleport', {
      mode,
      seed: 5001,
      ...plant({ bird, ...bothAxes(axis) }),
    });
    await rig.advance(3600);
    expect(await rmsPctOver(rig, 3600)).toBeLessThan(12);
    expect(events(rig, 'raised')).toEqual([]);
  },
);

it.each([1, 2, 3, 4, 5, 6])('holds worn station %i of the population', LIMIT, async (seed) => {
  const rig = await simRig(drawStation('worn', seed));
  await rig.advance(7200);
  expect(rig.metrics().rmsErrorHpbwPct).toBeLessThan(12);
  expect(events(rig, 'raised')).toEqual([]);
});

it('follows backlash that grows, and warns of it until it is accepted', LIMIT, async () => {
  const still = plant({ bird: { driftDegMin: 0.02 } });
  const rig = await simRig('backlash', {
    ...still,
    ...dish({ tracking: { surveyIntervalS: 900 } }),
  });
  await rig.advance(7200);
  expect(events(rig, 'raised')).toEqual([]);
  rig.inject({ type: 'wear', axis: 'elevation', backlashDeg: 0.6 });
  await rig.advance(10_800);
  expect(rig.activeAlarms()).toEqual(['dish.wear']);
  expect(events(rig, 'raised')[0].message).toMatch(
    /elevation backlash beyond the sensor has grown/,
  );
  expect(Math.abs(rig.antenna().wear.elUnseenBacklashDeg - 1.1)).toBeLessThan(0.25);
  await rig.command({ type: 'accept-wear', antenna: 'dish' });
  await rig.advance(60);
  expect(rig.activeAlarms()).toEqual([]);
});

it.each([
  ['a filtered receiver that fails its first proofs', 'worn', 40_010],
  ['a ringing servo whose overshoot hides its play', 'worn', 40_012],
  ['a conical scan on such a servo', 'worn', 40_048],
  ['a slow axis that trails by its play', 'plain', 40_097],
])('holds %s', LIMIT, async (_, set, seed) => {
  const rig = await simRig(drawStation(set, seed));
  await rig.advance(1800);
  expect(await rmsPctOver(rig, 1800)).toBeLessThan(15);
  expect(events(rig, 'raised')).toEqual([]);
});

it('does not take one arm of a survey for the next', LIMIT, async () => {
  const rig = await simRig(drawStation('plain', 30_040));
  await rig.advance(2400);
  expect(rig.antenna().wear.levelDelayMs).toBeLessThan(800);
  expect(await rmsPctOver(rig, 300)).toBeLessThan(12);
});
