import { BoresightError } from '../../src/core/errors.js';
import { suggest } from '../../src/core/suggest.js';
import { quote } from '../../src/core/text.js';
import { InputError } from '../../src/core/validate.js';
import type { PointSpec, Value } from '../../src/core/values.js';
import { describePoint } from '../profile/common.js';
import type { Table } from './client.js';
import type { ModbusPoint, ModbusProfile } from './profile.js';

const RAW_RANGES = {
  uint16: [0, 0xffff],
  int16: [-0x8000, 0x7fff],
  uint32: [0, 0xffff_ffff],
  int32: [-0x8000_0000, 0x7fff_ffff],
  float32: [-3.4e38, 3.4e38],
} as const;

/** The place of a byte on the wire is its place in the value, exclusive-or this. */
const BYTE_SWAPS = { ABCD: 0, BADC: 1, CDAB: 2, DCBA: 3 } as const;

const floats = new DataView(new ArrayBuffer(4));

export const holdsBits = (table: Table): boolean => table === 'coil' || table === 'discrete';

/** One point of a profile, ready to be taken from and put into frames. */
export class Field {
  readonly table: Table;
  readonly register: number;
  /** How many registers or bits it takes. */
  readonly size: number;
  readonly readable: boolean;
  readonly spec: PointSpec;
  private readonly type: keyof typeof RAW_RANGES;
  private readonly swap: number;
  private readonly lowBit: number;
  /** 0 for the whole value. */
  private readonly bitCount: number;
  private readonly least: number;
  private readonly most: number;
  /** Dividing by 10 gives 3.7 where multiplying by 0.1 gives 3.7000000000000006. */
  private readonly countsPerUnit: number;
  private readonly offset: number;
  private readonly unknown: number;

  constructor(
    readonly name: string,
    readonly point: ModbusPoint,
    profile: ModbusProfile,
  ) {
    const { table, bit, bits, names, flags, access } = point;
    this.table = table;
    this.register = point.register;
    this.type = point.type ?? 'uint16';
    this.size = this.type.endsWith('32') ? 2 : 1;
    this.readable = access !== 'write';
    this.swap = BYTE_SWAPS[point.wordOrder ?? profile.wordOrder];
    this.lowBit = bit ?? bits?.[0] ?? 0;
    this.bitCount = bit !== undefined ? 1 : bits ? bits[1] - bits[0] + 1 : 0;
    [this.least, this.most] = RAW_RANGES[this.type];
    this.countsPerUnit = Number((1 / point.scale).toPrecision(15));
    this.offset = point.offset;
    // Manuals write the marker of a signed register as 0x8000 as often as -32768.
    const { unknown = NaN } = point;
    this.unknown = unknown > this.most && this.least < 0 ? unknown + 2 * this.least : unknown;
    const isBoolean = bit !== undefined || (holdsBits(table) && !point.type);
    const type = isBoolean ? 'boolean' : names || flags ? 'text' : 'number';
    const settable = access !== 'read';
    const choices = settable && names ? Object.values(names) : undefined;
    const step = type === 'number' && this.type !== 'float32' ? Math.abs(point.scale) : undefined;
    this.spec = describePoint(name, point, { type, settable, choices, step });
    this.check(Object.keys(profile.points));
  }

  /** `dataAt` is where the data begins in `frame`, and `first` the address of that data. */
  read(frame: Buffer, dataAt: number, first: number): Value {
    const raw = this.rawIn(frame, dataAt, this.register - first);
    if (raw === this.unknown || !Number.isFinite(raw)) return null;
    if (this.spec.type === 'number') return raw / this.countsPerUnit + this.offset;
    if (this.spec.type === 'boolean') return (raw !== 0) !== this.point.invert;
    const { names, flags } = this.point;
    if (names) return names[raw] ?? `code ${raw}`;
    if (raw === 0) return '';
    return Array.from({ length: 16 * this.size }, (_, bit) => bit)
      .filter((bit) => (raw >>> bit) & 1)
      .map((bit) => flags?.[bit] ?? `bit ${bit}`)
      .join(', ');
  }

  /** What the device is sent for a value. Throws if that does not fit its register. */
  rawOf(value: Value): number {
    if (typeof value === 'boolean') return value === this.point.invert ? 0 : 1;
    const { names } = this.point;
    const exact = names
      ? Number(Object.keys(names).find((raw) => names[raw] === value))
      : ((value as number) - this.offset) * this.countsPerUnit;
    const raw = this.type === 'float32' ? exact : Math.round(exact);
    if (raw >= this.least && raw <= this.most) return raw;
    throw new BoresightError('out-of-range', `${this.name} cannot hold ${value}`);
  }

