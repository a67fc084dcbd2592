// Short runs of the reference plants. The full ones are in test/benchmarks/accuracy.bench.ts.
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { LevelReader } from '../../drivers/receiver/level-line.js';
import { simRig } from '../support/rig.js';
import { bothAxes, controllerOf, dish, errorPct, events, plant } from './support.js';
import { rmsPctOver, untilPhase, watch } from './support.js';

describe('the teleport', () => {
  // The satellite moves by several beamwidths in this time.
  it.each([
    ['step', 6.5],
    ['conical', 7],
    ['intelligent', 5.5],
    ['sequential-lobing', 2.5],
    ['lobe-switching', 3.5],
    ['monopulse', 2.5],
    ['monopulse-phase', 2.5],
  ])('%s holds %s %', async (variant, mostPct) => {
    const rig = await simRig('teleport', { variant, seed: 2 });
    await rig.advance(300);
    expect(await rmsPctOver(rig, 900)).toBeLessThan(mostPct);
  });

  it('coasts for half an hour on the model of one hour', async () => {
    const rig = await simRig('teleport-young', { seed: 7 });
    await rig.advance(5400);
    expect(rig.antenna().phase).toBe('coasting');
    expect(rig.metrics().rmsErrorHpbwPct).toBeLessThan(15);
    const sigmaPct = (100 * controllerOf(rig).status.uncertaintyDeg) / rig.truth().beamwidthDeg;
    expect(errorPct(rig)).toBeLessThan(3 * sigmaPct);
    expect(sigmaPct).toBeLessThan(25);
  });

  it.each(['step', 'conical'])('%s is not led off by a fast fade', async (mode) => {
    const rig = await simRig('teleport', { mode });
    await rig.advance(200);
    rig.inject({ type: 'fade', depthDb: 12, durationS: 120, rampS: 40 });
    expect(await rmsPctOver(rig, 150)).toBeLessThan(8);
  });

  it('autophases channels that are turned half round', async () => {
    const receiver = { monopulseRotationDeg: 160, monopulseGainDb: -6 };
    const rig = await simRig('teleport', { variant: 'monopulse', ...plant({ receiver }) });
    await rig.advance(60);
    expect(await rmsPctOver(rig, 120)).toBeLessThan(2.5);
  });
});

describe('acquisition', () => {
  it.each([1, 2, 3, 23, 63])('reaches the main lobe with seed %i', async (seed) => {
    const rig = await simRig('teleport-acquire', { seed });
    await untilPhase(rig, 'tracking', 150);
    await rig.advance(3);
    expect(errorPct(rig)).toBeLessThan(25);
  });

  it.each(['spiral', 'raster'])('finds a beacon at the edge of the box by %s', async (search) => {
    const keys = dish({ lockThresholdDbm: -86, tracking: { search } });
    const rig = await simRig('drift', { ...keys, ...plant({ bird: { startErrorHpbw: 3.5 } }) });
    await untilPhase(rig, 'tracking');
    expect(await rmsPctOver(rig, 60)).toBeLessThan(12);
  });

  it('finds an inclined satellite along its arc, far from its station', async () => {
    const rig = await simRig('teleport', {
      ...plant({
        bird: { known: 'nothing' },
        azimuth: { startDeg: 187 },
        elevation: { startDeg: 34 },
      }),
      station: {
        targets: { bird: { geoLongitudeDeg: 16 } },
        antennas: { dish: { tracking: { search: 'arc', searchRadiusDeg: 4 } } },
      },
    });
    await untilPhase(rig, 'acquiring');
    expect(errorPct(rig)).toBeGreaterThan(500);
    await untilPhase(rig, 'tracking');
    expect(await rmsPctOver(rig, 60)).toBeLessThan(12);
  });

  it('stays in its box and inside the limits, and says that it found nothing', async () => {
    const rig = await simRig('drift', {
      ...dish({ elevation: { minDeg: 30 }, tracking: { searchRadiusDeg: 8 } }),
      ...plant({ bird: { startErrorHpbw: 0, driftDegMin: 0, levelDbm: -130 } }),
    });
    const seen = await watch(rig, 90, () => [errorPct(rig), rig.truth().beam().elDeg], 0.5);
    const farthestPct = Math.max(...seen.map(([pct]) => pct));
    expect(farthestPct).toBeGreaterThan(190);
    expect(farthestPct).toBeLessThan(215);
    expect(Math.min(...seen.map(([, elDeg]) => elDeg))).toBeGreaterThan(29.9);
    expect(rig.antenna()).toMatchObject({ phase: 'coasting', locked: false });
    expect(rig.activeAlarms()).toContain('dish.beacon-lost');
  });

  it('does not settle where the sidelobes of two satellites cross', async () => {
    const beside = (crossElDeg) => ({ orbit: 'beside', of: 'bird', crossElDeg, elDeg: 4.6 });
    const bird = { driftDegMin: 0, startErrorHpbw: 0, levelDbm: -200 };
    const satellites = { bird, east: beside(4.6), west: beside(-4.6) };
    const rig = await simRig('drift', { plant: { satellites } });
    await untilPhase(rig, 'tracking');
    expect(rig.antenna().levelDbm).toBeGreaterThan(-82);
  });

  it('does not take a sidelobe for a satellite that is outside the box', async () => {
    const rig = await simRig('sidelobe', dish({ tracking: { searchRadiusDeg: 1.5 } }));
    const phases = await watch(rig, 130, () => controllerOf(rig).status.phase);
    expect(phases).not.toContain('tracking');
    expect(controllerOf(rig).status.beaconLost).toMatch(/no lobe had the shape/);
  });
});

