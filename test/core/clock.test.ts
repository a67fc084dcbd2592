import { expect, test } from 'vitest';
import { every, sleep, within } from '../../src/core/clock.js';
import { Random } from '../../src/core/random.js';
import { SimClock } from '../../src/core/sim-clock.js';

test('timers fire in order of time, then of setting, with promises settled between', async () => {
  const clock = new SimClock();
  const seen = [];
  clock.setTimeout(() => seen.push('c'), 20);
  void sleep(clock, 10)
    .then(() => Promise.resolve())
    .then(() => seen.push('a'));
  clock.setTimeout(() => seen.push('b'), 10);
  clock.clearTimeout(clock.setTimeout(() => seen.push('cancelled'), 15));
  await clock.advance(20);
  expect(seen).toEqual(['a', 'b', 'c']);
});

test('a step of the date leaves a repeating timer alone', async () => {
  const clock = new SimClock(0);
  let beats = 0;
  const stop = every(clock, 100, () => beats++);
  await clock.advance(500);
  clock.stepUtc(-3_600_000);
  await clock.advance(500);
  stop();
  await clock.advance(500);
  expect([beats, clock.utcMs(), clock.pendingTimers]).toEqual([10, 1500 - 3_600_000, 0]);
});

test('within gives up on slow work, and leaves no timer after quick work', async () => {
  const clock = new SimClock();
  expect(await clock.settle(within(clock, 50, new Promise(() => {})))).toBeUndefined();
  expect(await within(clock, 50, Promise.resolve(7))).toBe(7);
  expect(clock.pendingTimers).toBe(0);
});

test('random streams repeat by seed, and the normal one has unit variance', () => {
  const draw = (random) => Array.from({ length: 20_000 }, () => random.gaussian());
  const values = draw(new Random(1).fork('wind'));
  expect(values).toEqual(draw(new Random(1).fork('wind')));
  expect(values[0]).not.toBe(new Random(2).fork('wind').gaussian());
  expect(values.reduce((sum, x) => sum + x * x, 0) / values.length).toBeCloseTo(1, 1);
});
