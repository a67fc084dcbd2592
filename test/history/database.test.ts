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
  const recorded = entries.map((each, at) => ({ id: at + 1, ...each }));
  expect(ask()).toEqual(recorded.toReversed());
  expect(ask({ kind: 'command' })).toEqual([recorded[0]]);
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

const HOUR_S = 3600;

test('azimuth is averaged across north, in every tier, and an axis along its travel', () => {
  const { write, read } = history({ secondDays: 1 / 24 });
  const swing = (s) => (s % 2 === 0 ? 358 : 2);
  write(0, 3 * HOUR_S, (s) => [
    ['antennas.dish.azDeg', swing(s), null, null],
    ['antennas.dish.axisAzDeg', swing(s), null, null],
  ]);
  const late = 3 * HOUR_S - 600;
  for (const [fromS, toS] of [
    [late, late + 199],
    [0, 1199],
    [0, 3 * HOUR_S - 61],
  ]) {
    for (const { value } of read(fromS, toS, 2, 'antennas.dish.azDeg')) {
      expect(Math.min(value, 360 - value)).toBeLessThan(0.01);
    }
    expect(read(fromS, toS, 2, 'antennas.dish.axisAzDeg')[0].value).toBeCloseTo(180);
  }
});

test('a mean is weighted by time, not by how often a value was recorded', () => {
  const { write, read } = history({ secondDays: 1 / 24 });
  // In each minute it is on for 40 s, and then flickers, which takes far more records.
  const flag = (s) => {
    const at = (s + 5) % 60;
    return at < 40 ? (at % 10 === 0 ? level(1) : []) : level(at % 4 === 3 ? 1 : 0);
  };
  write(-5, 3 * HOUR_S, flag);
  const late = 3 * HOUR_S - 600;
  for (const [fromS, toS] of [
    [late, late + 239],
    [60, 1259],
  ]) {
    expect(read(fromS, toS, 2).map(({ value }) => value)).toEqual([0.75, 0.75]);
  }
});

test('a long trend runs up to the last second, and shows the whole depth of a recent fade', () => {
  const { keeper, write, read } = history();
  const endS = 30 * 86_400 + 2590;
  const hourly = Array.from({ length: 30 * 24 + 1 }, (_, hour) => ({
    timeS: START_S + hour * HOUR_S,
    readings: level(-80),
  }));
  keeper.serve({ kind: 'write', batch: { seconds: hourly, journal: [] } });
  write(endS - 100, 101, (s) => level(s === endS - 3 ? -97 : -80));
  for (const days of [7, 30]) {
    const trend = read(endS - days * 86_400, endS + 1, 1000);
    expect(trend.length).toBeLessThanOrEqual(1000);
    expect(Date.parse(trend.at(-1).time) / 1000 - START_S).toBe(endS);
    expect(trend.at(-2).min).toBe(-97);
  }
});

function journalOf(messages) {
  const { keeper, write } = history();
  const entries = messages.map((message, at) => {
    const time = new Date((START_S + Math.floor(at / 3)) * 1000).toISOString();
    return { time, kind: at % 2 ? 'alarm' : 'event', type: 't', subject: 'dish', message };
  });
  write(0, 0, level, entries);
  const ask = (more) => {
    const query = { fromUtcMs: 0, toUtcMs: 2e12, limit: 100, ...more };
    const { result, error } = keeper.serve({ kind: 'journal', query });
    expect(error).toBeUndefined();
    return result;
  };
  return { ask, write };
}

test('a search finds entries with every word, in any case or alphabet, and takes no syntax', () => {
  const messages = ['Türksat 4A is lost', 'Экспресс: BEACON lost', 'set hpa.gainDb to 6.5 dB'];
  const { ask } = journalOf(messages);
  const found = (search, more) => ask({ search, ...more }).map(({ id }) => id - 1);
  expect(found('lost')).toEqual([1, 0]);
  expect(found('LOST turk')).toEqual([0]);
  expect(found('эксп beacon')).toEqual([1]);
  expect(found('dish hpa.gain 6.5')).toEqual([2]);
  expect(found('lost', { kind: 'alarm' })).toEqual([1]);
  expect(found('lost', { fromUtcMs: (START_S + 1) * 1000 })).toEqual([]);
  for (const odd of ['"', '*', 'lost OR set', 'message:lost', "'); --", 'NEAR(a b)', '%', 'a\0b']) {
    expect(found(odd), odd).toEqual([]);
  }
});

test.each([undefined, 'entry'])('pages of the journal miss and repeat nothing (%s)', (search) => {
  const { ask } = journalOf(Array.from({ length: 50 }, (_, n) => `entry ${n}`));
  const ids = [];
  for (let page = [{}]; page.length > 0; ids.push(...page.map(({ id }) => id))) {
    page = ask({ search, limit: 7, before: page.at(-1).id });
  }
  expect(ids).toEqual(Array.from({ length: 50 }, (_, n) => 50 - n));
});

test('an entry that has been pruned is no longer found', () => {
  const { ask, write } = journalOf(['old news']);
  write(0, 1, () => level(1));
  write(401 * 86_400, 1, () => level(1));
  expect(ask({ search: 'news' })).toEqual([]);
});
