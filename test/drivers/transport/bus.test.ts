import { expect, test } from 'vitest';
import { Bus } from '../../../drivers/transport/bus.js';
import { MemoryLine } from '../../../drivers/transport/memory.js';
import { SimClock } from '../../../src/core/sim-clock.js';

/** A peer that echoes each request; `delayOf` gives its answering time, or null for silence. */
async function echoBus(delayOf = () => 10) {
  const clock = new SimClock();
  const line = new MemoryLine(clock, { baud: 9600, dataBits: 8, parity: 'none', stopBits: 1 });
  const heard = [];
  line.attach((bytes) => {
    heard.push(String(bytes));
    const delayMs = delayOf(String(bytes));
    if (delayMs !== null) clock.setTimeout(() => line.reply(bytes), delayMs);
  });
  const bus = new Bus(line.transport, clock);
  bus.start();
  await clock.advance(0);
  const ask = (text, options = {}) =>
    bus
      .exchange({ request: Buffer.from(text), parse: String, timeoutMs: 100, ...options })
      .catch((error) => error.code);
  return { clock, line, bus, heard, ask };
}

test('a stop goes to the front, and a newer set-point replaces a waiting one', async () => {
  const { clock, heard, ask } = await echoBus();
  const answers = [
    ask('first'),
    ask('poll', { priority: 'poll' }),
    ask('old', { replaces: 'move' }),
    ask('new', { replaces: 'move' }),
    ask('stop', { priority: 'urgent' }),
  ];
  expect(await clock.settle(Promise.all(answers))).toEqual([
    'first',
    'poll',
    'superseded',
    'new',
    'stop',
  ]);
  expect(heard).toEqual(['first', 'stop', 'new', 'poll']);
});

test('a set-point never displaces a waiting stop', async () => {
  const { clock, heard, ask } = await echoBus();
  const all = [
    ask('a'),
    ask('stop', { priority: 'urgent', replaces: 'm' }),
    ask('go', { replaces: 'm' }),
  ];
  await clock.settle(Promise.all(all));
  expect(heard).toEqual(['a', 'stop', 'go']);
});

test('a late answer is not taken for the next one', async () => {
  const { clock, ask } = await echoBus((text) => (text === 'slow' ? 150 : 60));
  expect(await clock.settle(Promise.all([ask('slow'), ask('next')]))).toEqual(['timeout', 'next']);
});

test('a silent unit rests while the others go on', async () => {
  const { clock, heard, ask } = await echoBus((text) => (text.startsWith('dead') ? null : 10));
  const all = [ask('dead1', { unit: 1 }), ask('dead2', { unit: 1 }), ask('live', { unit: 2 })];
  await clock.settle(Promise.all(all));
  expect(heard).toEqual(['dead1', 'live', 'dead2']);
});

test('endless noise ends the exchange instead of filling memory', async () => {
  const { clock, line, ask } = await echoBus(() => null);
  const answer = ask('x', { parse: () => undefined, timeoutMs: 60_000 });
  line.reply(Buffer.alloc(5000, 1));
  expect(await clock.settle(answer, 10_000)).toBe('protocol');
});

test('nothing asked before or during an unplugging is sent after it', async () => {
  const { clock, line, bus, heard, ask } = await echoBus();
  for (let round = 0; round < 20; round++) {
    const before = [ask('on the wire'), ask('waiting')];
    line.setState('unplugged');
    expect(await Promise.all([...before, ask('during')])).toEqual([
      'offline',
      'offline',
      'offline',
    ]);
    await clock.advance(1000);
    line.setState('connected');
    await clock.advance(1000);
    expect(await clock.settle(ask('after'))).toBe('after');
  }
  expect(new Set(heard)).toEqual(new Set(['after']));
  await bus.stop();
  expect([line.isOpen, clock.pendingTimers]).toEqual([false, 0]);
});
