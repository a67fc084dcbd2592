import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { separationDeg, wrap180 } from '../../src/core/angles.js';
import { toDeck, toSky } from '../../src/core/attitude.js';
import { deckAttitude } from '../../src/platform/attitude/mounting.js';
import { MemoryStore } from '../../src/station/store.js';
import { aboard, psxn, signed, storm, swell } from './ship.js';

const LATCHING = { platform: { attitude: 'mru', trustJumpAfterS: 86_400 } };
const turned = (motion, byDeg) => (s) => ({
  ...motion(s),
  headingDeg: motion(s).headingDeg + byDeg,
});

async function underWay(motion, keys = LATCHING, options = {}) {
  const ship = await aboard(keys);
  await ship.sail(motion, 15, options);
  expect(ship.source.problem).toBeNull();
  return ship;
}

describe('prediction', () => {
  test.each([
    ['a swell across north', 20, swell, 0.045, 0.1],
    ['a swell', 5, swell, 0.09, 0.2],
    ['a swell', 1, swell, 0.35, 0.6],
    ['a storm', 50, storm, 0.04, 0.12],
  ])('in %s at %d Hz', async (_, hz, motion, nowDeg, aheadDeg) => {
    const ship = await underWay(motion, LATCHING, { hz });
    const { rmsDeg, problemShare } = await ship.sail(motion, 25, { hz, aheadS: [0, 0.25, -8] });
    expect(problemShare).toBe(0);
    expect(rmsDeg[0]).toBeLessThan(nowDeg);
    expect(rmsDeg[1]).toBeLessThan(aheadDeg);
    expect(rmsDeg[2]).toBeLessThan(0.08);
  });

  test.each([
    ['jitter', { lateMs: (random) => 15 * random.next() ** 2 }],
    ['bursts of five', { lateMs: (_, reading) => 20 * (4 - (reading % 5)) }],
    ['a stall', { lateMs: (_, reading) => (reading % 100 === 7 ? 150 : 0) }],
    ['lost lines', { loseEvery: 10 }],
  ])('a storm is followed through %s', async (_, line) => {
    const ship = await underWay(storm, LATCHING, { hz: 50, ...line });
    const { rmsDeg, worstDeg, problemShare } = await ship.sail(storm, 10, { hz: 50, ...line });
    expect(problemShare).toBe(0);
    expect(rmsDeg[0]).toBeLessThan(0.06);
    expect(worstDeg[0]).toBeLessThan(0.25);
  });

  test('at 1 Hz it learns the swell, and says how well it knows the attitude', async () => {
    const ship = await aboard();
    const early = await ship.sail(swell, 20, { hz: 1 });
    await ship.sail(swell, 60, { hz: 1 });
    const { rmsDeg } = await ship.sail(swell, 60, { hz: 1 });
    expect(rmsDeg[0]).toBeLessThan(Math.min(0.12, early.rmsDeg[0] / 2));
    expect(ship.station.snapshot().platform.uncertaintyDeg / rmsDeg[0]).toBeCloseTo(1, 0);
  });

  test('a sensor that changes its rate is followed', async () => {
    const ship = await underWay(swell, LATCHING, { hz: 50 });
    for (const hz of [10, 25, 2]) {
      await ship.sail(swell, 15, { hz });
      const { rmsDeg, problemShare } = await ship.sail(swell, 10, { hz });
      expect([problemShare, rmsDeg[0] < 0.3 / Math.sqrt(hz)]).toEqual([0, true]);
    }
  });
});

