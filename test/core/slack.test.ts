import { afterEach, beforeEach, expect, it, vi } from 'vitest';

let slack;
let done;
beforeEach(async () => {
  vi.resetModules();
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  slack = await import('../../src/core/slack.js');
  done = [];
});
afterEach(() => vi.useRealTimers());

const tick = (nextInMs = 100) => slack.noteTick(performance.now() + nextInMs);
const ask = (turn, name) => void turn().then(() => done.push(name));
async function turns(count) {
  for (let turn = 0; turn < count; turn++) await new Promise(setImmediate);
}

it('gives one piece of work to each turn of the event loop, in order', async () => {
  for (const name of 'abc') ask(slack.nextTurn, name);
  await turns(1);
  expect(done).toEqual(['a']);
  await turns(2);
  expect(done).toEqual(['a', 'b', 'c']);
});

it('starts nothing just before a tick, and goes on after it', async () => {
  tick();
  vi.advanceTimersByTime(35);
  slack.outsideTick(() => done.push('early'));
  vi.advanceTimersByTime(10);
  ask(slack.nextTurn, 'slice');
  slack.outsideTick(() => done.push('late'));
  await turns(5);
  expect(done).toEqual(['early']);
  tick();
  await turns(3);
  expect(done).toEqual(['early', 'late', 'slice']);
});

it('starts one long piece after each tick', async () => {
  tick();
  for (const name of 'ab') ask(slack.longTurn, name);
  for (const expected of [[], ['a'], ['a', 'b']]) {
    await turns(3);
    expect(done).toEqual(expected);
    tick();
  }
});

it('leaves a share to other work where the ticks fill the time', async () => {
  tick(5);
  ask(slack.nextTurn, 'slice');
  await turns(2);
  expect(done).toEqual(['slice']);
});

it('lets everything go on once the ticks have stopped', async () => {
  tick();
  vi.advanceTimersByTime(90);
  ask(slack.nextTurn, 'slice');
  for (const name of 'ab') ask(slack.longTurn, name);
  for (let round = 0; round < 3; round++) {
    await turns(3);
    vi.advanceTimersByTime(300);
  }
  expect(done.sort()).toEqual(['a', 'b', 'slice']);
});
