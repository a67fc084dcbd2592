// Worn and slow stations. The whole population is in test/benchmarks/population.bench.ts.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../../src/core/package-files.js';
import { simRig } from '../support/rig.js';
import { bothAxes, dish, events, plant, rmsPctOver, untilPhase } from './support.js';

const hasSurveyed = (rig) => () => rig.antenna().wear.azUnseenBacklashDeg !== null;

/** A learnt figure lies near the truth, and within three of its own deviations. */
function expectLearnt(rig, name, truth, near) {
  const { [name]: value, [`${name}Sigma`]: sigma } = rig.antenna().wear;
  expect(Math.abs(value - truth), name).toBeLessThan(near);
  expect(Math.abs(value - truth), name).toBeLessThan(3 * sigma);
}

describe('a level that sinks slowly', () => {
  const slow = plant({ bird: { driftDegMin: 0.05 }, ...bothAxes({ backlashDeg: 0 }) });
  async function surveyed(mode) {
    const rig = await simRig('backlash', { mode, ...slow });
    await rig.until(hasSurveyed(rig), 1500);
    return rig;
  }

  it.each(['step', 'conical'])('is found by %s to be play that is new', async (mode) => {
    const rig = await surveyed(mode);
    for (const axis of ['azimuth', 'elevation'])
      rig.inject({ type: 'wear', axis, backlashDeg: 0.7 });
    await rig.advance(1600);
    expect(await rmsPctOver(rig, 200)).toBeLessThan(12);
    expect(rig.antenna().wear.elUnseenBacklashDeg).toBeGreaterThan(0.35);
    expect(events(rig, 'raised')).toEqual([]);
  });

  it('leaves what is known of the play alone when it is rain', async () => {
    const rig = await surveyed('step');
    await rig.advance(20);
    const before = rig.antenna().wear.elUnseenBacklashDegSigma;
    rig.inject({ type: 'fade', depthDb: 5, durationS: 600, rampS: 250 });
    expect(await rmsPctOver(rig, 500)).toBeLessThan(7);
    expect(rig.antenna().wear.elUnseenBacklashDegSigma).toBeLessThanOrEqual(before);
  });
});

