import { describe, expect, it } from 'vitest';
import { refractionDeg } from '../../src/sky/refraction.js';
import { simRig } from '../support/rig.js';
import { controllerOf, dish, errorPct, events, plant, untilPhase, watch } from './support.js';

const manual = (keys = {}) => simRig('drift', { mode: 'manual', ...keys });
const order = (rig, type, keys = {}) => rig.command({ type, antenna: 'dish', ...keys });
const axisDeg = (rig, axis = 'az') => rig.truth().axes[axis].trueDeg();

describe('manual', () => {
  it('slews to a point and rests there', async () => {
    const rig = await manual();
    await order(rig, 'point', { azDeg: 150, elDeg: 20 });
    await rig.advance(1);
    expect(rig.antenna()).toMatchObject({ mode: 'manual', phase: 'slewing', demandAzDeg: 150 });
    await untilPhase(rig, 'idle');
    expect(Math.hypot(axisDeg(rig) - 150, axisDeg(rig, 'el') - 20)).toBeLessThan(0.5);
  });

  it('shows lock by the level, and no lock at all without one', async () => {
    const rig = await manual(plant({ bird: { startErrorHpbw: 0 } }));
    await rig.advance(2);
    expect(rig.antenna().locked).toBe(true);
    await order(rig, 'point', { azDeg: 150, elDeg: 20 });
    await untilPhase(rig, 'idle');
    expect(rig.antenna().locked).toBe(false);
    rig.inject({ type: 'receiver', fault: 'silent' });
    await rig.advance(3);
    expect(rig.antenna().locked).toBeNull();
  });

  it('ends a jog that is not renewed, and keeps up one that is', async () => {
    const rig = await manual();
    const jog = { kind: 'jog', azRateDegS: 1, elRateDegS: 0, durationMs: 1000 };
    const startDeg = axisDeg(rig);
    for (let renewal = 0; renewal < 10; renewal++) {
      controllerOf(rig).order(jog);
      await rig.advance(0.5);
      expect(controllerOf(rig).status.phase).toBe('slewing');
    }
    await rig.advance(10);
    expect(controllerOf(rig).status.phase).toBe('idle');
    expect(Math.abs(axisDeg(rig) - startDeg - 5.5)).toBeLessThan(1);
  });

  it('is stowed only once it is there, and finishes a stow after the cable is back', async () => {
    const rig = await manual();
    await order(rig, 'stow');
    await rig.advance(3);
    const mend = rig.inject({ type: 'cable', device: 'rotor', state: 'cut' });
    await rig.advance(30);
    expect(rig.antenna()).toMatchObject({ mode: 'stow', phase: 'slewing' });
    mend();
    await untilPhase(rig, 'stowed');
    expect(axisDeg(rig, 'el')).toBeGreaterThan(89.5);
  });

  it('latches a stall until it is reset', async () => {
    const rig = await simRig('drift', { mode: 'step' });
    const mend = rig.inject({ type: 'jam', axis: 'azimuth' });
    await untilPhase(rig, 'fault');
    mend();
    expect(rig.antenna()).toMatchObject({ mode: 'manual', target: null, locked: false });
    expect(await order(rig, 'stow')).toMatchObject({ error: { code: 'refused' } });
    await order(rig, 'reset');
    await untilPhase(rig, 'idle', 1);
  });
});

describe('a stream of positions', () => {
  const follow = (rig, azDeg) =>
    controllerOf(rig).order({ kind: 'follow', axes: { azDeg, elDeg: 35 } });

  it('is followed without lag or stops, and ends at its last position', async () => {
    const rig = await manual();
    const [lags, steps] = [[], []];
    for (let second = 0; second < 40; second++) {
      follow(rig, 180 + 2 * second);
      const seen = await watch(rig, 1, () => axisDeg(rig), 0.25);
      if (second < 20) continue;
      lags.push(...seen.map((deg, i) => 180 + 2 * (second + (i + 1) / 4) - deg));
      steps.push(...seen.slice(1).map((deg, i) => deg - seen[i]));
    }
    expect(rig.antenna()).toMatchObject({ mode: 'program', phase: 'tracking' });
    expect(Math.abs(lags.reduce((a, b) => a + b) / lags.length)).toBeLessThan(0.15);
    expect(Math.min(...steps)).toBeGreaterThan(0.1);
    await rig.advance(10);
    expect(axisDeg(rig)).toBeCloseTo(258, 0);
  });

  it('does not run on from large steps that are repeated', async () => {
    const rig = await manual();
    for (let second = 0; second < 30; second++) {
      const azDeg = 190 + 4 * Math.floor(second / 3);
      follow(rig, azDeg);
      await rig.advance(1);
      expect(controllerOf(rig).status.demand.azDeg).toBeCloseTo(azDeg);
    }
  });
});

