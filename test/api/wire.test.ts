import fc from 'fast-check';
import { expect, test } from 'vitest';
import { packetSizeGuard } from '../../src/api/mqtt/packet-size.js';
import { parseJson } from '../../src/api/wire.js';
import { BoresightError } from '../../src/core/errors.js';

test('JSON is read however a shell saved it', () => {
  for (const encoding of ['utf8', 'utf16le']) {
    expect(parseJson(Buffer.from('\ufeff{"a": 1}\r\n', encoding))).toEqual({ a: 1 });
  }
});

test('a syntax error does not repeat the text', () => {
  expect(() => parseJson(Buffer.from('{"password": hunter2}'))).toThrow(
    /^(?!.*hunter2).*not valid JSON/,
  );
});

test('any bytes give a value or a worded refusal', () => {
  const input = fc.oneof(
    fc.uint8Array(),
    fc.json().map((json) => Buffer.from(json).subarray(1)),
  );
  fc.assert(
    fc.property(input, (bytes) => {
      try {
        parseJson(bytes);
      } catch (error) {
        expect(error).toBeInstanceOf(BoresightError);
      }
    }),
  );
});

test('the packet guard finds exactly the oversize packets, however the bytes are cut', () => {
  const packet = (size) => {
    const length = size < 128 ? [size] : [(size % 128) | 0x80, size >> 7];
    return Buffer.concat([Buffer.of(0x30, ...length), Buffer.alloc(size, 0xff)]);
  };
  fc.assert(
    fc.property(fc.array(fc.nat(330)), fc.integer({ min: 1, max: 500 }), (sizes, step) => {
      const bytes = Buffer.concat(sizes.map(packet));
      const fits = packetSizeGuard(300);
      let passed = true;
      for (let at = 0; passed && at < bytes.length; at += step)
        passed = fits(bytes.subarray(at, at + step));
      expect(passed).toBe(sizes.every((size) => size <= 300));
    }),
  );
  expect(packetSizeGuard(300)(Buffer.of(0x30, 0x80, 0x80, 0x80, 0x80, 0x80))).toBe(false);
});
