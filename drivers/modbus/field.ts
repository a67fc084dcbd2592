import { BoresightError } from '../../src/core/errors.js';
import type { PointSpec, Value } from '../../src/core/values.js';
import { describePoint } from '../profile/common.js';
import type { Table } from './client.js';
import type { ModbusPoint, ModbusProfile } from './profile.js';

/** For 64 bits, the ends are the nearest that a JavaScript number can hold. */
const RAW_RANGES = {
  uint16: [0, 0xffff],
  int16: [-0x8000, 0x7fff],
  uint32: [0, 0xffff_ffff],
  int32: [-0x8000_0000, 0x7fff_ffff],
  float32: [-3.4e38, 3.4e38],
  uint64: [0, 2 ** 64 - 2048],
  int64: [-(2 ** 63), 2 ** 63 - 1024],
  float64: [-Number.MAX_VALUE, Number.MAX_VALUE],
  string: [0, 0],
} as const;

/** One value with its top byte first. */
const scratch = new DataView(new ArrayBuffer(8));

export const holdsBits = (table: Table): boolean => table === 'coil' || table === 'discrete';

/** One point of a profile, ready to be taken from and put into frames. */
export class Field {
  readonly table: Table;
  readonly register: number;
  /** How many registers or bits it takes. */
  readonly size: number;
  readonly readable: boolean;
  readonly spec: PointSpec;
  readonly lowBit: number;
  /** 0 for the whole value. */
  readonly bitCount: number;
  readonly type: keyof typeof RAW_RANGES;
  /** The place of a byte on the wire is its place in the value, exclusive-or this. */
  private readonly swap: number;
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
    const isString = this.type === 'string';
    this.size = isString ? Math.ceil((point.length ?? 1) / 2) : Number(this.type.slice(-2)) / 16;
    this.readable = access !== 'write';
    const topByteAt = (point.wordOrder ?? (isString ? 'ABCD' : profile.wordOrder)).indexOf('A');
    const wordSwap = topByteAt > 1 && !isString ? 2 * (this.size - 1) : 0;
    this.swap = this.size > 1 || isString ? (topByteAt & 1) | wordSwap : 0;
    this.lowBit = bit ?? bits?.[0] ?? 0;
    this.bitCount = bit !== undefined ? 1 : bits ? bits[1] - bits[0] + 1 : 0;
    [this.least, this.most] = RAW_RANGES[this.type];
    this.countsPerUnit = Number((1 / point.scale).toPrecision(15));
    this.offset = point.offset;
    // Manuals write the marker of a signed register as 0x8000 as often as -32768.
    const { unknown = NaN } = point;
    const wraps = unknown > this.most && this.type.startsWith('int');
    this.unknown = wraps ? unknown + 2 * this.least : unknown;
    const isBoolean = bit !== undefined || (holdsBits(table) && !point.type);
    const type = isBoolean ? 'boolean' : names || flags || isString ? 'text' : 'number';
    const settable = access !== 'read';
    const choices = settable && names ? Object.values(names) : undefined;
    const step = type === 'number' && !this.isFloat ? Math.abs(point.scale) : undefined;
    this.spec = describePoint(name, point, { type, settable, choices, step });
  }

  private get isFloat(): boolean {
    return this.type === 'float32' || this.type === 'float64';
  }

  /** `dataAt` is where the data begins in `frame`, and `first` the address of that data. */
  read(frame: Buffer, dataAt: number, first: number): Value {
    if (this.type === 'string') return this.textIn(frame, dataAt + 2 * (this.register - first));
    const raw = this.rawIn(frame, dataAt, this.register - first);
    if (raw === this.unknown || !Number.isFinite(raw)) return null;
    if (this.spec.type === 'number') return raw / this.countsPerUnit + this.offset;
    if (this.spec.type === 'boolean') return (raw !== 0) !== this.point.invert;
    const { names, flags } = this.point;
    if (names) return names[raw] ?? `code ${raw}`;
    if (raw === 0) return '';
    return Array.from({ length: this.bitCount || 16 * this.size }, (_, bit) => bit)
      .filter(
        (bit) => (scratch.getBigUint64(0) >> BigInt(64 - 16 * this.size + this.lowBit + bit)) & 1n,
      )
      .map((bit) => flags?.[bit] ?? `bit ${bit}`)
      .join(', ');
  }

  fits(value: number): boolean {
    const raw = Math.round((value - this.offset) * this.countsPerUnit);
    return raw >= this.least && raw <= this.most;
  }

  /** What the device is sent for a value. Throws if that does not fit its register. */
  rawOf(value: Value): number {
    if (typeof value === 'boolean') return value === this.point.invert ? 0 : 1;
    const { names } = this.point;
    const exact = names
      ? Number(Object.keys(names).find((raw) => names[raw] === value))
      : ((value as number) - this.offset) * this.countsPerUnit;
    const raw = this.isFloat ? exact : Math.round(exact);
    if (raw >= this.least && raw <= this.most) return raw;
    throw new BoresightError('out-of-range', `${this.name} cannot hold ${value}`);
  }

  write(frame: Buffer, dataAt: number, first: number, value: Value): void {
    const at = dataAt + 2 * (this.register - first);
    if (this.type === 'string') return this.writeText(frame, at, String(value));
    const raw = this.rawOf(value);
    if (this.type === 'float32') scratch.setFloat32(0, raw);
    else if (this.type === 'float64') scratch.setFloat64(0, raw);
    else if (this.size === 1) scratch.setUint16(0, raw);
    else if (this.size === 2) scratch.setUint32(0, raw);
    else scratch.setBigUint64(0, BigInt(raw));
    for (let byte = 0; byte < 2 * this.size; byte++) {
      frame[at + (byte ^ this.swap)] = scratch.getUint8(byte);
    }
  }

  /** Leaves the bytes of a register value in `scratch`. */
  private rawIn(frame: Buffer, dataAt: number, index: number): number {
    if (holdsBits(this.table)) return ((frame[dataAt + (index >> 3)] as number) >> (index & 7)) & 1;
    const at = dataAt + 2 * index;
    for (let byte = 0; byte < 2 * this.size; byte++) {
      scratch.setUint8(byte, frame[at + (byte ^ this.swap)] as number);
    }
    if (this.bitCount > 0) return this.bitsInScratch();
    switch (this.type) {
      case 'int16':
        return scratch.getInt16(0);
      case 'uint32':
        return scratch.getUint32(0);
      case 'int32':
        return scratch.getInt32(0);
      case 'float32':
        // Seven digits are all that a float holds; the rest would only clutter the display.
        return Number(scratch.getFloat32(0).toPrecision(7));
      case 'uint64':
        return Number(scratch.getBigUint64(0));
      case 'int64':
        return Number(scratch.getBigInt64(0));
      case 'float64':
        return scratch.getFloat64(0);
      default:
        return scratch.getUint16(0);
    }
  }

  private bitsInScratch(): number {
    const { size, lowBit, bitCount } = this;
    if (size > 2)
      return Number(BigInt.asUintN(bitCount, scratch.getBigUint64(0) >> BigInt(lowBit)));
    return ((size === 1 ? scratch.getUint16(0) : scratch.getUint32(0)) >>> lowBit) % 2 ** bitCount;
  }

  private textIn(frame: Buffer, at: number): string {
    const { length = 0 } = this.point;
    const bytes = Uint8Array.from(
      { length },
      (_, byte) => frame[at + (byte ^ this.swap)] as number,
    );
    const [text = ''] = Buffer.from(bytes).toString('latin1').split('\0');
    return text.replace(/\p{Cc}/gu, ' ').trim();
  }

  private writeText(frame: Buffer, at: number, text: string): void {
    const { length = 0 } = this.point;
    if (text.length > length || /[^ -~\xa0-\xff]/.test(text)) {
      throw new BoresightError(
        'out-of-range',
        `${this.name} takes up to ${length} Latin-1 characters`,
      );
    }
    for (let byte = 0; byte < 2 * this.size; byte++) {
      frame[at + (byte ^ this.swap)] = byte < text.length ? text.charCodeAt(byte) : 0;
    }
  }
}
