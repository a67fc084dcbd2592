// Samples of what each format looks like on disk. They are never edited: a new format adds a folder.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { loadScenario } from '../../hil/bench/load-scenario.js';
import { packagePath } from '../../src/core/package-files.js';
import { SimClock } from '../../src/core/sim-clock.js';
import { FileStore } from '../../src/history/file-store.js';
import { HistoryKeeper } from '../../src/history/keeper.js';
import { Sqlite } from '../../src/history/sqlite.js';
import { createBench } from '../../hil/bench/bench.js';
import { createStation } from '../../src/assembly/station.js';
import { SourceNotes } from '../../src/targets/source-notes.js';
import { MINIMAL, uplinkRig } from '../rf/uplink.js';
import { scratchFolder } from '../support/program.js';
import { recordedRig } from '../support/recorded-rig.js';

function copyOf(version) {
  const folder = scratchFolder();
  onTestFinished(folder.remove);
  cpSync(packagePath('test/fixtures/stored', version), folder.path, { recursive: true });
  return (name) => join(folder.path, name);
}

test('state of format 1 is taken up whole', async () => {
  const path = copyOf('version-1');
  const clock = new SimClock(Date.parse('2027-01-10T00:30:00Z'));
  const files = new FileStore(path('state'), clock);
  const unread = new Set(readdirSync(path('state')));
  const store = {
    read: (key) => (unread.delete(`${key}.json`), files.read(key)),
    write: async () => {},
  };
  const bench = createBench(loadScenario(path('scenario.yaml')), clock);
  // With no beacon, only the stored model can say where the satellite is.
  bench.inject({ type: 'outage' });
  const station = createStation(bench.config, { clock, store, transportFor: bench.transportFor });
  station.start();
  await clock.advance(20_000);

  expect([...unread]).toEqual([]);
  expect(station.snapshot()).toMatchObject({
    station: { latitudeDeg: 48.74 },
    antennas: {
      dish: { mode: 'intelligent', target: 'astra' },
      yagi: { hold: 'emergency-stop', wind: { stow: true }, nextTarget: 'moon' },
    },
    chains: { uplink: { powerControl: { clearSkyAttenuationDb: 12 } } },
    alarms: expect.arrayContaining([
      expect.objectContaining({
        message: expect.stringContaining('new cable'),
        shelvedUntil: expect.stringMatching(/^2027-01-11/),
      }),
    ]),
  });
  const dish = station.antennas.get('dish');
  expect(dish.controller.status.uncertaintyDeg).toBeLessThan(0.03);
  expect(dish.mount.pointingModel.azOffsetDeg).toBeCloseTo(0.2, 2);
  expect(station.targets.get('hotbird').config).toEqual({ geoLongitudeDeg: 13 });
  const commissioning = station.queries.find(({ name }) => name === 'commissioning');
  expect(JSON.stringify(commissioning.run({ antenna: 'dish' }))).toContain('2027-01-10T00:05:45');
});

test('carriers, doubts, lost orders and control of format 1 are taken up whole', async () => {
  const files = new FileStore(copyOf('requests-version-1')('.'), new SimClock());
  const rig = await uplinkRig([MINIMAL], { mode: 'manual' });
  const take = async (...keys) => {
    await rig.clock.settle(rig.station.stop());
    for (const key of keys) await rig.store.write(key, files.read(key));
    await rig.restart();
    await rig.advance(4);
  };
  await take('antenna.dish', 'lobe.dish', 'control');
  expect(rig.antenna()).toMatchObject({ state: 'auto.locked', holder: 'eva' });
  await rig.store.write('antenna.dish', null);
  await take('carrier.uplink', 'doubt.dish', 'lost-order.dish');
  expect(rig.chain()).toMatchObject({ state: 'lost', lostCarrier: { aim: 'bird' } });
  expect(rig.antenna()).toMatchObject({
    basis: 'doubted',
    lostOrder: { command: { mode: 'step' } },
  });
  await take('move.dish');
  expect(rig.antenna().lostOrder.command).toMatchObject({ type: 'point', azDeg: 100 });
});

