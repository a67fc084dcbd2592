import { readFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { createBench } from '../../hil/bench/bench.js';
import { loadDemo } from '../../hil/bench/demo-sky.js';
import { createStation } from '../../src/assembly/station.js';
import { SimClock } from '../../src/core/sim-clock.js';
import { MemoryStore } from '../../src/station/store.js';
import { scratchFolder } from '../support/program.js';
import { shack } from './support.js';

const ask = ({ station, clock }, name, parameters) =>
  clock.settle(
    Promise.resolve(station.queries.find((query) => query.name === name).run(parameters)),
  );
const passesOf = async (rig, hours = 1) => (await ask(rig, 'schedule', { hours })).passes;
const command = (rig, type, keys) => rig.command({ type, antenna: 'yagi', ...keys });
const middleOf = ({ aos, los }) => new Date((Date.parse(aos) + Date.parse(los)) / 2).toISOString();
const inHours = (rig, hours) => new Date(rig.clock.utcMs() + 3_600_000 * hours).toISOString();
const WEATHER = { weather: { antenna: 'yagi', target: 'first' } };

it('restores a removed pass as it was', async () => {
  const rig = await shack({
    schedule: { targets: { first: { priority: 3, minElevationDeg: 10 } } },
  });
  const before = await passesOf(rig);
  const at = middleOf(before[0]);
  await command(rig, 'schedule-remove', { target: 'first', at });
  await command(rig, 'schedule-add', { target: 'first', from: at, mode: 'program' });
  expect(await passesOf(rig)).toEqual(before);
});

it('adds the whole of a pass that is named by its middle, and only once', async () => {
  const rig = await shack();
  const [pass] = await ask(rig, 'bookable-passes', { antenna: 'yagi', target: 'first' });
  for (const from of [middleOf(pass), pass.aos])
    await command(rig, 'schedule-add', { target: 'first', from });
  const [added, ...others] = await passesOf(rig);
  expect([others, added.tracked.length]).toEqual([[], 1]);
  expect(Math.abs(Date.parse(added.aos) - Date.parse(pass.aos))).toBeLessThan(1000);
});

it('takes one pass out of a long booking, and leaves the others', async () => {
  const rig = await shack();
  await command(rig, 'schedule-add', { target: 'first', to: inHours(rig, 4) });
  const before = await passesOf(rig, 4);
  const at = middleOf(before[0]);
  await command(rig, 'schedule-remove', { target: 'first', at });
  expect((await passesOf(rig, 4)).map(({ status }) => status).slice(0, 2)).toEqual([
    'removed',
    'scheduled',
  ]);
  await command(rig, 'schedule-add', { target: 'first', from: at });
  expect(await passesOf(rig, 4)).toEqual(before);
});

it("neither offers nor books a pass under the antenna's lowest elevation", async () => {
  const rig = await shack({ antenna: { elevation: { minDeg: 20, maxDeg: 90, speedDegS: 3 } } });
  const all = await rig.station.queries
    .find(({ name }) => name === 'target-passes')
    .run({ target: 'first', count: 8, minElDeg: 0 });
  const low = all.find(({ maxElDeg }) => maxElDeg < 20);
  const offered = await ask(rig, 'bookable-passes', { antenna: 'yagi', target: 'first' });
  expect(Math.min(...offered.map(({ maxElDeg }) => maxElDeg))).toBeGreaterThan(20);
  const { error } = await command(rig, 'schedule-add', { target: 'first', from: low.aos });
  expect([error.message, await ask(rig, 'bookings', {})]).toEqual([
    expect.stringMatching(/stays under 20°/),
    [],
  ]);
});

it('lists a booking that lies beyond every span of the schedule, and removes it', async () => {
  const rig = await shack();
  const { data } = await command(rig, 'schedule-add', {
    target: 'far',
    from: inHours(rig, 24 * 20),
  });
  expect(await ask(rig, 'bookings', {})).toMatchObject([{ id: data.id, status: 'scheduled' }]);
  await rig.command({ type: 'cancel-booking', booking: data.id });
  expect(await ask(rig, 'bookings', { status: 'scheduled' })).toEqual([]);
});

it("books a service for each of several passes, ahead of the config's", async () => {
  const rig = await shack({
    services: WEATHER,
    schedule: { targets: { close: { priority: 999 } } },
  });
  const { data } = await rig.command({
    type: 'book',
    service: 'weather',
    repeat: { every: 'pass', count: 3 },
  });
  expect(data.ids).toHaveLength(3);
  expect(await passesOf(rig)).toMatchObject([
    { service: 'weather', status: 'scheduled' },
    { target: 'close', conflictsWith: ['weather'] },
  ]);
  await rig.clock.advance(Date.parse(data.from) + 5000 - rig.clock.utcMs());
  expect(rig.station.snapshot().services.weather.onAir).toBe(true);
  await rig.clock.advance(Date.parse(data.to) + 2000 - rig.clock.utcMs());
  const statuses = (await ask(rig, 'bookings', {})).map(({ status }) => status);
  expect([statuses, rig.antenna().target, rig.activeAlarms()]).toEqual([
    ['completed', 'scheduled', 'scheduled'],
    'close',
    [],
  ]);
});

it("books with a mission's own elements, which outlive a restart and go after the booking", async () => {
  const rig = await shack({ services: WEATHER, target: { downlinkMHz: 137.1 } });
  const text = readFileSync(rig.station.config.targets.close.elements, 'utf8');
  const book = (orbit, keys) => rig.command({ type: 'book', service: 'weather', orbit, ...keys });
  expect((await book('1 25544U nonsense')).error.code).toBe('invalid');
  expect((await book(text, { to: inHours(rig, 0.01) })).error.message).toMatch(/does not rise/);
  const { data } = await book(`\uFEFF${text.replaceAll('\n', '\r\n')}`);
  const [pass] = await ask(rig, 'bookable-passes', { antenna: 'yagi', target: 'close' });
  expect(data.target).toBe('weather-orbit-1');
  expect(Math.abs(Date.parse(data.from) - Date.parse(pass.aos))).toBeLessThan(1000);
  await rig.restart();
  expect(rig.station.targets.get(data.target).config.downlinkMHz).toBe(137.1);
  expect(await passesOf(rig)).toMatchObject([{ target: data.target, service: 'weather' }]);
  await rig.command({ type: 'cancel-booking', booking: data.id });
  await rig.advance(3601);
  expect([rig.station.targets.has(data.target), rig.store.read(`orbit.${data.target}`)]).toEqual([
    false,
    undefined,
  ]);
});

it("refuses a target's id that is taken, unless told to replace it", async () => {
  const rig = await shack();
  const add = (keys) => rig.command({ type: 'add-target', target: 'astra', ...keys });
  await add({ geoLongitudeDeg: 19.2 });
  expect((await add({ geoLongitudeDeg: 28.2 })).error.message).toMatch(/already a target astra/);
  expect(rig.station.targets.get('astra').config.geoLongitudeDeg).toBe(19.2);
  expect([
    (await add({ geoLongitudeDeg: 19.2 })).ok,
    (await add({ geoLongitudeDeg: 28.2, replace: true })).ok,
  ]).toEqual([true, true]);
});

it.each([1, 2])('opens bookings that were stored as version %i', async (version) => {
  const path = version === 1 ? 'version-1/state/schedule.yagi.json' : 'schedule-version-2.json';
  const stored = JSON.parse(
    readFileSync(new URL(`../fixtures/stored/${path}`, import.meta.url), 'utf8'),
  );
  const rig = await shack();
  await rig.store.write('schedule.yagi', stored);
  await rig.restart();
  const { fromUtcMs, target } = stored.added[0];
  const first = {
    id: 'yagi-1',
    target,
    from: new Date(fromUtcMs).toISOString(),
    status: 'scheduled',
  };
  await command(rig, 'schedule-add', { target: 'far', from: inHours(rig, 24 * 30) });
  await rig.restart();
  expect(await ask(rig, 'bookings', {})).toMatchObject([first, { id: 'yagi-2' }]);
});

it('the demo finds the same sky on its data, and has a catalogue to add from', async () => {
  const folder = scratchFolder();
  onTestFinished(folder.remove);
  const store = new MemoryStore();
  const startUtcMs = Date.parse('2027-01-10T00:00:00Z');
  const run = async (atUtcMs, work) => {
    const clock = new SimClock(atUtcMs);
    const bench = createBench(await loadDemo('demo', {}, folder.path, atUtcMs), clock);
    const station = createStation(bench.config, { clock, store, transportFor: bench.transportFor });
    station.start();
    await work({ station, clock });
    const looks = ['cubesat', 'weather', 'imager'].map((id) =>
      station.targets.get(id).target.lookAt(startUtcMs),
    );
    await clock.settle(station.stop());
    bench.stop();
    return looks;
  };
  const first = await run(startUtcMs, async (demo) => {
    const [{ sat, from }] = await ask(demo, 'target-search', { text: 'imager' });
    const source = { channel: 'http', name: 'ana', role: 'operator' };
    await demo.clock.settle(
      demo.station.gate.submit({ type: 'add-target', target: 'imager', sat, from }, source),
    );
    const [pass] = await ask(demo, 'bookable-passes', { antenna: 'yagi', target: 'cubesat' });
    expect((Date.parse(pass.aos) - startUtcMs) / 1000).toBeCloseTo(90, -1.5);
  });
  expect(first).not.toContain(null);
  expect(await run(startUtcMs + 5_000_000, () => undefined)).toEqual(first);
});
