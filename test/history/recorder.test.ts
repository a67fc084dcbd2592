import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { silentLog } from '../../src/core/log.js';
import { SimClock } from '../../src/core/sim-clock.js';
import { HistoryKeeper } from '../../src/history/keeper.js';
import { Recorder } from '../../src/history/recorder.js';
import { Journal } from '../../src/station/journal.js';
import { Ledger } from '../../src/station/ledger.js';
import { PointTable } from '../../src/station/points.js';
import { scratchFolder } from '../support/program.js';

function recording() {
  const clock = new SimClock(0);
  const points = new PointTable(clock);
  const journal = new Journal(clock, silentLog);
  const disk = { full: false, seconds: [], journal: [] };
  const recorder = new Recorder(
    { clock, points, journal, ledger: new Ledger(clock) },
    async ({ batch }) => {
      await disk.stall;
      if (disk.full) return { error: 'disk full' };
      disk.seconds.push(...batch.seconds);
      disk.journal.push(...batch.journal);
      return {};
    },
  );
  const define = (name) => points.define(name, { label: '', type: 'number' });
  const rowsOf = (name) =>
    disk.seconds.flatMap((s) => s.readings).filter(([point]) => point === name);
  return { clock, journal, recorder, disk, define, rowsOf };
}

test('position is recorded each second, a steady point each ten, and nothing waits five', async () => {
  const { clock, disk, define, rowsOf } = recording();
  define('antennas.dish.azDeg').set(180);
  define('devices.hpa.temperatureC').set(40);
  await clock.advance(1000);
  for (let step = 0; step < 600; step++) {
    await clock.advance(100);
    expect(clock.utcMs() - disk.seconds.at(-1).timeS * 1000).toBeLessThan(4000);
  }
  expect(rowsOf('antennas.dish.azDeg')).toHaveLength(61);
  expect(rowsOf('devices.hpa.temperatureC')).toHaveLength(7);
});

test('the extremes within a second are kept', async () => {
  const { clock, define, rowsOf } = recording();
  const point = define('level');
  for (const value of [-80, -95, -70, -81]) point.set(value);
  await clock.advance(1000);
  expect(rowsOf('level')).toEqual([['level', -81, -95, -70]]);
});

test('a full disk is reported, and a bounded part is written once there is room', async () => {
  const { clock, journal, recorder, disk } = recording();
  disk.full = true;
  journal.event('dish', 'locked', 'Locked');
  await clock.advance(3_600_000);
  expect(recorder.failure).toBe('disk full');
  disk.full = false;
  await clock.advance(3000);
  expect(recorder.failure).toBeNull();
  expect(disk.journal).toMatchObject([{ type: 'locked' }]);
  expect(disk.seconds.length).toBeLessThan(125);
});

test('a disk that stalls is reported until it goes on', async () => {
  const { clock, recorder, disk } = recording();
  let goOn;
  disk.stall = new Promise((resolve) => (goOn = resolve));
  await clock.advance(60_000);
  expect(recorder.failure).toBe('the disk does not answer');
  goOn();
  await clock.advance(5000);
  expect(recorder.failure).toBeNull();
});

test('a query includes a reading of a moment ago, even before the first write', async () => {
  const folder = scratchFolder();
  onTestFinished(folder.remove);
  const retention = { secondDays: 7, minuteDays: 400, maxSizeMB: 100 };
  const keeper = new HistoryKeeper(join(folder.path, 'history.db'), retention);
  const clock = new SimClock(1_000_000);
  const points = new PointTable(clock);
  const level = points.define('level', { label: '', type: 'number' });
  level.set(-80);
  const journal = new Journal(clock, silentLog);
  const recorder = new Recorder(
    { clock, points, journal, ledger: new Ledger(clock) },
    async (ask) => keeper.serve(ask),
  );
  onTestFinished(() => recorder.close());
  const read = (toUtcMs = clock.utcMs(), maxSamples = 100) =>
    recorder.samples({ point: 'level', fromUtcMs: 0, toUtcMs, maxSamples });

  expect(await read()).toMatchObject([{ value: -80 }]);
  for (let step = 1; step <= 40; step++) {
    await clock.advance(130);
    level.set(-80 - step);
    const samples = await read();
    expect(samples.at(-1).value).toBe(-80 - step);
    expect(samples.map(({ time }) => time)).toEqual(samples.map(({ time }) => time).sort());
  }
  level.set(-150);
  level.set(-70);
  expect((await read()).at(-1)).toMatchObject({ value: -70, min: -150 });
  expect(await read(clock.utcMs(), 2)).toHaveLength(2);
  expect(await read(1_002_500)).toHaveLength(2);
});