describe('a mount is learnt in service', () => {
  it.each(['step', 'conical', 'intelligent'])('%s holds through unseen backlash', async (mode) => {
    const rig = await simRig('backlash', { mode });
    await rig.advance(320);
    expect(rig.metrics().rmsErrorHpbwPct).toBeLessThan(9);
    expectLearnt(rig, 'azUnseenBacklashDeg', 0.5, 0.2);
    expectLearnt(rig, 'elUnseenBacklashDeg', 0.5, 0.2);
    expect(events(rig, 'raised')).toEqual([]);
  });

  it.each([1, 3])('holds through play of a quarter of the beam, with seed %i', async (seed) => {
    const rig = await simRig('backlash', { seed, ...plant(bothAxes({ backlashDeg: 1 })) });
    await rig.advance(320);
    expect(rig.metrics().rmsErrorHpbwPct).toBeLessThan(12);
  });

  it('scans a 0.2° beam through 0.02° of unseen backlash', async () => {
    const axis = { backlashDeg: 0.02, sensorOn: 'motor' };
    const rig = await simRig('teleport', { mode: 'conical', ...plant(bothAxes(axis)) });
    await rig.advance(120);
    expect(await rmsPctOver(rig, 200)).toBeLessThan(8);
  });

  it('finds a dead band, backlash and coasting', async () => {
    const azimuth = { deadBandDeg: 0.45, backlashDeg: 0.2 };
    const elevation = { slowSpeedDegS: 0.8, coastS: 0.5 };
    const rig = await simRig('drift', plant({ azimuth, elevation }));
    await rig.advance(700);
    expectLearnt(rig, 'azDeadBandDeg', 0.45, 0.11);
    expectLearnt(rig, 'azBacklashDeg', 0.2, 0.06);
    expectLearnt(rig, 'elCoastDeg', 0.2, 0.06);
    expect(await rmsPctOver(rig, 100)).toBeLessThan(9);
  });

  it("finds the true speed, the receiver's rate and lag, and the beam's widths", async () => {
    const receiver = { sampleMs: 200, delayMs: 400, filterS: 1 };
    const beam = { beamOvality: 1.3, beamTiltDeg: 90, scintillationDb: 0.05 };
    const azimuth = { speedDegS: 4.5, startDeg: 150 };
    const rig = await simRig('drift', plant({ receiver, azimuth, ...beam }));
    await rig.advance(300);
    expectLearnt(rig, 'azSpeedDegS', 4.5, 0.2);
    expectLearnt(rig, 'levelSampleMs', 200, 5);
    expectLearnt(rig, 'levelDelayMs', 400, 150);
    expectLearnt(rig, 'levelFilterMs', 1000, 200);
    expectLearnt(rig, 'beamAcrossDeg', 4 * Math.sqrt(1.3), 0.25);
    expectLearnt(rig, 'beamUpDeg', 4 / Math.sqrt(1.3), 0.25);
  });

  it('surveys before the lock where the probes are too small for it', async () => {
    const rig = await simRig('backlash', dish({ tracking: { probeDeg: 0.4 } }));
    await untilPhase(rig, 'tracking');
    expect(await rmsPctOver(rig, 15)).toBeLessThan(15);
    expectLearnt(rig, 'azUnseenBacklashDeg', 0.5, 0.2);
  });

  it('leaves a sound mount alone for twenty minutes, and then surveys it', async () => {
    const rig = await simRig('drift');
    expect(await untilPhase(rig, 'tracking')).toBeLessThan(35);
    expect(await rig.until(hasSurveyed(rig), 1300)).toBeGreaterThan(1200);
    expectLearnt(rig, 'azUnseenBacklashDeg', 0, 0.2);
  });

  it('lets a configured value win', async () => {
    const keys = { azimuth: { wear: { unseenBacklashDeg: 0.3 } }, measured: { levelDelayMs: 150 } };
    const rig = await simRig('backlash', dish(keys));
    await rig.until(() => rig.antenna().wear.elUnseenBacklashDeg !== null, 1300);
    expect(rig.antenna().wear).toMatchObject({
      azUnseenBacklashDeg: 0.3,
      azUnseenBacklashDegSigma: 0,
      levelDelayMs: 150,
    });
    expectLearnt(rig, 'elUnseenBacklashDeg', 0.5, 0.2);
  });

  it('keeps it across a restart, and forgets it when told', async () => {
    const rig = await simRig('backlash');
    await rig.advance(150);
    const { azUnseenBacklashDeg, beamUpDeg } = rig.antenna().wear;
    await rig.restart();
    expect(rig.antenna().wear).toMatchObject({ azUnseenBacklashDeg, beamUpDeg });
    await rig.command({ type: 'accept-wear', antenna: 'dish', forget: true });
    expect(rig.antenna().wear.azUnseenBacklashDeg).toBeNull();
    expect(rig.store.read('wear.dish').figures).toEqual({});
    await rig.until(hasSurveyed(rig), 1300);
  });

  it.each([40, 170])('holds through play after a crash at %i s', async (atS) => {
    const rig = await simRig('backlash', {
      seed: 3,
      events: [{ atS, type: 'restart', crash: true, downS: 5 }],
    });
    await rig.advance(atS + 100);
    expect(await rmsPctOver(rig, 120)).toBeLessThan(12);
  });

  it('recovers from a stored lag that is wrong', async () => {
    const rig = await simRig('drift', { mode: 'manual' });
    rig.station.antennas.get('dish').mount.wear.levelDelayMs.learn(2900, 50);
    await rig.command({ type: 'track', antenna: 'dish', target: 'bird', mode: 'step' });
    await untilPhase(rig, 'tracking');
    await rig.advance(60);
    expect(await rmsPctOver(rig, 120)).toBeLessThan(12);
  });

  it('opens a record of format 1, unless it is of other equipment', async () => {
    const path = packagePath('test/fixtures/stored/wear-version-1.json');
    const record = JSON.parse(readFileSync(path, 'utf8'));
    const rig = await simRig('backlash', { mode: 'manual' });
    await rig.store.write('wear.dish', record);
    await rig.restart();
    for (const [name, { value }] of Object.entries(record.figures)) {
      expect(Math.abs(rig.antenna().wear[name] - value), name).toBeLessThan(0.01 * value + 1e-6);
    }
    await rig.store.write('wear.dish', { ...record, learntFor: '["gs232b",null,30]' });
    await rig.restart();
    expect(rig.antenna().wear.azUnseenBacklashDeg).toBeNull();
  });
});

describe('no false alarm', () => {
  it.each([500, 1000, 1500])('from a receiver that sends a level each %i ms', async (sampleMs) => {
    const rig = await simRig('drift', plant({ receiver: { sampleMs, delayMs: sampleMs } }));
    await untilPhase(rig, 'tracking', 400);
    expect(events(rig, 'raised')).toEqual([]);
    rig.inject({ type: 'receiver', fault: 'silent' });
    const noticedS = await rig.until(() => rig.activeAlarms().includes('beacon.offline'), 20);
    expect(noticedS).toBeLessThan(1 + (3 * sampleMs) / 1000);
  });
});

it('finds a jam on a relay drive within half a minute of the next probe', async () => {
  const axis = { deadBandDeg: 0.02, encoderStepDeg: 0.005 };
  const rig = await simRig('teleport', plant(bothAxes(axis)));
  await rig.advance(200);
  const { azDeadBandDeg } = rig.antenna().wear;
  rig.inject({ type: 'jam', axis: 'azimuth' });
  await rig.until(() => rig.antenna().probing);
  await untilPhase(rig, 'fault', 30);
  await rig.advance(20);
  expect(rig.antenna().wear.azDeadBandDeg).toBeCloseTo(azDeadBandDeg, 2);
});

it('refuses a closed loop on a rotator with no elevation axis', async () => {
  const devices = { rotor: { driver: 'gs232b', azimuthOnly: true } };
  const rig = await simRig('drift', { mode: 'manual', station: { devices } });
  const result = await rig.command({
    type: 'track',
    antenna: 'dish',
    target: 'bird',
    mode: 'step',
  });
  expect(result.error.message).toMatch(/needs an elevation axis/);
});
