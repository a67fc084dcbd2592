import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { parseConfig } from '../../src/assembly/config/load.js';
import { tleOf } from '../sky/orbits.js';
import { scratchFolder } from '../support/program.js';
import { simRig } from '../support/rig.js';

const track = { type: 'track', antenna: 'dish', target: 'bird', mode: 'program' };
const point = (azDeg, elDeg = 30) => ({ type: 'point', antenna: 'dish', azDeg, elDeg });
const lockOut = (on) => ({ type: 'lock-out', antenna: 'dish', on, reason: 'painting' });
const manual = () => simRig('drift', { mode: 'manual' });
const retarget = (rig, bird) =>
  rig.station.reconfigure(parseConfig({ ...rig.bench.configKeys, targets: { bird } }));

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

  test('a pause keeps the axes still, even in a wind, and drops no order', async () => {
    const rig = await manual();
    const { elDeg } = rig.antenna();
    const dish = rig.station.antennas.get('dish');
    dish.pause('the emergency stop has not been read');
    dish.hold('wind-stow', '25 m/s');
    await rig.advance(5);
    expect(rig.antenna().elDeg).toBe(elDeg);
    dish.pause(null);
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

describe('while an order waits for the mute', () => {
  const operator = { channel: 'http', name: 'a', role: 'operator' };

  async function muting() {
    const rig = await manual();
    await rig.command(track);
    await rig.advance(10);
    const dish = rig.station.antennas.get('dish');
    const mutes = [];
    dish.beforeMove(() => new Promise((resolve, reject) => mutes.push({ resolve, reject })));
    return { rig, dish, mutes, send: (command) => rig.station.gate.submit(command, operator) };
  }

  test('a rotator that goes offline refuses it, so that its return moves nothing', async () => {
    const { rig, mutes, send } = await muting();
    const moving = send(point(100));
    const mend = rig.inject({ type: 'cable', device: 'rotor', state: 'cut' });
    await rig.advance(2);
    mutes[0].resolve();
    expect(await moving).toMatchObject({ error: { code: 'offline' } });
    mend();
    await rig.advance(20);
    expect(rig.antenna().azDeg).toBeGreaterThan(170);
  });

  test('a shutdown refuses it, and a stop during the shutdown is still kept', async () => {
    const { rig, mutes, send } = await muting();
    const warn = vi.spyOn(console, 'warn');
    const moving = send(point(100));
    const stopped = rig.station.stop();
    mutes[0].resolve();
    expect(await moving).toMatchObject({ ok: false });
    expect(await send({ type: 'stop', antenna: 'dish' })).toEqual({ ok: true });
    await rig.clock.settle(stopped);
    expect(warn).not.toHaveBeenCalled();
    await rig.restart();
    await rig.advance(1);
    expect(rig.antenna().target).toBeNull();
  });

  test("a wind stow outlives an operator's stow that is refused", async () => {
    const { rig, dish, mutes, send } = await muting();
    dish.hold('wind-stow', '25 m/s');
    const stowing = send({ type: 'stow', antenna: 'dish' });
    for (const { reject } of mutes) reject(new Error('not muted'));
    expect(await stowing).toMatchObject({ ok: false });
    await rig.until(() => rig.antenna().phase === 'stowed', 60);
  });

  test('a wind stow outlives an edit of the target', async () => {
    const { rig, dish, mutes } = await muting();
    dish.hold('wind-stow', '25 m/s');
    retarget(rig, { azDeg: 170, elDeg: 30 });
    await rig.advance(1);
    mutes[0].resolve();
    await rig.until(() => rig.antenna().phase === 'stowed', 60);
  });

  test("an edit of the target does not displace an operator's move", async () => {
    const { rig, dish, mutes, send } = await muting();
    const moving = send(point(100));
    retarget(rig, { azDeg: 170, elDeg: 30 });
    await rig.advance(1);
    for (const { resolve } of mutes) resolve();
    expect(await moving).toEqual({ ok: true });
    await rig.advance(10);
    expect(dish.order.kind).toBe('point');
  });

  test("the schedule does not displace an operator's order that resumes after the wind", async () => {
    const { rig, dish, mutes } = await muting();
    dish.hold('wind-stow', '25 m/s');
    mutes[0].resolve();
    await rig.advance(1);
    dish.hold('wind-stow', null);
    const schedule = { ...operator, channel: 'schedule' };
    const parked = rig.station.gate.submit({ type: 'stow', antenna: 'dish' }, schedule);
    await rig.advance(1);
    for (const { resolve } of mutes) resolve();
    expect(await parked).toMatchObject({ error: { code: 'refused' } });
    await rig.until(() => rig.antenna().phase === 'tracking', 60);
  });

  test('a resume that is refused after the wind is tried again', async () => {
    const { rig, dish, mutes } = await muting();
    dish.hold('wind-stow', '25 m/s');
    mutes[0].resolve();
    await rig.advance(1);
    dish.hold('wind-stow', null);
    await rig.advance(1);
    mutes[1].reject(new Error('not muted'));
    await rig.until(() => mutes.length === 3, 10);
    expect(rig.activeAlarms()).toEqual(['dish.not-resumed']);
    mutes[2].resolve();
    await rig.until(() => rig.antenna().phase === 'tracking', 60);
    expect(rig.activeAlarms()).toEqual([]);
  });
});

describe('a stored order that the clock does not allow at start-up', () => {
  async function bootedBehind() {
    const folder = scratchFolder();
    onTestFinished(folder.remove);
    const targets = { low: { elements: folder.write('low.tle', tleOf(1, 'LOW')) } };
    const rig = await simRig('drift', { mode: 'manual', station: { targets } });
    const target = 'low';
    expect(await rig.command({ ...track, target })).toEqual({ ok: true });
    const years = (count) => rig.inject({ type: 'clock-step', byS: count * 365 * 86_400 });
    years(-50);
    await rig.restart();
    await rig.advance(60);
    expect(rig.activeAlarms()).toContain('dish.not-resumed');
    expect(rig.journal.filter(({ type }) => type === 'not-resumed')).toHaveLength(1);
    return { rig, target, setClock: () => years(50) };
  }

  test('resumes once the clock is set', async () => {
    const { rig, target, setClock } = await bootedBehind();
    setClock();
    await rig.until(() => rig.antenna().target === target, 10);
  });

  test('is dropped by a stop', async () => {
    const { rig, setClock } = await bootedBehind();
    await rig.command({ type: 'stop', antenna: 'dish' });
    setClock();
    await rig.advance(20);
    expect(rig.antenna().target).toBeNull();
    expect(rig.activeAlarms()).not.toContain('dish.not-resumed');
  });
});

test('a pause between reading the two clocks is no clock step', async () => {
  const rig = await manual();
  const { clock } = rig.station;
  const { utcMs } = clock;
  const stopListening = rig.station.onTick(() => {
    stopListening();
    rig.clock.setTimeout(() => {
      clock.utcMs = () => {
        clock.utcMs = utcMs;
        return utcMs() - 2000;
      };
    }, 99.99);
  });
  await rig.advance(1);
  expect(rig.journal.map(({ type }) => type)).not.toContain('clock-stepped');
});
