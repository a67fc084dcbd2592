import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Checksum, checksumSchema } from '../../../drivers/profile/line/checksum.js';
import { LineCodec } from '../../../drivers/profile/line/codec.js';
import { lineProfileSchema } from '../../../drivers/profile/line/profile.js';
import {
  fillTemplate,
  matchTemplate,
  parseTemplate,
} from '../../../drivers/profile/line/template.js';
import { checkCharacters } from '../../../hil/emulators/profile/line-checksum.js';
import { BoresightError } from '../../../src/core/errors.js';
import { profileRunner } from './support.js';

const run = profileRunner();
const TYPES = checksumSchema.shape.type.options;
const checksumOf = (keys) => new Checksum(checksumSchema.parse(keys));
const codecOf = (profile) => new LineCodec(lineProfileSchema.parse(profile), '7');
const printable = fc.string({ maxLength: 12 });

describe('a checksum', () => {
  it.each([
    [{ type: 'crc16-modbus' }, '123456789', '4B37'],
    [{ type: 'crc16-ccitt' }, '123456789', '29B1'],
    [{ type: 'crc16-xmodem' }, '123456789', '31C3'],
    [{ type: 'sum' }, '123456789', 'DD'],
    [{ type: 'sum', radix: 10 }, '12', '099'],
    [{ type: 'negated-sum' }, '123456789', '23'],
    [{ type: 'mod95' }, '{Alevl=?}', '.'],
    [{ type: 'xor', skipFirst: 1, skipLast: 1 }, '$GPGLL,4916.45,N,12311.12,W,225444,A*', '31'],
  ])('%j of %s is %s', (keys, text, sum) => {
    expect([checksumOf(keys).of(text), checkCharacters(keys, text)]).toEqual([sum, sum]);
  });

  it("is the emulator's, and fails for any one character changed", () => {
    const keys = fc.record({ type: fc.constantFrom(...TYPES), radix: fc.constantFrom(10, 16) });
    const property = fc.property(keys, printable, fc.nat(), (given, word, place) => {
      const template = parseTemplate('<{a}>{checksum}', ['a'], {}, checksumOf(given));
      const line = fillTemplate(template, [word]);
      expect(line).toBe(`<${word}>${checkCharacters(given, `<${word}>`)}`);
      expect(matchTemplate(template, line)).toEqual([word.trim()]);
      const spoilt = Buffer.from(line, 'latin1');
      spoilt[place % (word.length + 2)] ^= 1;
      expect(matchTemplate(template, spoilt.toString('latin1'))).toBeUndefined();
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});

describe('fields of a fixed width', () => {
  const commandOf = (point, send = 'S{address:3}{value:5}') =>
    codecOf({ points: { a: { min: -9, max: 99, ...point, set: { send } } } }).commandOf('a');

  it.each([
    [{ decimals: 1 }, 5, 'S007005.0'],
    [{ decimals: 1 }, -5, 'S007-05.0'],
    [{ decimals: 1 }, -0.01, 'S007000.0'],
    [{ scale: 0.01 }, 12.344, 'S00701234'],
    [{ radix: 16, min: 0 }, 26, 'S0070001A'],
    [{ type: 'text' }, 'ab', 'S007ab   '],
  ])('%j sends %s as %j', (point, value, line) => {
    expect(commandOf(point).line(() => value)).toBe(line);
  });

  it('refuse a range, or a word, that does not fit', () => {
    expect(() => commandOf({ decimals: 3 })).toThrow(/set.send: .*does not fit the 5 characters/);
    expect(() => commandOf({ type: 'text' }).line(() => 'longer')).toThrow(/does not fit/);
  });

  it('are read with no separator, and only from a line of the right length', () => {
    const template = parseTemplate('{a:4}{*:1}{b:3}', ['a', 'b', '*']);
    expect(matchTemplate(template, '  12x 34')).toEqual(['12', 'x', '34']);
    expect(matchTemplate(template, '0012x03')).toBeUndefined();
    expect(matchTemplate(template, '0012x0345')).toBeUndefined();
  });
});

describe('a reply of several lines', () => {
  const profile = {
    protocol: 'line',
    checksum: { type: 'mod95' },
    queries: [{ send: 'ALL?{checksum}', reply: ['A={a};{checksum}', 'B={b};{checksum}', 'END'] }],
    points: { a: {}, b: {} },
  };

  it('is one reading, whatever its checksum characters are', async () => {
    const { clock, device, signals } = run(profile, { pollMs: 100 });
    for (let a = 0; a < 1000; a += 7) {
      signals.set('a', a);
      signals.set('b', a * a);
      await clock.advance(200);
      expect(device.values).toEqual({ a, b: a * a });
    }
  });

  it.each([
    ['is cut short', (text) => text.replace('END\r\n', '')],
    ['has a wrong checksum', (text) => text.replace('B=0', 'B=8')],
  ])('gives nothing if it %s', async (_name, spoil) => {
    const { clock, device, wire } = run(profile);
    wire.spoil = (bytes) => Buffer.from(spoil(String(bytes)));
    await clock.advance(5000);
    expect(device.values).toEqual({ a: null, b: null });
    expect(device.offlineReason).toContain('garbled');
  });
});

it('names a word that gives its point no value, but not noise', () => {
  const unread = [];
  const profile = {
    queries: [{ send: '?', reply: 'RF {on}' }],
    points: { on: { type: 'boolean' } },
  };
  const codec = new LineCodec(lineProfileSchema.parse(profile), '7', (...what) =>
    unread.push(what),
  );
  expect(codec.decodeReply(codec.queries[0], ['noise', 'RF STBY'])).toEqual({ on: null });
  expect(unread).toEqual([['on', 'STBY']]);
});

it('any template is refused in words, or matches any line without failing', () => {
  const pieces = ['{', '}', '{a}', '{a:2}', '{b:0}', '{*}', '{checksum}', ':', ',', ' ', '1', 'F'];
  const texts = fc
    .array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 6 })
    .map((parts) => parts.join(''));
  let accepted = 0;
  const property = fc.property(
    texts,
    fc.oneof(texts, fc.string({ unit: 'binary' })),
    (reply, line) => {
      let codec;
      try {
        codec = codecOf({
          checksum: { type: 'sum' },
          queries: [{ send: '?', reply }],
          points: { a: { radix: 16 } },
        });
      } catch (error) {
        return void expect(error).toBeInstanceOf(BoresightError);
      }
      accepted++;
      const value = codec.decodeReply(codec.queries[0], [line])?.a ?? null;
      expect(value === null || Number.isInteger(value)).toBe(true);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 2000 });
  expect(accepted).toBeGreaterThan(200);
});
