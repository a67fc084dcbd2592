import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { modbusProfileSchema } from '../../../drivers/modbus/profile.js';
import { blocksOf, RegisterMap } from '../../../drivers/modbus/register-map.js';
import { Memory } from '../../../hil/emulators/modbus/memory.js';

const fieldsOf = (points) => new RegisterMap(modbusProfileSchema.parse({ points })).fields;
const fieldOf = (point) => fieldsOf({ x: { register: 0, ...point } })[0];

describe('a field', () => {
  it.each([
    [{ scale: 0.1 }, '0025', 3.7],
    [{ type: 'int16', scale: 0.5, offset: 10 }, 'fffc', 8],
    [{ type: 'uint32' }, 'f1020304', 0xf1020304],
    [{ type: 'uint32', wordOrder: 'CDAB' }, '03040102', 0x01020304],
    [{ type: 'uint32', wordOrder: 'BADC' }, '02010403', 0x01020304],
    [{ type: 'int32', wordOrder: 'DCBA' }, 'feffffff', -2],
    [{ type: 'float32' }, '42f6e979', 123.456],
    [{ type: 'float32' }, '7fc00000', null],
    [{ type: 'int16', unknown: -32768 }, '8000', null],
    [{ type: 'int16', unknown: 0x8000 }, '8000', null],
    [{ bit: 15, invert: true }, '8000', false],
    [{ type: 'uint32', bits: [28, 31] }, 'a0000000', 10],
    [{ names: { 1: 'one' } }, '0002', 'code 2'],
    [{ flags: { 0: 'hot' } }, '0005', 'hot, bit 2'],
    [{ type: 'int16', flags: { 15: 'hot' } }, '8000', 'hot'],
    [{ type: 'uint64' }, '0000010203040506', 0x010203040506],
    [{ type: 'uint64', wordOrder: 'CDAB' }, '0506030401020000', 0x010203040506],
    [{ type: 'int64', wordOrder: 'DCBA' }, 'feffffffffffffff', -2],
    [{ type: 'int64', unknown: 2 ** 63 }, '8000000000000000', null],
    [{ type: 'uint64', unknown: 2 ** 64 }, 'ffffffffffffffff', null],
    [{ type: 'uint64', bit: 0 }, 'fffffffffffffffe', false],
    [{ type: 'uint64', flags: { 63: 'hot' } }, '8000000000000001', 'bit 0, hot'],
    [{ type: 'float64' }, '400921fb54442d18', Math.PI],
    [{ type: 'string', length: 5 }, '4850412d3158', 'HPA-1'],
    [{ type: 'string', length: 6, wordOrder: 'BADC' }, '50480a415800', 'HPA'],
  ])('%j reads %s as %s', (point, bytes, value) => {
    expect(fieldOf(point).read(Buffer.from(bytes, 'hex'), 0, 0)).toBe(value);
  });

  it('agrees with the emulator in both directions, for every type and order', () => {
    const points = fc.record({
      register: fc.constant(0),
      type: fc.constantFrom(
        'uint16',
        'int16',
        'uint32',
        'int32',
        'float32',
        'uint64',
        'int64',
        'float64',
      ),
      wordOrder: fc.constantFrom('ABCD', 'CDAB', 'BADC', 'DCBA'),
      scale: fc.constantFrom(1, 0.1, 0.25, -2),
      access: fc.constant('read'),
    });
    const property = fc.property(points, fc.integer({ min: -32000, max: 32000 }), (point, seed) => {
      const count =
        (point.type.startsWith('u') ? Math.abs(seed) : seed) *
        { 16: 1, 32: 37, 64: 2 ** 30 + 1 }[point.type.slice(-2)];
      const value = count * point.scale;
      const field = fieldOf(point);
      const bytes = Buffer.alloc(2 * field.size);
      field.write(bytes, 0, 0, value);
      const memory = new Memory({ points: { x: point } });
      memory.cell('x').put(value);
      for (let word = 0; word < field.size; word++) {
        if (value !== 0) expect(memory.read('holding', word)).toBe(bytes.readUInt16BE(2 * word));
      }
      expect(field.read(bytes, 0, 0)).toBeCloseTo(value, field.size > 2 ? 2 : 6);
      expect(memory.cell('x').get()).toBeCloseTo(value, 6);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it('writes a string as the emulator reads it, and refuses one that does not fit', () => {
    const point = { register: 0, type: 'string', length: 5, wordOrder: 'BADC' };
    const bytes = Buffer.alloc(6, 0xff);
    fieldOf(point).write(bytes, 0, 0, 'Dôme');
    const memory = new Memory({ points: { x: { ...point, access: 'write' } } });
    memory.write(
      'holding',
      0,
      [0, 2, 4].map((at) => bytes.readUInt16BE(at)),
    );
    expect(memory.cell('x').get()).toBe('Dôme');
    for (const text of ['longer', 'č']) {
      expect(() => fieldOf(point).write(bytes, 0, 0, text)).toThrow(/up to 5 Latin-1/);
    }
  });

  it('makes a finite number, clean text or nothing of any bytes', () => {
    const points = [{ type: 'float64' }, { type: 'int64' }, { type: 'string', length: 8 }];
    const fields = points.map(fieldOf);
    const property = fc.property(fc.uint8Array({ minLength: 8, maxLength: 8 }), (bytes) => {
      const [float, whole, text] = fields.map((field) => field.read(Buffer.from(bytes), 0, 0));
      expect((float === null || Number.isFinite(float)) && Number.isInteger(whole)).toBe(true);
      expect(text).not.toMatch(/\p{Cc}/u);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

describe('the plan of reads', () => {
  const spans = (registers, maxGap) =>
    blocksOf(
      fieldsOf(Object.fromEntries(registers.map((register) => [`p${register}`, { register }]))),
      maxGap,
    ).map(({ first, count }) => `${first}+${count}`);

  it('joins neighbours, and spans a gap only when allowed', () => {
    expect(spans([5, 0, 1], 0)).toEqual(['0+2', '5+1']);
    expect(spans([5, 0, 1], 3)).toEqual(['0+6']);
  });

  it('keeps a request within the limit of the protocol', () => {
    expect(spans([...Array(200).keys()], 0)).toEqual(['0+123', '123+77']);
  });
});