describe('what is not believed', () => {
  test.each([
    ['a spike', (read) => psxn({ ...read, rollDeg: read.rollDeg + 5 })],
    ['a bad checksum', (read) => psxn(read).replace(',', ',1')],
    ['an invalid reading', () => signed('PSXN,23,0,99,999,0')],
  ])('%s now and then is ridden over', async (_, spoil) => {
    const ship = await underWay(swell);
    const say = (read, reading) => (reading % 20 === 5 ? spoil(read) : psxn(read));
    const { worstDeg, problemShare } = await ship.sail(swell, 5, { say });
    expect([problemShare, worstDeg[0] < 0.2]).toEqual([0, true]);
  });

  test.each([
    ['silence', /stopped coming/, () => () => null],
    [
      'a bad status',
      /marked invalid/,
      () => (read) => `${signed('PSXN,20,0,0,2,2')}\n${psxn(read)}`,
    ],
    ['a freeze', /frozen/, (line) => (read) => (line ??= psxn(read))],
    ['a jump', /jumped/, () => (read) => psxn({ ...read, headingDeg: read.headingDeg + 30 })],
    ['noise', /jumped/, () => (read, n) => psxn({ ...read, headingDeg: (n * n * 137) % 360 })],
  ])('%s in a storm is a problem before it is an error, and ends', async (_, words, fault) => {
    const ship = await underWay(storm, LATCHING, { hz: 50 });
    const told = [];
    ship.source.onChange(() => told.push(ship.source.problem));
    const { worstDeg, problemShare } = await ship.sail(storm, 4, { hz: 50, say: fault() });
    expect(problemShare).toBeGreaterThan(0.9);
    expect(worstDeg[0]).toBeLessThan(0.3);
    expect(told.at(-1)).toMatch(words);
    expect(ship.source.attitudeAt(ship.clock.monotonicMs())).toBeNull();
    expect(ship.alarms()).toEqual(['platform.attitude']);
    ship.send(signed('PSXN,20,0,0,0,0'));
    const after = await ship.sail(storm, 4, { hz: 50 });
    expect(after.worstDeg[0]).toBeLessThan(0.3);
    expect([ship.source.problem, ship.alarms()]).toEqual([null, []]);
  });

  test('a heading that stays jumped waits for a person, after a silence too', async () => {
    const ship = await underWay(swell);
    await ship.clock.advance(1000);
    await ship.sail(turned(swell, 90), 30);
    expect(ship.source.problem).toMatch(/heading from mru has jumped by (89|90|91)°/);
    await ship.command({ type: 'trust-platform' });
    const { rmsDeg, problemShare } = await ship.sail(turned(swell, 90), 2);
    expect([problemShare, rmsDeg[0] < 0.06]).toEqual([0, true]);
  });

  test('a station that cannot transmit believes a steady sensor again by itself', async () => {
    const ship = await underWay(swell, {});
    expect((await ship.sail(turned(swell, 40), 20)).problemShare).toBeCloseTo(0.5, 1);
  });

  test('a compass that freezes under a live motion sensor is noticed', async () => {
    const ship = await underWay(swell);
    await ship.sail(swell, 4, { say: (read) => psxn({ ...read, headingDeg: 0 }) });
    expect(ship.source.problem).toBe('the heading from mru has frozen');
  });

  test('exact readings that stand still in harbour, or after a turn, are no freeze', async () => {
    const motion = (s) => ({ headingDeg: Math.min(30, 0.1 * s * s), pitchDeg: 1, rollDeg: 0 });
    const ship = await underWay(motion, LATCHING, { noiseDeg: 0 });
    expect((await ship.sail(motion, 20, { noiseDeg: 0 })).problemShare).toBe(0);
  });
});

