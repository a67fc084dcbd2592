import fc from 'fast-check';
import { expect, it } from 'vitest';
import { watchLines } from '../../../drivers/transport/lines.js';
import { Listeners } from '../../../src/core/listeners.js';
import { SimClock } from '../../../src/core/sim-clock.js';

function watching(options) {
  const [data, state, clock, lines] = [new Listeners(), new Listeners(), new SimClock(), []];
  const bus = { onData: (f) => data.add(f), onState: (f) => state.add(f) };
  watchLines({ bus, clock }, (line) => lines.push(line), options);
  const hear = (text) => data.emit(Buffer.from(text, 'latin1'));
  return { clock, lines, hear, reopen: () => state.emit() };
}

it('gives the same lines however the bytes are cut, and whatever ends them', () => {
  const line = fc.tuple(fc.string({ minLength: 1 }), fc.constantFrom('\n', '\r', '\r\n', '\n\n'));
  fc.assert(
    fc.property(
      fc.array(line, { size: 'medium' }),
      fc.integer({ min: 1, max: 600 }),
      (given, size) => {
        const { lines, hear } = watching();
        const text = `tail\n${given.flat().join('')}unfinished`;
        for (let at = 0; at < text.length; at += size) hear(text.slice(at, at + size));
        expect(lines).toEqual(given.map(([content]) => content));
      },
    ),
  );
});

it('takes a first line only if its head is there', () => {
  const { lines, hear, reopen } = watching({ head: /^-/ });
  hear('-80.1\n-8');
  reopen();
  hear('0.2\n-80.3\n');
  expect(lines).toEqual(['-80.1', '-80.3']);
});

it('does not join two halves across a long silence', async () => {
  const { clock, lines, hear } = watching();
  hear('\n-8');
  await clock.advance(5000);
  hear('5.2\n-80.3\n');
  expect(lines).toEqual(['-80.3']);
});

it('drops all of a line that is too long, and goes on', () => {
  const { lines, hear } = watching({ maxBytes: 16 });
  hear('\n');
  for (let i = 0; i < 1000; i++) hear('1234567');
  hear(`8\n${'9'.repeat(17)}\nnext\n`);
  expect(lines).toEqual(['next']);
});
