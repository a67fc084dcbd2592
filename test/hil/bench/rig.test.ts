import { describe, expect, it } from 'vitest';
import { loadScenario } from '../../../hil/bench/load-scenario.js';
import { Digest } from '../../../hil/bench/report/digest.js';
import { runScenario } from '../../../hil/bench/run.js';
import { separationDeg } from '../../../src/core/angles.js';
import { simRig } from '../../support/rig.js';

const ON_TARGET = { satellites: { bird: { startErrorHpbw: 0, driftDegMin: 0 } } };
const quietRig = (overrides = {}) =>
  simRig('drift', { mode: 'program', plant: ON_TARGET, ...overrides });

async function run(name, overrides = {}, choices = {}) {
  const rows = [];
  const scenario = loadScenario(name, { overrides, ...choices });
  return { rows, ...(await runScenario(scenario, { onRow: (row) => rows.push(row) })) };
}

describe('a run', () => {
  it('scores what its trace shows, the same for the same seed', async () => {
    const [first, again, other] = await Promise.all([3, 3, 4].map((seed) => run('pass', { seed })));
    expect(first.rows.map((row) => row.timeS)).toEqual([...Array(241).keys()]);
    const errorsDeg = first.rows
      .filter((r) => r.scored)
      .map((r) => separationDeg(r.beam, r.target));
    const rmsDeg = Math.hypot(...errorsDeg) / Math.sqrt(errorsDeg.length);
    expect(errorsDeg).toHaveLength(181);
    expect(first.metrics.rmsErrorHpbwPct).toBeCloseTo((100 * rmsDeg) / 4, 6);
    expect(first.metrics.peakErrorDeg).toBe(Math.max(...errorsDeg));
    expect(again.rows).toEqual(first.rows);
    expect(other.metrics).not.toEqual(first.metrics);
  });

  it('fails on a missed figure, a figure it lacks, a wrong state or a refused command', async () => {
    const { passed, checks } = await run('pass', {
      events: [
        {
          atS: 5,
          type: 'command',
          command: { type: 'point', antenna: 'dish', azDeg: 0, elDeg: -40 },
        },
        { atS: 6, type: 'check', point: 'antennas.dish.mode', equals: 'stow' },
        { atS: 7, type: 'check', point: 'antennas.dish.mode', equals: 'program' },
        { atS: 8, type: 'check', device: 'rotor', signal: 'error', min: 1 },
      ],
      expect: { peakErrorDeg: { max: 0.001 }, relockS: { max: 300 } },
    });
    expect(checks.map((check) => check.passed)).toEqual([false, false, true, false, false, false]);
    expect(passed).toBe(false);
  });

  it('repeats an event at a time by seed, and times the lock after it', async () => {
    const events = [{ atS: [10, 50], everyS: 100, type: 'outage', durationS: 20 }];
    const overrides = { plant: ON_TARGET, events, durationS: 300, score: null };
    const { metrics, events: past } = await run('drift', overrides, { mode: 'program' });
    expect(new Set(past.map(({ atS }) => Math.round(atS % 100))).size).toBe(3);
    expect(metrics.lockedFraction).toBeCloseTo(0.8, 1);
    expect([metrics.relockS, metrics.mainLobeS]).toEqual([0, 0]);
  });

  it('counts an unwinding where the mount cannot hold the pass', async () => {
    const station = { antennas: { yagi: { azimuth: { maxDeg: 360 }, elevation: { maxDeg: 90 } } } };
    const counts = [];
    for (let seed = 1; seed <= 6; seed++) {
      const { rows, metrics } = await run('amateur', { station, seed });
      const azimuths = rows.filter((row) => row.scored).map((row) => row.axisAzDeg);
      expect(metrics.unwindings).toBe(Number(Math.max(...azimuths) - Math.min(...azimuths) > 300));
      counts.push(metrics.unwindings);
    }
    expect(new Set(counts)).toEqual(new Set([0, 1]));
  });

  it('keeps every peak in a plot of any length', () => {
    const digest = new Digest();
    for (let timeS = 0; timeS < 50_000; timeS++) {
      digest.add({ timeS, levelDbm: -80, errorHpbwPct: timeS === 31_337 ? 90 : 1 });
    }
    expect(digest.slices.length).toBeLessThanOrEqual(1000);
    expect(digest.slices.filter((slice) => slice.peakErrorHpbwPct === 90)).toHaveLength(1);
    expect(digest.slices.reduce((sum, slice) => sum + slice.count, 0)).toBe(50_000);
  });
});

