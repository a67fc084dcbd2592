import { describe, expect, test } from 'vitest';
import { simRig } from '../support/rig.js';

const track = { type: 'track', antenna: 'dish', target: 'bird', mode: 'program' };
const point = (azDeg, elDeg = 30) => ({ type: 'point', antenna: 'dish', azDeg, elDeg });
const lockOut = (on) => ({ type: 'lock-out', antenna: 'dish', on, reason: 'painting' });
const manual = () => simRig('drift', { mode: 'manual' });

describe('after a restart', () => {
  test.each([
    ['a tracking order resumes', [track], 'bird'],
    ['a stop stays a stop', [track, { type: 'stop', antenna: 'dish' }], null],
    ['a manual move is not repeated', [track, point(100)], null],
    ['an order dropped by a lock-out stays dropped', [track, lockOut(true), lockOut(false)], null],
  ])('%s', async (_, commands, target) => {
    const rig = await manual();
    for (const command of commands) expect(await rig.command(command)).toEqual({ ok: true });
    await rig.restart();
    await rig.advance(10);
    expect(rig.antenna()).toMatchObject({ target, phase: target ? 'tracking' : 'idle' });
  });

  test('a lock-out still holds', async () => {
    const rig = await manual();
    await rig.command(lockOut(true));
    await rig.restart();
    expect((await rig.command(track)).error.message).toMatch(/locked out.*painting/);
    await rig.command(lockOut(false));
    expect(await rig.command(track)).toEqual({ ok: true });
  });

  test('a stall is still latched, until reset', async () => {
    const rig = await manual();
    const free = rig.inject({ type: 'jam', axis: 'azimuth' });
    await rig.command(point(100));
    await rig.until(() => rig.antenna().phase === 'fault', 15);
    expect(rig.activeAlarms()).toEqual(['dish.fault']);
    free();
    await rig.restart();
    await rig.advance(1);
    expect((await rig.command(point(100))).error.message).toMatch(/reset/);
    await rig.command({ type: 'reset', antenna: 'dish' });
    await rig.command(point(100));
    await rig.until(() => Math.abs(rig.antenna().azDeg - 100) < 0.2, 30);
    expect(rig.activeAlarms()).toEqual([]);
  });

  test('a clock behind the last recorded time is doubted until it is set', async () => {
    const rig = await manual();
    await rig.store.write('clock', { version: 1, utcMs: rig.clock.utcMs() + 86_400_000 });
    await rig.restart();
    expect(rig.activeAlarms()).toEqual(['station.clock']);
    rig.inject({ type: 'clock-step', byS: 2 * 86_400 });
    await rig.advance(1);
    expect(rig.station.clockDoubt()).toBeNull();
    expect(rig.journal.map(({ type }) => type)).toContain('clock-stepped');
  });
});

describe('holds', () => {
  test('wind stows, refuses operators, and gives the order back', async () => {
    const rig = await manual();
    await rig.command(track);
    const dish = rig.station.antennas.get('dish');
    dish.hold('wind-stow', '25 m/s');
    await rig.until(() => rig.antenna().phase === 'stowed', 60);
    expect((await rig.command(point(100))).error.message).toMatch(/wind/);
    dish.hold('wind-stow', null);
    await rig.until(() => rig.antenna().phase === 'tracking', 60);
  });

  test('a lock-out outranks the wind, which takes over when it is lifted', async () => {
    const rig = await manual();
    const { elDeg } = rig.antenna();
    await rig.command(lockOut(true));
    rig.station.antennas.get('dish').hold('wind-stow', '25 m/s');
    await rig.advance(30);
    expect(rig.antenna().elDeg).toBe(elDeg);
    await rig.command(lockOut(false));
    await rig.until(() => rig.antenna().phase === 'stowed', 60);
  });

  test('a move that waits for the mute is dropped by a stop', async () => {
    const rig = await manual();
    const { azDeg } = rig.antenna();
    let muted;
    rig.station.antennas.get('dish').beforeMove(() => new Promise((resolve) => (muted = resolve)));
    const moving = rig.station.gate.submit(point(100), {
      channel: 'http',
      name: 'a',
      role: 'operator',
    });
    await rig.advance(1);
    await rig.command({ type: 'stop', antenna: 'dish' });
    muted();
    expect((await moving).error.code).toBe('superseded');
    await rig.advance(5);
    expect(rig.antenna().azDeg).toBe(azDeg);
  });
});

describe('the cable', () => {
  test.each(['cut', 'unplugged'])(
    '%s: null and one alarm within 2 s, then back unaided',
    async (state) => {
      const rig = await simRig('drift', { mode: 'program' });
      await rig.advance(5);
      for (let round = 0; round < 20; round++) {
        const mend = rig.inject({ type: 'cable', device: 'rotor', state });
        await rig.advance(2);
        expect(rig.antenna()).toMatchObject({ azDeg: null, elDeg: null });
        expect(rig.antenna().levelDbm).toBeLessThan(0);
        await rig.advance(round);
        expect(rig.activeAlarms()).toEqual(['rotor.offline']);
        expect((await rig.command(point(100))).error.code).toBe('offline');
        mend();
        await rig.until(
          () => rig.antenna().phase === 'tracking' && rig.antenna().azDeg !== null,
          5,
        );
        expect(rig.activeAlarms()).toEqual([]);
      }
    },
  );
});
