import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { HistoryKeeper } from '../../src/history/keeper.js';
import { Sqlite } from '../../src/history/sqlite.js';
import { scratchFolder } from '../support/program.js';

const START_S = Date.UTC(2027, 0, 1) / 1000;

function history(retention = {}) {
  const folder = scratchFolder();
  const path = join(folder.path, 'history.db');
  const keeper = new HistoryKeeper(path, {
    secondDays: 7,
    minuteDays: 400,
    maxSizeMB: 100,
    ...retention,
  });
  onTestFinished(() => {
    keeper.serve({ kind: 'close' });
    folder.remove();
  });
  const write = (fromS, countS, readingsAt, journal = []) => {
    const seconds = Array.from({ length: countS }, (_, n) => ({
      timeS: START_S + fromS + n,
      readings: readingsAt(fromS + n),
    }));
    return keeper.serve({ kind: 'write', batch: { seconds, journal } });
  };
  const read = (fromS, toS, maxSamples = 2000, point = 'level') => {
    const range = { fromUtcMs: (START_S + fromS) * 1000, toUtcMs: (START_S + toS) * 1000 };
    return keeper.serve({ kind: 'samples', query: { point, maxSamples, ...range } }).result;
  };
  return { folder, path, keeper, write, read };
}

const level = (value) => [['level', value, null, null]];

test('a short range gives each second, and a null where the value was lost', () => {
  const { write, read } = history();
  write(0, 4, (s) => level(s === 2 ? null : -80.25 - s));
  expect(read(1, 3)).toEqual([
    { time: '2027-01-01T00:00:01.000Z', value: -81.25 },
    { time: '2027-01-01T00:00:02.000Z', value: null },
    { time: '2027-01-01T00:00:03.000Z', value: -83.25 },
  ]);
  expect(read(-1e9, 1e9)).toHaveLength(4);
  expect(read(0, 9, 10, "x'; DROP TABLE points; --")).toEqual([]);
});

test('a dip of a fraction of a second still shows in a long trend, after its seconds are gone', () => {
  const { write, read } = history({ secondDays: 1 / 24 });
  write(0, 8 * 3600, (s) => [['level', -80, s === 1000 ? -95 : null, null]]);
  const trend = read(0, 8 * 3600, 100);
  expect(trend.length).toBeGreaterThan(50);
  expect(trend.length).toBeLessThanOrEqual(100);
  expect(trend.filter((sample) => sample.min === -95)).toMatchObject([{ value: -80, max: -80 }]);
  expect(read(600, 1199)).toHaveLength(10);
  expect(read(8 * 3600 - 600, 8 * 3600)).toHaveLength(600);
});

test('the file stays within its size, losing the oldest first', () => {
  const { path, keeper, write, read } = history({ maxSizeMB: 1 });
  const many = (s) =>
    [...Array(10).keys()].map((n) => [n ? `p${n}` : 'level', s + 0.5, null, null]);
  for (let s = 0; s < 4 * 3600; s += 600) write(s, 600, many);
  expect(read(4 * 3600 - 60, 4 * 3600)).toHaveLength(60);
  expect(read(0, 599)).toHaveLength(10);
  keeper.serve({ kind: 'close' });
  expect(statSync(path).size).toBeLessThan(1.1 * 2 ** 20);
});

test('a second that comes twice, after the clock stepped back, keeps both extremes', () => {
  const { write, read } = history();
  write(0, 1, () => level(-80));
  write(0, 1, () => level(-90));
  expect(read(0, 0)).toMatchObject([{ value: -90, min: -90, max: -80 }]);
});

test('a clock years ahead does not wipe the history', () => {
  const { write, read } = history();
  write(0, 3600, () => level(-80));
  write(50 * 365 * 86_400, 2, () => level(-80));
  expect(read(3000, 3599)).toHaveLength(600);
});

test('journal text comes back as it was, newest first', () => {
  const { keeper, write } = history();
  const entry = (time, kind, message) => ({ time, kind, type: 't', subject: 'dish', message });
  const entries = [
    { ...entry('2027-01-01T00:00:00.000Z', 'command', "'); --\n=1+1"), data: { ok: true } },
    entry('2027-01-01T00:00:01.000Z', 'event', 'é'),
  ];
  write(0, 0, level, entries);
  const ask = (more) =>
    keeper.serve({ kind: 'journal', query: { fromUtcMs: 0, toUtcMs: 2e12, limit: 9, ...more } })
      .result;
  expect(ask()).toEqual(entries.toReversed());
  expect(ask({ kind: 'command' })).toEqual([entries[0]]);
});

test('a damaged file is set aside, and recording goes on', () => {
  const { folder, write, read } = history();
  const junk = 'not a database '.repeat(500);
  folder.write('history.db', junk);
  expect(write(0, 1, () => level(1)).damage).toMatch(/kept as .*history\.db\.corrupt-1/);
  expect(readFileSync(join(folder.path, 'history.db.corrupt-1'), 'utf8')).toBe(junk);
  expect(read(0, 0)).toMatchObject([{ value: 1 }]);
});

test('a file from a newer release is left alone', () => {
  const { folder, path, write } = history();
  const sql = new Sqlite(path);
  sql.exec('PRAGMA user_version = 99');
  sql.close();
  expect(write(0, 1, () => level(1)).error).toMatch(/newer release/);
  expect(readdirSync(folder.path)).toEqual(['history.db']);
});
