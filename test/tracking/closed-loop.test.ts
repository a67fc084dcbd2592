import { describe, expect, it } from 'vitest';
import { separationDeg } from '../../src/core/angles.js';
import { chooseTechnique } from '../../src/tracking/techniques/choose.js';
import { simRig } from '../support/rig.js';
import { controllerOf, dish, errorPct, events, plant } from './support.js';
import { rmsPctOver, untilPhase, watch } from './support.js';

async function tracking(source, keys = {}, forS = 120) {
  const rig = await simRig(source, keys);
  await untilPhase(rig, 'tracking');
  await rig.advance(forS);
  return rig;
}

const phaseOf = (rig) => controllerOf(rig).status.phase;

describe('a level that cannot be used', () => {
  const faults = ['frozen', 'nan', 'saturated', 'silent'];
  const cases = ['step', 'conical', 'intelligent'].flatMap((mode) => faults.map((f) => [mode, f]));

  it.each(cases)('does not steer %s when it is %s', async (mode, fault) => {
    const rig = await tracking('drift', { mode });
    const mend = rig.inject({ type: 'receiver', fault });
    await untilPhase(rig, 'coasting', 12);
    expect(controllerOf(rig).status).toMatchObject({ locked: false, probing: false });
    expect(controllerOf(rig).status.levelUnusable).not.toBeNull();
    expect(Math.max(...(await watch(rig, 100, () => errorPct(rig))))).toBeLessThan(20);
    mend();
    await untilPhase(rig, 'tracking', 30);
    expect(await rmsPctOver(rig, 60)).toBeLessThan(12);
  });

  it.each(faults)('does not steer monopulse when it is %s', async (fault) => {
    const rig = await tracking('teleport', { variant: 'monopulse' });
    rig.inject({ type: 'receiver', fault });
    await untilPhase(rig, 'coasting', 15);
    expect(await rmsPctOver(rig, 100)).toBeLessThan(6);
  });

  it('never locks on a level that was frozen from the start', async () => {
    const rig = await simRig('drift', plant({ bird: { startErrorHpbw: 0.3 } }));
    await rig.advance(0.5);
    rig.inject({ type: 'receiver', fault: 'frozen' });
    expect(await watch(rig, 120, () => phaseOf(rig))).not.toContain('tracking');
    expect(rig.activeAlarms()).toEqual(['dish.level-unusable']);
  });

  it('coasts for as long as it is told to distrust the level', async () => {
    const rig = await tracking('drift');
    controllerOf(rig).distrustLevel('the Sun is in the beam');
    expect(new Set(await watch(rig, 120, () => phaseOf(rig)))).toEqual(new Set(['coasting']));
    controllerOf(rig).distrustLevel(null);
    await untilPhase(rig, 'tracking', 2);
  });
});

describe('a lost beacon', () => {
  it('is coasted through, then searched for from time to time, and found again', async () => {
    const rig = await tracking('drift');
    const mend = rig.inject({ type: 'outage' });
    await untilPhase(rig, 'coasting', 3);
    expect(await rmsPctOver(rig, 55)).toBeLessThan(12);
    expect(rig.activeAlarms()).toEqual(['dish.beacon-lost']);
    for (const phase of ['acquiring', 'coasting', 'acquiring']) await untilPhase(rig, phase);
    await rig.advance(30);
    mend();
    await untilPhase(rig, 'tracking');
    expect(await rmsPctOver(rig, 60)).toBeLessThan(12);
    expect(rig.activeAlarms()).toEqual([]);
  });

  it('ends in manual where the target is only a direction', async () => {
    const rig = await tracking('drift', dish({ tracking: { fallBackS: 30 } }));
    rig.inject({ type: 'outage' });
    await untilPhase(rig, 'idle', 40);
    await rig.advance(1);
    expect(rig.antenna().mode).toBe('manual');
    expect(rig.activeAlarms()).toEqual(['dish.fell-back']);
  });

  it('ends in program track where there are elements, until the beacon is back', async () => {
    const rig = await tracking('teleport', {
      ...dish({ tracking: { fallBackS: 30 } }),
      ...plant({ bird: { known: 'elements' } }),
    });
    const mend = rig.inject({ type: 'outage' });
    await rig.advance(60);
    expect(rig.antenna()).toMatchObject({ mode: 'program', phase: 'tracking', locked: false });
    mend();
    await rig.advance(40);
    expect(rig.antenna()).toMatchObject({ mode: 'step', phase: 'tracking', locked: true });
    expect(rig.activeAlarms()).toEqual([]);
  });
});