describe('a pass on stale elements', () => {
  it.each([
    ['intelligent', 9],
    ['monopulse', 2],
  ])('%s holds %s %', async (mode, mostPct) => {
    const rig = await simRig('leo', { mode, ...plant({ bird: { maxElDeg: 75 } }) });
    await rig.advance(800);
    expect(rig.metrics().lockedFraction).toBe(1);
    expect(rig.metrics().rmsErrorHpbwPct).toBeLessThan(mostPct);
  });

  it('coasts through culmination on the time bias that it has learnt', async () => {
    const rig = await simRig('leo', { mode: 'monopulse', ...plant({ bird: { maxElDeg: 70 } }) });
    await rig.until(() => rig.truth().targetDirection().elDeg > 40);
    const mend = rig.inject({ type: 'receiver', fault: 'silent' });
    expect(await rmsPctOver(rig, 90)).toBeLessThan(15);
    mend();
  });
});

function roundLevels() {
  const { read } = LevelReader.prototype;
  const rounding = vi.spyOn(LevelReader.prototype, 'read').mockImplementation(function (line) {
    return read.call(this, Number(line).toFixed(1));
  });
  onTestFinished(() => rounding.mockRestore());
}

describe.each(['step', 'conical', 'intelligent'])('%s from a sidelobe of a 4° beam', (mode) => {
  async function holds(keys) {
    const rig = await simRig('sidelobe', { mode, ...keys });
    await untilPhase(rig, 'tracking', 180);
    await rig.advance(60);
    expect(await rmsPctOver(rig, 90)).toBeLessThan(10);
    expect(events(rig, 'locked')).toHaveLength(1);
  }

  it.each([
    ['as configured', {}],
    ['no noise', { scintillationDb: 0, receiver: { noiseDb: 0 } }],
    ['a late, slow receiver', { receiver: { sampleMs: 300, delayMs: 700 } }],
    ['a sluggish rotator', bothAxes({ speedDegS: 1.5, accelerationDegS2: 2 })],
    ['a dead band', bothAxes({ deadBandDeg: 0.3 })],
    ['a narrower beam', { beamwidthDeg: 3.2 }],
  ])('holds it with %s', (_, keys) => holds(plant(keys)));

  it.each([
    ['a dead band', { deadBandDeg: 0.3 }],
    ['a sluggish axis with one', { deadBandDeg: 0.4, speedDegS: 1.5, accelerationDegS2: 2 }],
    ['a noisy sensor with one', { deadBandDeg: 0.3, sensorNoiseDeg: 0.06 }],
  ])('does not take %s for a jam', async (_, axis) => {
    const rig = await simRig('sidelobe', { mode, durationS: 900, ...plant(bothAxes(axis)) });
    await rig.advance(900);
    expect(events(rig, 'raised')).toEqual([]);
    expect(rig.metrics().rmsErrorHpbwPct).toBeLessThan(15);
  });

  it.each(['azimuth', 'elevation'])('finds a jam in %s under its probes', async (axis) => {
    const rig = await simRig('sidelobe', { mode });
    await untilPhase(rig, 'tracking', 180);
    await rig.advance(100);
    rig.inject({ type: 'jam', axis });
    await untilPhase(rig, 'fault', 120);
    expect(errorPct(rig)).toBeLessThan(50);
  });

  it.each([0, 0.03])('holds it on levels rounded to 0.1 dB, with %s dB of noise', (noiseDb) => {
    roundLevels();
    return holds(plant({ scintillationDb: 0, receiver: { noiseDb } }));
  });

  it('tells a quiet receiver on a still target from one that has frozen', async () => {
    roundLevels();
    const quiet = { scintillationDb: 0, receiver: { noiseDb: 0 }, bird: { driftDegMin: 0 } };
    const rig = await simRig('sidelobe', { mode, ...plant(quiet) });
    await untilPhase(rig, 'tracking', 180);
    expect(await rmsPctOver(rig, 240)).toBeLessThan(10);
    expect(events(rig, 'raised')).toEqual([]);
    rig.inject({ type: 'receiver', fault: 'frozen' });
    await untilPhase(rig, 'coasting', 120);
    await rig.advance(5);
    expect(await rmsPctOver(rig, 60)).toBeLessThan(6);
  });
});
