import { describe, expect, it } from 'vitest';
import { MINIMAL, onAir, refusal, uplinkRig } from '../rf/uplink.js';

const dish = (keys, devices = {}) => ({ devices, antennas: { dish: { stow: null, ...keys } } });
const order = (rig, type, keys = {}) => rig.command({ type, antenna: 'dish', ...keys });
const MOVES = [
  ['point', { azDeg: 170, elDeg: 30 }],
  ['follow', { azDeg: 170, elDeg: 30 }],
  ['jog', { azRateDegS: 1 }],
  ['stow', {}],
  ['track', { target: 'bird', mode: 'step' }],
  ['commission-axes', {}],
];

describe.each(['easycomm2', 'modbus-servo', 'sat-nms-acu'])(
  'an antenna that another %s steers',
  (driver) => {
    async function watched() {
      const rig = await onAir([MINIMAL, dish({ steering: 'external' }, { rotor: { driver } })]);
      const commands = [];
      for (const axis of [rig.truth().mount.az, rig.truth().mount.el]) {
        for (const name of ['moveTo', 'run', 'stop']) {
          const obey = axis[name].bind(axis);
          axis[name] = (...values) => (commands.push(name), obey(...values));
        }
      }
      const steer = (azDeg) => {
        rig.inject({ type: 'steer', azDeg, elDeg: 34 });
        commands.splice(-2);
      };
      return { rig, commands, steer };
    }

    it('has its carrier guarded by its position, and is sent nothing', async () => {
      const { rig, commands, steer } = await watched();
      steer(170);
      await rig.until(() => !rig.rf.radiating, 1.5);
      await rig.advance(10);
      expect([rig.antenna().fault, rig.activeAlarms()]).toEqual([null, ['dish.off-target']]);
      steer(180);
      await rig.until(() => rig.rf.radiating, 10);
      for (const [type, keys] of MOVES)
        expect((await order(rig, type, keys)).error.code).toBe('unsupported');
      expect(rig.rf.radiating).toBe(true);
      steer(100);
      await order(rig, 'stop');
      await order(rig, 'lock-out');
      await rig.restart();
      await rig.advance(5);
      expect(commands).toEqual([]);
    });

    it('is doubted when its reading jumps further than the drive can move', async () => {
      const { rig } = await watched();
      rig.inject({ type: 'slip', axis: 'azimuth', byDeg: 12 });
      await rig.until(() => rig.antenna().basis === 'doubted', 5);
      expect(rig.rf.radiating).toBe(false);
    });

    it('is stopped by an emergency stop, and again if it sets off under it', async () => {
      const { rig, steer } = await watched();
      steer(100);
      await order(rig, 'emergency-stop');
      await rig.advance(5);
      const { azDeg } = rig.truth().beam();
      steer(100);
      await rig.advance(15);
      // 6°/s, for a poll or two
      expect([rig.rf.radiating, azDeg - rig.truth().beam().azDeg < 5]).toEqual([false, true]);
    });
  },
);

describe('a fixed antenna', () => {
  const fixed = (keys = {}) => dish({ rotator: null, fixedOn: 'bird', ...keys }, { rotor: null });

  it('is on its target with no order, takes no other, and keeps it through stops', async () => {
    const rig = await onAir([MINIMAL, fixed()], { mode: 'manual' });
    expect(rig.antenna()).toMatchObject({
      state: 'program.following',
      basis: 'prediction',
      target: 'bird',
    });
    for (const [type, keys] of MOVES)
      expect((await order(rig, type, keys)).error.code).toBe('unsupported');
    expect(await order(rig, 'stop')).toEqual({ ok: true });
    expect([rig.rf.radiating, rig.truth().errorDeg() < 0.1]).toEqual([true, true]);
    await order(rig, 'emergency-stop');
    expect(await rig.transmit()).toEqual(refusal('refused', expect.stringMatching(/emergency/)));
    await order(rig, 'reset');
    await rig.advance(1);
    expect([rig.antenna().target, rig.rf.radiating, rig.activeAlarms()]).toEqual([
      'bird',
      false,
      [],
    ]);
  });

  it('does not radiate while an inclined satellite is out of its beam', async () => {
    const bird = {
      orbit: 'geosynchronous',
      longitudeDeg: 16,
      inclinationDeg: 6,
      known: 'elements',
    };
    const rig = await uplinkRig([MINIMAL, fixed()], { plant: { satellites: { bird } } });
    await rig.transmit();
    await rig.advance(5);
    expect(rig.antenna().errorDeg).toBeCloseTo(rig.truth().errorDeg(), 0);
    expect([rig.truth().errorDeg() > 2, rig.rf.radiatedS]).toEqual([true, 0]);
  });

  it.each([
    [{ fixedOn: null }, /rotator: is missing/],
    [{ fixedOn: 'brd' }, /"brd"/],
    [{ fixedOn: 'moon' }, /crosses the sky/],
    [{ steering: 'external' }, /fixedOn: is for an antenna with no rotator/],
    [{ stow: { azDeg: 0, elDeg: 90 } }, /cannot stow/],
  ])('with %j is refused', async (keys, message) => {
    const moon = { targets: { moon: { body: 'moon' } } };
    await expect(uplinkRig([MINIMAL, moon, fixed(keys)])).rejects.toThrow(message);
  });
});
