import { expect, test } from 'vitest';
import { separationDeg } from '../../src/core/angles.js';
import { Random } from '../../src/core/random.js';
import { geoLook } from '../../src/sky/geo.js';
import { distanceM, shifted } from '../../src/sky/travel.js';
import { MemoryStore } from '../../src/station/store.js';
import { aboard, gga } from './ship.js';

const START = { latitudeDeg: -20, longitudeDeg: 179.999, altitudeM: 10 };
const eastward = (s) => shifted(START, 0, 15 * s);
const elsewhere = (s) => shifted(eastward(s), 50_000, 0);
const TARGETS = {
  slot: { geoLongitudeDeg: 150 },
  moon: { body: 'moon' },
  star: { raDeg: 10, decDeg: -60 },
  mast: { latitudeDeg: -20, longitudeDeg: 179, altitudeM: 2000 },
};

async function underWay(keys = {}, options = {}) {
  const platform = { position: 'mru', trustJumpAfterS: 86_400, ...keys };
  const ship = await aboard({ platform, targets: TARGETS }, options);
  const random = new Random(2);
  const steam = async (course, forS, quality = 1) => {
    for (let s = 0; s < forS; s++) {
      const scatterM = () => 2 * random.gaussian();
      ship.send(gga(shifted(course(ship.nowS()), scatterM(), scatterM()), quality));
      await ship.clock.advance(1000);
    }
  };
  const offM = (course) => distanceM(ship.station.site, course(ship.nowS()));
  return { ...ship, steam, offM, shown: () => ship.station.snapshot().platform };
}

test('nothing is known before the first fixes, not even the stored place', async () => {
  const store = new MemoryStore();
  for (const latitudeDeg of [48, -20]) {
    const ship = await underWay({}, { store });
    await ship.steam(eastward, 3, 0);
    expect(ship.station.site.latitudeDeg).toBeCloseTo(latitudeDeg, 2);
    expect(ship.source.problem).toBe('mru has given no position yet');
    expect(ship.shown().latitudeDeg).toBeNull();
    await ship.steam(eastward, 2);
    expect(ship.source.problem).toBeNull();
  }
});

test('every target is seen from where the ship is, across the date line', async () => {
  const ship = await underWay();
  await ship.steam(eastward, 300);
  const here = eastward(ship.nowS());
  const moored = await aboard({
    station: { id: 'a', ...here },
    platform: undefined,
    targets: TARGETS,
  });
  const utcMs = ship.clock.utcMs();
  for (const id of Object.keys(TARGETS)) {
    const [seen, due] = [ship, moored].map((s) => s.station.targets.get(id).target.lookAt(utcMs));
    expect(separationDeg(seen, due), id).toBeLessThan(id === 'mast' ? 0.005 : 0.0001);
  }
  const { rangeRateKmS } = ship.station.targets.get('slot').target.lookAt(utcMs);
  const dueKmS = geoLook(shifted(here, 0, 15), 150).rangeKm - geoLook(here, 150).rangeKm;
  expect(rangeRateKmS).toBeCloseTo(dueKmS, 3);
  expect(ship.shown()).toMatchObject({ speedMS: expect.closeTo(15, -0.5), parked: false });
  expect(ship.station.snapshot().station.longitudeDeg).toBeCloseTo(here.longitudeDeg, 3);
});

test('what was predicted for a moment still holds when it has passed', async () => {
  const ship = await underWay();
  await ship.steam(eastward, 30);
  const { target } = ship.station.targets.get('slot');
  const utcMs = ship.clock.utcMs() + 5000;
  const foreseen = target.lookAt(utcMs);
  await ship.steam(eastward, 10);
  expect(separationDeg(foreseen, target.lookAt(utcMs))).toBeLessThan(0.0002);
});

test('an invalid fix is reckoned over for a minute, and then is a problem', async () => {
  const ship = await underWay();
  await ship.steam(eastward, 30);
  await ship.steam(elsewhere, 55, 0);
  expect([ship.source.problem, ship.offM(eastward) < 100]).toEqual([null, true]);
  await ship.steam(elsewhere, 10, 0);
  expect(ship.source.problem).toBe('mru has given no position for 60 s');
  expect(ship.alarms()).toEqual(['platform.position']);
  await ship.steam(eastward, 5);
  expect([ship.alarms(), ship.offM(eastward) < 10]).toEqual([[], true]);
});

test('a leap is ridden over, and one that lasts waits for a person', async () => {
  const ship = await underWay();
  await ship.steam(eastward, 30);
  await ship.steam(elsewhere, 3);
  expect([ship.source.problem, ship.offM(eastward) < 20]).toEqual([null, true]);
  await ship.steam(eastward, 1);
  await ship.steam(elsewhere, 120);
  expect(ship.source.problem).toBe('the position from mru has leapt');
  await ship.command({ type: 'trust-platform' });
  expect([ship.source.problem, ship.offM(elsewhere) < 20]).toEqual([null, true]);
});

test('a parked vehicle keeps its place without a fix', async () => {
  const van = await underWay({ parked: { headingDeg: 10 } });
  await van.steam(() => START, 10);
  await van.steam(elsewhere, 200, 0);
  expect([van.source.problem, van.offM(() => START) < 10]).toEqual([null, true]);
});
