import { describe, expect, it, onTestFinished } from 'vitest';
import { SimClock } from '../../../src/core/sim-clock.js';
import { scratchFolder } from '../../support/program.js';
import { online } from '../emulated.js';
import { idealMount } from './plant.js';

async function servo(options = {}) {
  const clock = new SimClock();
  const mount = idealMount(clock);
  const bench = await online('modbus-servo', options, { clock, mount });
  return { ...bench, mount, rotator: bench.device.rotator };
}

describe.each(['rtu', 'tcp'])('the servo drive in %s framing', (framing) => {
  it('takes both axes in one write and gives them in one read', async () => {
    const { clock, device, rotator, sent } = await servo({ framing });
    await clock.advance(50);
    sent.length = 0;
    await clock.settle(rotator.moveTo({ azDeg: -123.45678, elDeg: 91.00001 }));
    await clock.advance(100);
    expect(sent).toHaveLength(2);
    expect(device.values).toEqual({ azDeg: -123.45678, elDeg: 91.00001, driveFault: '' });
  });

  it('follows a rate with no lag, and dates each reading truly', async () => {
    const { clock, device, rotator } = await servo({ framing });
    const startMs = clock.monotonicMs();
    await clock.settle(rotator.moveTo({ azDeg: 10, elDeg: 20, azRateDegS: 5, elRateDegS: -1 }));
    const errors = [];
    device.onReading(({ azDeg }, atMs) =>
      errors.push(azDeg - (10 + (5 * (atMs - startMs)) / 1000)),
    );
    await clock.advance(3000);
    expect(errors.length).toBeGreaterThan(25);
    expect(Math.max(...errors.map(Math.abs))).toBeLessThan(0.002);
  });
});

describe('the servo drive', () => {
  const moving = { azDeg: 10, elDeg: 20, azRateDegS: 1 };

  it('stops by itself when the daemon dies', async () => {
    const { clock, device, rotator, mount, signals } = await servo();
    await clock.settle(rotator.moveTo(moving));
    await clock.advance(5000);
    expect(mount.az.motorRateDegS()).toBe(1);
    await device.stop();
    await clock.advance(1510);
    expect(mount.az.motorRateDegS()).toBe(0);
    expect(signals.get('timedOut')).toBe(true);
  });

  it('does not keep alive the motion of an earlier connection', async () => {
    const { clock, bus, rotator, mount } = await servo();
    await clock.settle(rotator.moveTo(moving));
    bus.reopen('test');
    await clock.advance(1000);
    expect(mount.az.motorRateDegS()).toBe(0);
  });

  it('lets a stop overtake a waiting set-point', async () => {
    const { clock, rotator, mount } = await servo();
    const move = expect(rotator.moveTo(moving)).rejects.toMatchObject({ code: 'superseded' });
    await clock.settle(rotator.stop());
    await move;
    expect(mount.az.encoderDeg()).toBe(180);
  });

  it('reports a fault in words, and moves again only after a reset', async () => {
    const { clock, device, rotator, signals } = await servo();
    signals.set('driveFault', 'elevation limit switch');
    await clock.advance(200);
    expect(device.values.driveFault).toBe('elevation limit switch');
    await expect(clock.settle(rotator.moveTo(moving))).rejects.toThrow(/refused.*Device failure/);
    await clock.settle(rotator.resetFault());
    await clock.settle(rotator.moveTo(moving));
    await clock.advance(200);
    expect(device.values.driveFault).toBe('');
  });

  it.each([{ azDeg: NaN }, { elDeg: 1e6 }, { azRateDegS: Infinity }])('refuses %o', async (bad) => {
    const { rotator } = await servo();
    await expect(rotator.moveTo({ ...moving, ...bad })).rejects.toMatchObject({
      code: 'out-of-range',
    });
  });

  it('ends at the newest set-point when an older one still has its polarisation to send', async () => {
    const { clock, rotator, mount } = await servo({ polarisation: true });
    await clock.advance(50);
    const moves = [1, 2].map((deg) => rotator.moveTo({ azDeg: deg, elDeg: deg, polDeg: deg }));
    await clock.settle(Promise.allSettled(moves));
    expect([mount.az.encoderDeg(), mount.pol.encoderDeg()]).toEqual([2, 2]);
  });

  it('makes a move in one write with a map of single registers too', async () => {
    const folder = scratchFolder();
    onTestFinished(() => folder.remove());
    const written = ['commTimeoutMs', 'azSetDeg', 'elSetDeg', 'azRateDegS', 'elRateDegS'];
    const points = Object.fromEntries([
      ...['azDeg', 'elDeg'].map((name, register) => [name, { table: 'input', register }]),
      ['driveFault', { table: 'input', register: 2, flags: { 0: 'fault' } }],
      ['command', { register: 5, access: 'write', names: { 0: 'stop', 1: 'move', 2: 'reset' } }],
      ...written.map((name, register) => [name, { register, access: 'write', min: 0, max: 9000 }]),
    ]);
    const profile = folder.write('short.yaml', JSON.stringify({ points }));
    const { clock, rotator, sent, mount } = await servo({ profile });
    sent.length = 0;
    await clock.settle(rotator.moveTo({ azDeg: 12, elDeg: 34 }));
    expect(sent.map(({ bytes }) => bytes[1]).filter((code) => code !== 4)).toEqual([16]);
    expect([mount.az.encoderDeg(), mount.el.encoderDeg()]).toEqual([12, 34]);
  });

  it('turns the polarisation axis', async () => {
    const { clock, device, rotator } = await servo({ polarisation: true });
    await clock.settle(rotator.moveTo({ azDeg: 1, elDeg: 2, polDeg: -33 }));
    await clock.advance(200);
    expect(device.values).toMatchObject({ azDeg: 1, elDeg: 2, polDeg: -33 });
  });
});
