import { describe, expect, it } from 'vitest';
import { MINIMAL, onAir } from '../rf/uplink.js';
import { simRig } from '../support/rig.js';

const rigWith = (station = {}) => simRig('amateur', { mode: 'manual', station });

/** Holds a switch of the control box. */
async function turn(rig, axis, rateDegS, seconds) {
  const motor = rig.truth().mount[axis];
  motor.run(rateDegS);
  await rig.advance(seconds);
  motor.stop();
  await rig.advance(5);
}

describe('an antenna that is turned from its control box', () => {
  it.each([
    ['az', 6.2, 'azDeg'],
    ['el', 2.7, 'elDeg'],
  ])('is let go and logged, after a move too: %s', async (axis, rateDegS, point) => {
    const rig = await rigWith();
    await rig.command({ type: 'point', antenna: 'yagi', azDeg: 100, elDeg: 20 });
    await rig.advance(70);
    for (const round of [1, 2]) {
      const before = rig.antenna()[point];
      await turn(rig, axis, rateDegS, 10);
      expect(rig.antenna()[point] - before).toBeCloseTo(10 * rateDegS, -0.6);
      expect(rig.journal.filter(({ type }) => type === 'left-by-hand')).toHaveLength(round);
    }
    expect([rig.antenna().phase, rig.activeAlarms()]).toEqual(['idle', []]);
    await rig.command({ type: 'point', antenna: 'yagi', azDeg: 100, elDeg: 20 });
    await rig.advance(60);
    expect(rig.antenna()).toMatchObject({ azDeg: 100, elDeg: 20 });
  });

  it.each([
    ['under a hold', {}, { type: 'lock-out', antenna: 'yagi' }],
    ['if the config says so', { handTurning: false }],
    ['past a limit', { elevation: { maxDeg: 50 } }],
  ])('is a runaway %s', async (_, yagi, command) => {
    const rig = await rigWith({ antennas: { yagi } });
    if (command) await rig.command(command);
    await rig.advance(5);
    await turn(rig, 'el', 2.7, 30);
    expect(rig.antenna().fault).toContain('elevation axis ran');
    expect(rig.antenna().elDeg).toBeLessThan(62);
  });

  it('is a runaway under a carrier', async () => {
    const rig = await onAir([MINIMAL], { mode: 'manual' });
    await rig.advance(5);
    await turn(rig, 'az', 6, 5);
    expect([rig.antenna().phase, rig.rf.radiating]).toEqual(['fault', false]);
  });
});

it('drives a GS-232 that never answers by reckoning, if the config says so', async () => {
  const rig = await simRig('amateur', {
    mode: 'manual',
    station: { devices: { rotor: { feedback: false } } },
    plant: { devices: { rotor: { options: { dialect: 'mute' } } } },
  });
  expect(await rig.command({ type: 'point', antenna: 'yagi', azDeg: 100, elDeg: 20 })).toEqual({
    ok: true,
  });
  await rig.advance(70);
  const there = { azDeg: expect.closeTo(100, -0.3), elDeg: expect.closeTo(20, -0.3) };
  expect([rig.antenna(), rig.truth().beam()]).toMatchObject([there, there]);
  expect(rig.activeAlarms()).toEqual([]);
});
