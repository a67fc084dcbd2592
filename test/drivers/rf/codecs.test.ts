import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as buc from '../../../drivers/rf/buc/codec.js';
import * as comtech from '../../../drivers/rf/comtech/codec.js';
import * as paradise from '../../../drivers/rf/paradise/codec.js';
import * as stellar from '../../../drivers/rf/stellar/codec.js';

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const setTwentyDb = { destination: 5, source: 10, id: 0x6f, tag: 0, address: 5, data: [200] };
const bucUnit = { address: 1, checksum: 'sum' };

describe('Comtech', () => {
  const query = (text, address = 1) => comtech.decode(Buffer.from(text), { address }, 'MUT');

  it.each([
    ['>0001/MUT=1\r\n', '=', '1'],
    ['<0001/MUT?\r>0001/mut=2\r\n', '=', '2'],
    ['>0002/MUT=1\r\n>0001/ATT=10.00\r\n>0001/MUT=\r\n>0001/MUT=0\r\n', '=', '0'],
    ['>0001/MUT=>0001/MUT=0\r\n', '=', '0'],
    ...['?', '!', '*', '#'].map((qualifier) => [`>0001/MUT${qualifier}\r\n`, qualifier, '']),
  ])('reads %j', (text, qualifier, value) => expect(query(text)).toEqual({ qualifier, value }));

  it('waits for the end of a line, and takes any address on RS-232', () => {
    expect(query('>0001/MUT=1')).toBeUndefined();
    expect(query('>0001/MUT=1\r\n', 0).value).toBe('1');
  });

  it('reads both forms of measurements, with absent and under-range fields', () => {
    const reply = comtech.decode(
      Buffer.from('>0001/RMS=\rFWPWR=<24.0\rATEMP=+41.5\r\n'),
      { address: 1 },
      'RMS',
    );
    expect(comtech.decodeMeasurements(reply.value)).toEqual({
      forwardPowerDbm: null,
      temperatureC: 41.5,
    });
    const fields = Array(20).fill('XXXXX').with(15, '+43.2');
    expect(comtech.decodeMeasurements(fields.join(';'))).toEqual({
      forwardPowerDbm: 43.2,
      temperatureC: null,
    });
  });

  it('takes only 0 for a fault', () => {
    const digits = [...'1234567'.repeat(4)].with(12, '0').with(21, '7');
    expect(comtech.decodeAlarms(digits.join(';'))).toEqual({
      faults: ['fan'],
      referenceLocked: null,
    });
  });
});

describe('the examples in the manuals', () => {
  it('Paradise', () => {
    expect(paradise.encode({ ...setTwentyDb, address: 1, data: 10 })).toEqual(
      hex('AA 55 05 0A 00 6F 01 00 01 0A 8A'),
    );
    expect(paradise.encode(setTwentyDb)).toEqual(hex('AA 55 05 0A 00 6F 00 00 05 01 C8 4C'));
    const reply = hex('AA 55 0A 05 00 6F 02 00 00 01 C8 49');
    expect(paradise.decode(reply, setTwentyDb)).toEqual({ error: 0, data: hex('C8') });
    expect(paradise.decode(reply, { ...setTwentyDb, id: 0x70 })).toBeUndefined();
  });

  it.each(['00 83', '01 84', '01 C8 4C'])('Paradise refuses with a tail of %s', (tail) => {
    expect(paradise.decode(hex(`AA 55 0A 05 00 6F 02 00 03 ${tail}`), setTwentyDb).error).toBe(3);
  });

  it('seven-byte BUC', () => {
    expect(buc.encode(bucUnit, buc.STATUS, [])).toEqual(hex('01 01 AA AA AA AA AA'));
    expect(buc.encode(bucUnit, buc.TRANSMIT, [0])).toEqual(hex('01 02 00 AA AA AA 01'));
    expect(buc.encode({ ...bucUnit, checksum: 'zero-sum' }, buc.TRANSMIT, [1])).toEqual(
      hex('01 02 01 AA AA AA FE'),
    );
  });

  it('Stellar', () => {
    const read = (text, command) => stellar.decode(hex(text), 0x35, command);
    expect(stellar.encode(0x35, 'S')).toEqual(hex('02 35 53 03 67'));
    expect(read('15 35 42 70 03 11', 'B')).toEqual({ accepted: false, data: 'p' });
    expect(stellar.leadingNumber(read('06 35 48 31 32 2E 34 6D 41 03 4D', 'H').data)).toBe(12.4);
    expect(
      stellar.decodeStatus(read('06 35 31 50 40 41 40 40 41 40 03 51', '1').data),
    ).toMatchObject({
      tubeState: 'fault',
      remote: true,
      fault: 'upconverter',
    });
  });
});

describe.each([
  [
    'Paradise',
    'AA 55 0A 05 00 6F 02 00 00 01 C8 49',
    (bytes) => paradise.decode(bytes, setTwentyDb),
  ],
  ['BUC', '10 0F A0 F6 98 1A 67', (bytes) => buc.decode(bytes, bucUnit)],
  ['Stellar', '06 35 48 31 32 2E 34 6D 41 03 4D', (bytes) => stellar.decode(bytes, 0x35, 'H')],
])('a %s reply', (_name, text, decode) => {
  const frame = hex(text);

  it('is found in noise', () => {
    const noise = fc.uint8Array({ maxLength: 30 });
    const property = fc.property(noise, noise, (before, after) => {
      expect(decode(Buffer.concat([before, frame, after]))).toEqual(decode(frame) ?? 'a reply');
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('is not believed when cut off, or with a wrong bit', () => {
    for (let at = 0; at < frame.length; at++) {
      expect(decode(frame.subarray(0, at))).toBeUndefined();
      for (let bit = 0; bit < 8; bit++) {
        expect(
          decode(frame.map((byte, index) => (index === at ? byte ^ (1 << bit) : byte))),
        ).toBeUndefined();
      }
    }
  });
});