describe('an event reaches the station through its bytes:', () => {
  const level = (rig) => rig.station.devices.get('beacon').values.levelDbm;

  it('a fade sets in, holds and lifts', async () => {
    const rig = await quietRig();
    rig.inject({ type: 'fade', depthDb: 12, durationS: 80 });
    for (const [afterS, dbm] of [
      [10, -86],
      [30, -92],
      [45, -80],
    ]) {
      await rig.advance(afterS);
      expect(Math.abs(level(rig) - dbm)).toBeLessThan(0.8);
    }
  });

  it.each(['frozen', 'nan', 'saturated', 'silent'])(
    'a %s receiver tells nothing',
    async (fault) => {
      const rig = await quietRig();
      const mend = rig.inject({ type: 'receiver', fault });
      await rig.advance(3);
      const before = level(rig);
      rig.inject({ type: 'fade', depthDb: 10 });
      await rig.advance(1);
      expect([before, null]).toContain(level(rig));
      mend();
      await rig.until(() => Math.abs(level(rig) + 90) < 1, 10);
    },
  );

  it.each([
    { type: 'cable', state: 'cut' },
    { type: 'cable', state: 'unplugged' },
    { type: 'garble' },
  ])('%o takes a device offline for its duration', async (event) => {
    const rig = await quietRig();
    rig.inject({ ...event, device: 'rotor', durationS: 8 });
    await rig.until(() => rig.activeAlarms().includes('rotor.offline'), 4);
    await rig.until(() => rig.station.devices.get('rotor').online, 15);
  });

  it.each([
    { type: 'jam', axis: 'azimuth' },
    { type: 'runaway', axis: 'azimuth', rateDegS: 3 },
  ])('%o ends in a fault', async (event) => {
    const rig = await quietRig();
    rig.inject(event);
    await rig.command({ type: 'point', antenna: 'dish', azDeg: 100, elDeg: 34 });
    await rig.until(() => rig.antenna().phase === 'fault', 30);
    expect(rig.truth().mount.az.trueDeg()).toBeGreaterThan(179);
  });

  it('a gust moves the beam, a clock step only the date, and a restart neither', async () => {
    const rig = await quietRig();
    const calm = rig.inject({ type: 'gust', hpbwPct: 100 });
    expect(rig.truth().errorDeg()).toBeGreaterThan(0.3);
    calm();
    rig.inject({ type: 'clock-step', byS: 3600 });
    expect(rig.station.clock.utcMs() - rig.clock.utcMs()).toBe(3_600_000);
    const first = rig.station;
    await rig.restart(10);
    await rig.until(() => rig.antenna().target === 'bird', 10);
    expect(rig.station).not.toBe(first);
    expect(rig.truth().errorDeg()).toBeLessThan(0.1);
  });
});

it('puts two antennas on one bus', async () => {
  const drive = (address) => ({ driver: 'modbus-servo', port: 'bus', address });
  const rig = await simRig({
    mode: 'manual',
    station: {
      station: { id: 'farm', latitudeDeg: 0, longitudeDeg: 0 },
      devices: { one: drive(1), two: drive(2) },
      antennas: { a: { rotator: 'one', beamwidthDeg: 1 }, b: { rotator: 'two', beamwidthDeg: 1 } },
    },
  });
  await rig.command({ type: 'point', antenna: 'a', azDeg: 20, elDeg: 10 });
  await rig.command({ type: 'point', antenna: 'b', azDeg: 10, elDeg: 20 });
  await rig.advance(30);
  expect(rig.bench.wiring.device('one').line).toBe(rig.bench.wiring.device('two').line);
  expect(rig.truth('a').beam().azDeg).toBeCloseTo(20, 2);
  expect(rig.truth('b').beam().azDeg).toBeCloseTo(10, 2);
});
