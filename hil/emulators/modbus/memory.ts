import { BoresightError } from '../../../src/core/errors.js';
import type { Value } from '../../../src/core/values.js';
import { getLong, putLong } from './long-values.js';
import type { PointData, ProfileData } from './profile-data.js';
import type { Table } from './unit.js';

const ABSENT = -1;
const LONGEST_POINT = 120;
const scratch = Buffer.alloc(4);
const swapBytes = (word: number): number => ((word & 0xff) << 8) | (word >> 8);

/** Where one point lives in a device's memory. */
export class RegisterCell {
  readonly table: Table;
  readonly register: number;
  readonly size: number;
  readonly isBoolean: boolean;
  private readonly scale: number;
  private readonly offset: number;
  private readonly lowWordFirst: boolean;
  private readonly lowByteFirst: boolean;
  private readonly isFloat: boolean;
  /** A string, or a number of 64 bits. */
  private readonly isLong: boolean;
  private readonly least: number;
  private readonly most: number;
  private readonly shift: number;
  /** The bits that it takes, or 0 for all of them. */
  private readonly mask: number;
  private readonly unknown: number;
  private readonly names: Readonly<Record<string, string>> | undefined;

  constructor(
    readonly name: string,
    readonly point: PointData,
    private readonly order: string,
    private readonly words: Int32Array,
  ) {
    const { table = 'holding', type = 'uint16', bit, bits } = point;
    const [low = 0, high = -1] = bits ?? (bit === undefined ? [] : [bit, bit]);
    this.table = table;
    this.register = point.register;
    this.isLong = type === 'string' || type.endsWith('64');
    this.size = Math.ceil((point.length ?? Number(/\d+/.exec(type)) / 8) / 2);
    this.isBoolean = bit !== undefined || (!point.type && ['coil', 'discrete'].includes(table));
    this.scale = point.scale ?? 1;
    this.offset = point.offset ?? 0;
    this.lowWordFirst = order.indexOf('A') > 1;
    this.lowByteFirst = order.indexOf('A') % 2 === 1;
    this.isFloat = type === 'float32';
    this.shift = low;
    this.mask = (2 ** (high - low + 1) - 1) * 2 ** low;
    const counts = 2 ** (this.mask ? high - low + 1 : 16 * this.size);
    this.least = type.startsWith('int') && !this.mask ? -counts / 2 : 0;
    this.most = this.least + counts - 1;
    this.unknown = point.unknown ?? NaN;
    this.names = point.names;
  }

  get(): Value {
    if (this.isLong) return getLong(this.ownWords(), this.point, this.order);
    const raw = this.load();
    if (this.isBoolean) return (raw !== 0) !== (this.point.invert === true);
    if (this.names) return this.names[raw] ?? null;
    if (this.isFloat) scratch.writeInt32BE(raw | 0);
    const count = this.isFloat
      ? scratch.readFloatBE()
      : raw > this.most
        ? raw + 2 * this.least
        : raw;
    return count * this.scale + this.offset;
  }

  /** A number out of range sticks at the end of it; `null` and NaN are the point's `unknown`. */
  put(value: Value | undefined): void {
    if (this.isLong) {
      const isCode = typeof value === 'string' && this.point.type !== 'string';
      return putLong(
        this.ownWords(),
        this.point,
        this.order,
        isCode ? BigInt(this.codeOf(value)) : (value ?? null),
      );
    }
    let raw: number;
    if (typeof value === 'string') raw = this.codeOf(value);
    else if (typeof value === 'boolean') raw = Number(value !== (this.point.invert === true));
    else if (this.isFloat) {
      scratch.writeFloatBE(((value ?? NaN) - this.offset) / this.scale);
      raw = scratch.readInt32BE();
    } else if (value == null || Number.isNaN(value)) raw = this.unknown || 0;
    else {
      const least = this.least === this.unknown ? this.least + 1 : this.least;
      raw = Math.max(least, Math.min(this.most, Math.round((value - this.offset) / this.scale)));
    }
    this.store(this.mask ? (this.load(true) & ~this.mask) | (raw << this.shift) : raw);
  }