test('history of format 1 reads as it was written', () => {
  const retention = { secondDays: 7, minuteDays: 400, maxSizeMB: 100 };
  const keeper = new HistoryKeeper(copyOf('version-1')('history.db'), retention);
  const ask = (kind, query) =>
    keeper.serve({ kind, query: { fromUtcMs: 0, toUtcMs: 2e12, ...query } }).result;
  const samples = ask('samples', { point: 'antennas.dish.levelDbm', maxSamples: 100 });
  expect(samples).toHaveLength(8);
  expect(samples[0]).toEqual({
    time: '2027-01-10T00:25:46.000Z',
    value: -80,
    min: -80.11,
    max: -79.96,
  });
  const commands = ask('journal', { kind: 'command', limit: 10 });
  expect(commands.map(({ type }) => type)).toEqual(['shelve', 'emergency-stop', 'lock-out']);
  keeper.serve({ kind: 'close' });
});

test('kept elements of format 1 read as they were written', () => {
  const notes = new SourceNotes(copyOf('version-1')('elements.json'));
  expect(notes.requestedUtcMs).toBe(Date.UTC(2027, 0, 10));
  expect(notes.lastGood(90001)).toMatchObject({ name: 'LEO 51', data: { inclinationDeg: 51.64 } });
});

const RETENTION = { secondDays: 7, minuteDays: 400, maxSizeMB: 100 };
const ALWAYS = { fromUtcMs: 0, toUtcMs: 2e12 };

function rowsOfFormat1(path) {
  const sql = new Sqlite(path);
  const rows = [
    ...['points', 'journal'].map((table) => sql.all(`SELECT rowid, * FROM ${table}`)),
    ...['seconds', 'minutes', 'hours'].map((table) =>
      sql.all(`SELECT timeS, point, value, low, high FROM ${table}`),
    ),
  ];
  const version = sql.number('PRAGMA user_version');
  sql.close();
  return { version, rows };
}

test('history of format 1 is converted with every row, and can be searched and added to', () => {
  const path = copyOf('hours-version-1')('history.db');
  const before = rowsOfFormat1(path);
  expect(before.version).toBe(1);
  for (const table of before.rows) expect(table.length).toBeGreaterThan(0);

  const keeper = new HistoryKeeper(path, RETENTION);
  const ask = (kind, query) => keeper.serve({ kind, query: { ...ALWAYS, ...query } }).result;
  expect(ask('journal', { search: 'turksat', limit: 9 })).toMatchObject([{ type: 'locked' }]);
  expect(ask('alarmCounts')).toMatchObject([
    { alarm: 'rotor.offline', count: 2, severity: 'major' },
  ]);
  expect(rowsOfFormat1(path)).toEqual({ ...before, version: 2 });

  // The hour that was open at the upgrade is made of old minutes and new ones.
  const startS = Date.parse('2027-01-10T01:30:00Z') / 1000;
  const seconds = Array.from({ length: 1801 }, (_, n) => ({
    timeS: startS + n,
    readings: [['level', -90, null, null]],
  }));
  expect(keeper.serve({ kind: 'write', batch: { seconds, journal: [] } })).toEqual({});
  const hours = rowsOfFormat1(path).rows.at(-1);
  expect(hours.map(({ value }) => value)).toEqual([-80, expect.closeTo(-85, 1)]);
  keeper.serve({ kind: 'close' });
});

test('history, notes and airtime of format 2 give the reports that they gave', async () => {
  const path = copyOf('history-version-2');
  const files = new FileStore(path('state'), new SimClock());
  const keys = {
    mode: 'manual',
    start: '2027-01-11T00:00:00Z',
    events: [],
    path: path('history.db'),
  };
  const { rig, clock, ask, advance, close } = await recordedRig('rf-uplink', keys);
  onTestFinished(close);
  for (const key of ['shift-log', 'airtime']) await rig.store.write(key, files.read(key));
  await clock.settle(rig.restart());
  await advance(1);
  const expected = JSON.parse(readFileSync(path('answers.json'), 'utf8'));
  const range = { from: '2027-01-10T00:00:00Z', to: '2027-01-10T01:00:00Z' };
  for (const name of ['availability-report', 'pass-report', 'alarm-report']) {
    expect(await ask(name, range)).toMatchObject(expected[name]);
  }
  expect((await ask('hand-over', { hours: 48 })).notes).toMatchObject(expected.notes);
});