  write(frame: Buffer, dataAt: number, first: number, value: Value): void {
    const at = dataAt + 2 * (this.register - first);
    let raw = this.rawOf(value);
    if (this.type === 'float32') {
      floats.setFloat32(0, raw);
      raw = floats.getInt32(0);
    }
    const last = 2 * this.size - 1;
    const swap = this.size === 2 ? this.swap : 0;
    for (let byte = last; byte >= 0; byte--, raw >>= 8) frame[at + (byte ^ swap)] = raw;
  }

  private rawIn(frame: Buffer, dataAt: number, index: number): number {
    if (holdsBits(this.table)) return ((frame[dataAt + (index >> 3)] as number) >> (index & 7)) & 1;
    const at = dataAt + 2 * index;
    const swap = this.size === 2 ? this.swap : 0;
    let word = 0;
    for (let byte = 0; byte < 2 * this.size; byte++) {
      word = (word << 8) | (frame[at + (byte ^ swap)] as number);
    }
    if (this.bitCount > 0) return (word >>> this.lowBit) % 2 ** this.bitCount;
    switch (this.type) {
      case 'int16':
        return (word << 16) >> 16;
      case 'uint32':
        return word >>> 0;
      case 'float32':
        floats.setInt32(0, word);
        // Seven digits are all that a float holds; the rest would only clutter the display.
        return Number(floats.getFloat32(0).toPrecision(7));
      default:
        return word;
    }
  }

  private check(others: readonly string[]): void {
    const { point, spec, table } = this;
    const refuse = (key: string, message: string): never => {
      throw InputError.at(['points', this.name, key], message);
    };
    const bitKey = point.bit === undefined ? 'bits' : 'bit';
    const forms = (['bit', 'names', 'flags'] as const).filter((key) => point[key] !== undefined);
    if (point.bits && point.bit !== undefined) refuse('bits', 'give either bit or bits');
    if (forms[1]) refuse(forms[1], `give either ${forms[0]} or ${forms[1]}`);
    if (this.register + this.size > 0x10000)
      refuse('register', 'its second register is past 65535');
    if (point.bits && this.bitCount < 1) refuse('bits', 'give the lowest bit first');
    if (this.lowBit + this.bitCount > 16 * this.size) {
      refuse(bitKey, 'a register has bits 0 to 15; for more, add "type: uint32"');
    }
    if (point.invert && spec.type !== 'boolean') refuse('invert', 'only a bit can be inverted');
    if (spec.type !== 'number' && (point.scale !== 1 || point.offset !== 0)) {
      refuse(point.scale === 1 ? 'offset' : 'scale', 'only a number is scaled; remove this key');
    }
    if (holdsBits(table)) {
      const extra = point.bits ? 'bits' : forms[0];
      if (extra) refuse(extra, `a ${table} is one bit; remove this key`);
      if (point.type && (this.readable || this.size > 1)) {
        refuse('type', `a ${table} is one bit; remove this key`);
      }
    }
    if (point.pulses !== undefined) {
      if (!others.includes(point.pulses)) {
        refuse('pulses', `${quote(point.pulses)} is not a point; ${suggest(point.pulses, others)}`);
      }
      if (point.access !== 'write' || spec.type !== 'number') {
        refuse('pulses', 'a pulse is a time in ms; give it a type and "access: write"');
      }
    }
    if (!spec.settable) return;
    if (table === 'input' || table === 'discrete') {
      refuse('access', `the ${table} table is read-only; use holding or coil`);
    }
    if (this.bitCount > 0 || point.flags) {
      refuse('access', 'part of a register cannot be written alone; write all of it, with names');
    }
    if (spec.type !== 'number') return;
    for (const key of ['min', 'max'] as const) {
      const limit = point[key] ?? refuse(key, 'missing; a number that can be set needs its range');
      const raw = Math.round((limit - this.offset) * this.countsPerUnit);
      if (raw < this.least || raw > this.most) {
        refuse(key, `${limit} does not fit in ${this.type}; change the type or the scale`);
      }
    }
    if ((point.min ?? 0) > (point.max ?? 0)) refuse('max', 'must be at least min');
  }
}