describe('program track', () => {
  it('waits where the pass begins, follows it, and waits for the next', async () => {
    const rig = await simRig('pass', plant({ bird: { risesAtS: 120 } }));
    await rig.advance(100);
    const { plan, phase } = controllerOf(rig).status;
    expect(phase).toBe('waiting');
    expect(axisDeg(rig)).toBeCloseTo(plan.start.azDeg, 0);
    await untilPhase(rig, 'tracking', 25);
    expect(Math.max(...(await watch(rig, 500, () => errorPct(rig))))).toBeLessThan(12.5);
    await untilPhase(rig, 'waiting');
    expect(controllerOf(rig).status.plan.fromUtcMs).toBeGreaterThan(plan.toUtcMs);
  });

  it('announces a gap before AOS, and does not claim to track in it', async () => {
    const narrow = dish({ azimuth: { minDeg: 100, maxDeg: 140 }, stow: { azDeg: 120, elDeg: 20 } });
    const rig = await simRig('pass', { ...narrow, ...plant({ bird: { risesAtS: 60 } }) });
    await rig.advance(5);
    expect(events(rig, 'pass-gap')).not.toEqual([]);
    const seen = await watch(rig, 700, () => [errorPct(rig), controllerOf(rig).status.phase]);
    const off = seen.filter(([pct]) => pct > 100).map(([, phase]) => phase);
    expect(off.length).toBeGreaterThan(60);
    expect(off).not.toContain('tracking');
  });

  it('pauses while the feedback is lost, and resumes unaided', async () => {
    const rig = await simRig('pass');
    await untilPhase(rig, 'tracking');
    rig.inject({ type: 'cable', device: 'rotor', state: 'cut', durationS: 20 });
    await untilPhase(rig, 'slewing', 3);
    await untilPhase(rig, 'tracking', 60);
    await rig.advance(10);
    expect(errorPct(rig)).toBeLessThan(12.5);
  });

  it.each([true, false])('refracts a computed target if refraction is %s', async (refraction) => {
    const targets = { low: { geoLongitudeDeg: 85 }, mast: { azDeg: 120, elDeg: 3 } };
    const rig = await manual({ station: { targets, antennas: { dish: { refraction } } } });
    const { elDeg } = rig.station.targets.get('low').target.lookAt(rig.clock.utcMs());
    await order(rig, 'track', { target: 'low', mode: 'program' });
    await untilPhase(rig, 'tracking');
    const liftDeg = controllerOf(rig).status.demand.elDeg - elDeg;
    expect(liftDeg).toBeCloseTo(refraction ? refractionDeg(elDeg) : 0, 6);
    await order(rig, 'track', { target: 'mast', mode: 'program' });
    await rig.advance(0.1);
    expect(controllerOf(rig).status).toMatchObject({ phase: 'slewing', demand: { elDeg: 3 } });
  });
});

describe('refusals', () => {
  it.each([
    [{}, 'monopulse', /monopulse-amplitude or monopulse-phase feed, but beacon has a single/],
    [{}, 'sequential-lobing', /lobes-four/],
    [{}, 'lobe-switching', /lobes-azimuth/],
    [{ lockThresholdDbm: null }, 'conical', /lockThresholdDbm/],
  ])('%j cannot do %s', async (keys, mode, reason) => {
    const rig = await manual(dish(keys));
    const { error } = await order(rig, 'track', { target: 'bird', mode });
    expect(error).toEqual({ code: 'unsupported', message: expect.stringMatching(reason) });
    expect(controllerOf(rig).modes).not.toContain(mode);
    expect(controllerOf(rig).modes).toContain('program');
  });

  it('offers only program track without a receiver', async () => {
    const rig = await manual({
      station: { devices: { beacon: null }, antennas: { dish: { receiver: null } } },
    });
    const { error } = await order(rig, 'track', { target: 'bird', mode: 'step' });
    expect(error.message).toMatch(/needs a receiver/);
    expect(controllerOf(rig).modes).toEqual(['program']);
  });

  it('names a target that is out of reach', async () => {
    const rig = await manual({ station: { targets: { pacific: { geoLongitudeDeg: -160 } } } });
    const { error } = await order(rig, 'track', { target: 'pacific', mode: 'program' });
    expect(error).toMatchObject({
      code: 'out-of-range',
      message: expect.stringMatching(/pacific/),
    });
  });
});
