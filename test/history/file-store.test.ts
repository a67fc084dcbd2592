import { execFileSync } from 'node:child_process';
import { closeSync, constants, mkdirSync, openSync, readdirSync, rmSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { SimClock } from '../../src/core/sim-clock.js';
import { FileStore } from '../../src/history/file-store.js';
import { lockDataDir } from '../../src/history/lock.js';
import { DAMAGED } from '../../src/station/store.js';
import { scratchFolder, until } from '../support/program.js';

function stores() {
  const folder = scratchFolder();
  onTestFinished(folder.remove);
  const clock = new SimClock();
  return { folder, clock, open: () => new FileStore(folder.path, clock) };
}

test('the last value written is what the next start reads', async () => {
  const { folder, open } = stores();
  const store = open();
  for (let n = 0; n < 50; n++) void store.write('a', { n });
  await Promise.all([store.write('a', { n: 50 }), store.write('../b', [1]), store.write('c', 1)]);
  await store.write('c', null);
  expect(['a', '../b', 'c'].map((key) => open().read(key))).toEqual([{ n: 50 }, [1], undefined]);
  expect(readdirSync(folder.path).sort()).toEqual(['..%2Fb.json', 'a.json']);
});

test('a damaged file is set aside and costs no other', async () => {
  const { folder, open } = stores();
  await open().write('good', 1);
  folder.write('bad.json', '{"version":');
  const store = open();
  expect([store.read('good'), store.read('bad')]).toEqual([1, DAMAGED]);
  expect(store.damage).toEqual([expect.stringContaining('bad.json.corrupt-1')]);
  expect(readdirSync(folder.path)).toContain('bad.json.corrupt-1');
  await store.close();
  expect([open().read('bad'), open().damage]).toEqual([DAMAGED, []]);
});

test('a folder that takes no writes is known from the start, until a write succeeds', async () => {
  const { folder, open } = stores();
  mkdirSync(join(folder.path, 'trial.tmp'));
  const store = open();
  expect(store.failure).toMatch(/EISDIR/);
  await store.write('a', 1);
  expect(store.failure).toBeNull();
});

test('when no new file can be made, a stop still replaces the order, and saving is retried', async () => {
  const { folder, clock, open } = stores();
  const store = open();
  await store.write('dish', { order: { target: 'astra' } });
  const obstacle = join(folder.path, 'dish.json.tmp');
  mkdirSync(obstacle);
  await store.write('dish', { order: null });
  expect(store.failure).toMatch(/EISDIR/);
  expect(open().read('dish')).toEqual({ order: null });
  rmSync(obstacle, { recursive: true });
  await clock.advance(2000);
  await until('the retry', () => store.failure === null);
});

test('what a disk has refused is tried once more at shutdown', async () => {
  const { folder, open } = stores();
  const store = open();
  const obstacle = join(folder.path, 'dish.json.tmp');
  mkdirSync(obstacle);
  await store.write('dish', { lockOut: 'painting' });
  rmSync(obstacle, { recursive: true });
  await store.close();
  expect(open().read('dish')).toEqual({ lockOut: 'painting' });
});

test('a data folder has one owner at a time, whatever its lock file holds', () => {
  const { folder } = stores();
  folder.write('lock', 'junk '.repeat(1000));
  const unlock = lockDataDir(folder.path);
  expect(() => lockDataDir(folder.path)).toThrow(/another daemon is using/);
  unlock();
  lockDataDir(folder.path)();
});

test('a damaged file that cannot be renamed costs no other', async () => {
  const { folder, open } = stores();
  // Any longer, as it would be once set aside, and the name is too long.
  folder.write(`${'a'.repeat(248)}.json`, '{');
  await open().write('dish', { lockOut: 'painting' });
  expect(open().read('dish')).toEqual({ lockOut: 'painting' });
});

test('a stalled disk holds up no answer for long, and leaves threads for the serial ports', async () => {
  const { folder, clock, open } = stores();
  const store = open();
  const keys = ['a', 'b', 'c', 'd', 'e'];
  // Opening a pipe that nobody reads blocks, as a stalled disk does.
  const pipes = keys.map((key) => join(folder.path, `${key}.json.tmp`));
  execFileSync('mkfifo', pipes);
  const written = Promise.all(keys.map((key) => store.write(key, 1)));
  try {
    for (let turn = 0; turn < 20; turn++) await stat(folder.path);
    await clock.settle(written);
    expect(store.failure).toBe('the disk does not answer');
  } finally {
    const readers = pipes.map((pipe) => openSync(pipe, constants.O_RDONLY | constants.O_NONBLOCK));
    await store.close();
    readers.forEach((reader) => closeSync(reader));
  }
  expect(store.failure).not.toBe('the disk does not answer');
});