  private ownWords(): Int32Array {
    return this.words.subarray(this.register, this.register + this.size);
  }

  private codeOf(text: string): number {
    if (text === '' && !this.names) return 0;
    const codes = Object.entries(this.names ?? this.point.flags ?? {});
    if (this.names) return Number(codes.find(([, name]) => name === text)?.[0] ?? this.most);
    const named = codes.filter(([, flag]) => text.includes(flag));
    // A fault that the map has no flag for shows as its first.
    return (named.length > 0 ? named : codes.slice(0, 1)).reduce(
      (all, [bit]) => all + 2 ** Number(bit),
      0,
    );
  }

  private load(whole = false): number {
    let raw = this.words[this.register] as number;
    if (this.size === 2) {
      let next = this.words[this.register + 1] as number;
      if (this.lowByteFirst) [raw, next] = [swapBytes(raw), swapBytes(next)];
      raw = this.lowWordFirst ? next * 0x10000 + raw : raw * 0x10000 + next;
    }
    return this.mask && !whole ? (raw & this.mask) >>> this.shift : raw;
  }

  private store(raw: number): void {
    const { words, register } = this;
    if (this.size === 1) return void (words[register] = raw & 0xffff);
    const high = this.lowByteFirst ? swapBytes(raw >>> 16) : raw >>> 16;
    const low = this.lowByteFirst ? swapBytes(raw & 0xffff) : raw & 0xffff;
    words[register] = this.lowWordFirst ? low : high;
    words[register + 1] = this.lowWordFirst ? high : low;
  }
}

/** The four tables of a device that a profile describes. */
export class Memory {
  readonly cells: readonly RegisterCell[];
  private readonly tables: Record<Table, Int32Array>;
  private readonly writable = { coil: new Set<number>(), holding: new Set<number>() };

  constructor({ points, wordOrder = 'ABCD', maxGap = 0 }: ProfileData) {
    const end =
      Math.max(...Object.values(points).map(({ register }) => register)) + LONGEST_POINT + maxGap;
    const blank = (): Int32Array => new Int32Array(end).fill(ABSENT);
    this.tables = { coil: blank(), discrete: blank(), holding: blank(), input: blank() };
    this.cells = Object.entries(points).map(([name, point]) => {
      const words = this.tables[point.table ?? 'holding'];
      const cell = new RegisterCell(name, point, point.wordOrder ?? wordOrder, words);
      words.fill(0, cell.register, cell.register + cell.size + maxGap);
      if (point.access?.includes('write') && (cell.table === 'coil' || cell.table === 'holding')) {
        for (let at = 0; at < cell.size; at++) this.writable[cell.table].add(cell.register + at);
      }
      return cell;
    });
  }

  find(name: string): RegisterCell | undefined {
    return this.cells.find((cell) => cell.name === name);
  }

  cell(name: string): RegisterCell {
    const cell = this.find(name);
    if (!cell) throw new BoresightError('invalid', `the profile has no point "${name}"`);
    return cell;
  }

  read(table: Table, address: number): number | undefined {
    const word = this.tables[table][address];
    return word === ABSENT ? undefined : word;
  }

  /** Stores all of the values, or none if an address is not writable. */
  write(table: 'coil' | 'holding', address: number, values: readonly number[]): boolean {
    const writable = this.writable[table];
    for (let at = 0; at < values.length; at++) if (!writable.has(address + at)) return false;
    const words = this.tables[table];
    for (let at = 0; at < values.length; at++) words[address + at] = values[at] as number;
    return true;
  }
}

export const isWithin = (cell: RegisterCell, address: number, count: number): boolean =>
  cell.register >= address && cell.register < address + count;