describe('mounting', () => {
  test('the deck is found from a sensor that lies any way on it', () => {
    const deg = (limit) => fc.double({ min: -limit, max: limit, noNaN: true });
    const attitude = fc.record({ headingDeg: deg(180), pitchDeg: deg(30), rollDeg: deg(30) });
    fc.assert(
      fc.property(attitude, attitude, deg(180), (sensed, mounting, azDeg) => {
        const onDeck = { azDeg, elDeg: 20 };
        const bySensor = toSky(sensed, toDeck(mounting, onDeck));
        const byDeck = toSky(deckAttitude(sensed, mounting), onDeck);
        expect(separationDeg(bySensor, byDeck)).toBeLessThan(1e-6);
      }),
    );
  });

  test.each([
    [{ mounting: { yawDeg: 90 } }, [10, 0, -5]],
    [{ mounting: { pitchDeg: 2 } }, [100, 3, 0]],
    [{ reversed: ['pitch'], headingOffsetDeg: -101 }, [359, -5, 0]],
    [{ heading: 'none' }, [0, 5, 0]],
  ])('with %j, a sensor that reads 100°, 5° up gives %j', async (keys, angles) => {
    const still = () => ({ headingDeg: 100, pitchDeg: 5, rollDeg: 0 });
    const ship = await underWay(still, { platform: { attitude: 'mru', ...keys } }, { noiseDeg: 0 });
    const { headingDeg, pitchDeg, rollDeg } = ship.source.attitudeAt(ship.clock.monotonicMs());
    const errors = [headingDeg, pitchDeg, rollDeg].map((deg, at) => wrap180(deg - angles[at]));
    expect(Math.hypot(...errors)).toBeLessThan(0.001);
    expect(ship.source.hasHeading).toBe(keys.heading !== 'none');
  });

  test('a separate compass gives the heading, and its silence is a problem', async () => {
    const devices = {
      mru: { driver: 'nmea', port: 'mru' },
      gyro: { driver: 'nmea', port: 'gyro' },
    };
    const ship = await aboard({ devices, platform: { attitude: 'mru', heading: 'gyro' } });
    const say = (read, reading) => {
      if (reading % 20 === 0) ship.send(signed('HEHDT,77.0,T'), 0, 'gyro');
      return psxn(read);
    };
    await ship.sail(swell, 6, { say });
    expect(ship.station.snapshot().platform).toMatchObject({ headingDeg: 77, problem: null });
    await ship.sail(swell, 3);
    expect(ship.source.problem).toBe('the heading from gyro has stopped coming');
  });
});

describe('a parked vehicle', () => {
  const parked = (headingDeg) => ({
    devices: {},
    platform: { parked: { headingDeg, rollDeg: 2 } },
  });
  const lies = ({ source }) => [source.hasHeading, ...Object.values(source.attitudeAt(0))];

  test('stands as a command or the config last said, across restarts', async () => {
    const store = new MemoryStore();
    const van = await aboard(parked(30), { store });
    expect(lies(van)).toEqual([true, 30, 0, 2]);
    await van.command({ type: 'set-attitude', pitchDeg: -3 });
    expect(lies(van)).toEqual([false, 0, -3, 0]);
    expect(lies(await aboard(parked(30), { store }))).toEqual([false, 0, -3, 0]);
    expect(lies(await aboard(parked(-40), { store }))).toEqual([true, 320, 0, 2]);
    van.station.reconfigure((await aboard(parked(50))).station.config);
    expect(lies(van)).toEqual([true, 50, 0, 2]);
  });

  test('opens version 1 of its record', async () => {
    const store = new MemoryStore();
    const file = new URL('../fixtures/stored/platform-version-1/parked.json', import.meta.url);
    await store.write('parked', JSON.parse(readFileSync(file, 'utf8')));
    expect(lies(await aboard(parked(30), { store }))).toEqual([true, 95, 0.5, -1]);
  });

  test('with a damaged record is a problem until it is told again', async () => {
    const store = new MemoryStore();
    await store.write('parked', 'damaged');
    const van = await aboard(parked(30), { store });
    expect(van.source.problem).toMatch(/damaged/);
    await van.command({ type: 'set-attitude', headingDeg: 1 });
    expect(van.source.problem).toBeNull();
  });
});

test.each([
  [{}, /give position, attitude or parked/],
  [{ attitude: 'mur' }, /mru/],
  [{ attitude: 'mru', parked: {} }, /not both/],
  [{ position: 'mru', heading: 'mru' }, /needs `attitude`/],
])('platform: %j is refused', async (platform, words) => {
  await expect(aboard({ platform })).rejects.toThrow(words);
});