describe('while locked', () => {
  it('leaves the sidelobe that it finds itself on when the level returns', async () => {
    const keys = plant({ bird: { driftDegMin: 2, startErrorHpbw: 0 } });
    const rig = await tracking('drift', { mode: 'conical', ...keys }, 0);
    rig.inject({ type: 'receiver', fault: 'silent', durationS: 190 });
    await rig.advance(189);
    expect(errorPct(rig)).toBeGreaterThan(140);
    await untilPhase(rig, 'tracking', 120);
    expect(await rmsPctOver(rig, 60)).toBeLessThan(20);
  });

  it('proves the lobe again when the level is as low as a sidelobe', async () => {
    const rig = await tracking('drift');
    rig.inject({ type: 'fade', depthDb: 17, durationS: 300, rampS: 10 });
    await rig.advance(120);
    expect(events(rig, 'lobe-doubted')).toHaveLength(1);
    expect(await rmsPctOver(rig, 60)).toBeLessThan(12);
  });

  const jumps = [0.4, 0.8, 1.6, 2.8];
  it.each(['step', 'conical', 'intelligent'].flatMap((mode) => jumps.map((jump) => [mode, jump])))(
    '%s regains a beacon that jumps by %s beamwidths',
    async (mode, jump) => {
      const rig = await tracking('drift', { mode });
      const { target } = rig.truth();
      const { at } = target;
      target.at = (ms) => ({ ...at(ms), elDeg: at(ms).elDeg + 4 * jump });
      await rig.advance(jump < 2 ? 90 : 180);
      expect(await rmsPctOver(rig, 60)).toBeLessThan(12);
      expect(rig.antenna()).toMatchObject({ phase: 'tracking', locked: true });
    },
  );

  it('probes inside the pointing limit of a carrier', () => {
    const sensors = {
      beamwidthDeg: 4,
      resolution: 0.025,
      noise: { scale: 2.5 },
      levels: { quantumDb: 0.01 },
      speed: 1,
      beatMs: 100,
      leastMove: 0.025,
      doubtedPlay: 0,
      aboveLimit: (spot) => spot,
      play: { x: 0, y: 0 },
      lastProbe: { fromMs: -Infinity },
      onSky: () => ({ x: 0, y: 0 }),
      mount: {},
    };
    const reachDeg = (pointingLimitDeg) => {
      const technique = chooseTechnique(
        { mode: 'step', feed: 'single', tuning: {}, pointingLimitDeg },
        sensors,
      );
      technique.tick(0, true);
      return 4 * Math.abs(technique.probe.x);
    };
    expect(reachDeg(undefined)).toBeGreaterThan(0.5);
    expect(reachDeg(0.5)).toBeLessThan(0.3);
    sensors.mount = { platform: { deck: { moves: true } } };
    expect(reachDeg(0.5)).toBeLessThan(0.15);
  });

  it('keeps its aim when new elements move the prediction', async () => {
    const rig = await tracking('teleport', plant({ bird: { known: 'elements' } }));
    const { target } = rig.station.targets.get('bird');
    const lookAt = target.lookAt.bind(target);
    target.lookAt = (ms) => ({ ...lookAt(ms), elDeg: lookAt(ms).elDeg + 0.3 });
    expect(Math.max(...(await watch(rig, 60, () => errorPct(rig))))).toBeLessThan(20);
    const { prediction, estimate } = controllerOf(rig).status;
    expect(prediction.elDeg - estimate.elDeg).toBeCloseTo(0.3, 1);
  });

  it('is not tracking while the feedback is lost', async () => {
    const rig = await tracking('drift');
    rig.inject({ type: 'cable', device: 'rotor', state: 'cut', durationS: 30 });
    await untilPhase(rig, 'slewing', 3);
    await untilPhase(rig, 'tracking', 45);
    expect(await rmsPctOver(rig, 60)).toBeLessThan(10);
  });

  it('keeps a satellite that is far from its prediction through a change of mode', async () => {
    const rig = await tracking('drift', plant({ bird: { driftDegMin: 3, headingDeg: 90 } }), 400);
    const { prediction, estimate } = controllerOf(rig).status;
    expect(separationDeg(prediction, estimate)).toBeGreaterThan(17);
    await rig.command({ type: 'track', antenna: 'dish', target: 'bird', mode: 'conical' });
    expect(await untilPhase(rig, 'acquiring', 1)).toBeLessThan(1);
    await untilPhase(rig, 'tracking', 30);
  });
});

describe('the orbit model', () => {
  const learnt = () => tracking('teleport', { mode: 'intelligent', seed: 4 }, 2400);

  it('finds the satellite after a restart, when it has left the search box', async () => {
    const rig = await learnt();
    expect(controllerOf(rig).learntPath()).toHaveLength(97);
    await rig.restart(3600);
    await untilPhase(rig, 'tracking', 45);
    const { prediction, estimate } = controllerOf(rig).status;
    expect(separationDeg(prediction, estimate)).toBeGreaterThan(0.9);
    expect(await rmsPctOver(rig, 120)).toBeLessThan(8);
  });

  it('does not span a step of the clock', async () => {
    const rig = await learnt();
    expect(controllerOf(rig).learnt()).toMatchObject({ format: 1 });
    rig.inject({ type: 'clock-step', byS: -3600 });
    await rig.advance(30);
    expect(controllerOf(rig).learnt()).toBeNull();
    expect(rig.antenna().phase).toBe('tracking');
    expect(await rmsPctOver(rig, 120)).toBeLessThan(10);
  });
});
