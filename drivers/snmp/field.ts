import { BoresightError } from '../../src/core/errors.js';
import { quote } from '../../src/core/text.js';
import { InputError } from '../../src/core/validate.js';
import type { PointSpec, Value } from '../../src/core/values.js';
import { describePoint } from '../profile/common.js';
import { TAG, type Varbind } from './library.js';
import type { SnmpPoint } from './profile.js';

export type Raw = number | string;

const LONGEST_TEXT = 256;
const RAW_RANGES = {
  integer: [-(2 ** 31), 2 ** 31 - 1],
  gauge: [0, 2 ** 32 - 1],
  ticks: [0, 2 ** 32 - 1],
  string: [-Infinity, Infinity],
} as const;

const listOf = (codes: Raw | Raw[] | undefined): Raw[] => [codes ?? []].flat();
const isAmong = (raw: Raw, codes: readonly Raw[]): boolean =>
  codes.some((code) => String(code) === String(raw));

/** Drops the dust of binary fractions, so that 3 × 0.1 is 0.3. */
const tidy = (value: number): number =>
  Number.isInteger(value) ? value : Number(value.toPrecision(14));

function textOf(bytes: Buffer): string {
  const utf8 = bytes.toString();
  const text = (utf8.includes('\ufffd') ? bytes.toString('latin1') : utf8).replace(/\0+$/, '');
  if (!/[^\P{Cc}\t\r\n]/u.test(text)) return text.replace(/\s+/g, ' ').trim();
  return bytes.toString('hex').replace(/..(?!$)/g, '$& ');
}

/** A value as the device gave it, in any of SNMP's types; `null` if it gave none. */
export function rawOf({ type, value }: Varbind): Raw | null {
  if (typeof value === 'boolean') return Number(value);
  if (!Buffer.isBuffer(value)) return value;
  if (type === TAG.counter64) return value.reduce((sum, byte) => sum * 256 + byte, 0);
  // Net-SNMP wraps floating-point numbers in these bytes.
  const wrapping = type === TAG.opaque ? `${value.toString('hex', 0, 3)} ${value.length}` : '';
  if (wrapping === '9f7804 7') return Number(value.readFloatBE(3).toPrecision(7));
  if (wrapping === '9f7908 11') return value.readDoubleBE(3);
  return textOf(value.subarray(0, LONGEST_TEXT));
}

/** One point of a profile: between the device's values and ours. */
export class SnmpField {
  readonly spec: PointSpec;
  readonly isRead: boolean;
  readonly setOid: string;
  readonly syntax: keyof typeof RAW_RANGES;
  private readonly names: ReadonlyMap<string, string> | undefined;

  constructor(
    readonly name: string,
    readonly point: SnmpPoint,
  ) {
    const { names, whenTrue, whenFalse, set, access = set ? 'read-write' : 'read' } = point;
    const hasCodes = (whenTrue ?? whenFalse) !== undefined;
    const type = point.type ?? (names ? 'text' : hasCodes ? 'boolean' : 'number');
    const settable = access !== 'read';
    this.names = names && new Map(Object.entries(names));
    this.isRead = access !== 'write';
    this.setOid = set?.oid ?? point.oid;
    const words = [...Object.keys(names ?? {}), ...listOf(whenTrue)];
    const isText = words.length > 0 ? words.some((word) => isNaN(Number(word))) : type === 'text';
    this.syntax = point.syntax ?? (isText ? 'string' : 'integer');
    this.spec = describePoint(name, point, {
      type,
      settable,
      ...(settable && names && { choices: [...new Set(Object.values(names))] }),
      ...(settable && type === 'number' && !this.isSentAsText && { step: Math.abs(point.scale) }),
    });
    this.check();
  }

  /** Throws for a value of a kind that this point cannot hold. */
  decode(raw: Raw | null): Value {
    const { unknown, whenTrue, whenFalse, scale, offset, valid, oid } = this.point;
    if (raw === null || isAmong(raw, listOf(unknown))) return null;
    if (this.spec.type === 'text') {
      return this.names ? (this.names.get(String(raw)) ?? `code ${raw}`) : String(raw);
    }
    if (this.spec.type === 'boolean') {
      if (isAmong(raw, listOf(whenTrue))) return true;
      if (whenFalse === undefined || isAmong(raw, listOf(whenFalse))) return false;
      const problem = `${oid} gives ${quote(String(raw))}`;
      throw new BoresightError('protocol', `${problem}; add it to whenTrue, whenFalse or unknown`);
    }
    if (typeof raw === 'string' && !/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(raw)) {
      const problem = `${oid} gives the text ${quote(raw)}, not a number`;
      throw new BoresightError('protocol', `${problem}; check the OID, or write "type: text"`);
    }
    const value = tidy(Number(raw) * scale + offset);
    const isBelieved = !valid || (value >= valid[0] && value <= valid[1]);
    return isBelieved && Number.isFinite(value) ? value : null;
  }

  encode(value: Value): Varbind {
    const raw = this.rawFor(value);
    if (this.isSentAsText) return { oid: this.setOid, type: TAG.string, value: String(raw) };
    const whole = Math.round(Number(raw));
    const [least, most] = RAW_RANGES[this.syntax];
    if (!(whole >= least && whole <= most)) {
      const problem = `${quote(String(raw))} does not fit an SNMP ${this.syntax}`;
      throw new BoresightError('out-of-range', `${problem}; check scale and syntax`);
    }
    return { oid: this.setOid, type: TAG[this.syntax], value: whole };
  }

  private get isSentAsText(): boolean {
    return this.syntax === 'string';
  }

  private rawFor(value: Value): Raw | undefined {
    const { set, scale, offset } = this.point;
    if (typeof value === 'number') return tidy((value - offset) / scale);
    if (typeof value === 'boolean') {
      const key = value ? 'whenTrue' : 'whenFalse';
      return set?.[key] ?? listOf(this.point[key])[0];
    }
    return this.names ? [...this.names].find(([, name]) => name === value)?.[0] : String(value);
  }

  private check(): void {
    const { names, whenTrue, whenFalse, set, min, max, valid } = this.point;
    const { type, settable, choices } = this.spec;
    const refuse = (key: string, problem: string): never => {
      throw InputError.at([key], problem);
    };
    if (names && type !== 'text') refuse('names', 'these make a point text; remove its type');
    if (type !== 'boolean' && (whenTrue ?? whenFalse) !== undefined) {
      refuse('whenTrue', 'this makes a point boolean; remove its type or its names');
    }
    if (type === 'boolean' && whenTrue === undefined) {
      refuse('whenTrue', "missing; give the device's value for true, which is often 1");
    }
    if (listOf(whenTrue).some((code) => isAmong(code, listOf(whenFalse)))) {
      refuse('whenFalse', 'whenTrue has this value too; remove one');
    }
    if (valid && valid[0] > valid[1]) refuse('valid', 'give the lower number first');
    if (set && !settable) refuse('access', 'a point with "set" is read-write; remove one');
    if (!settable) return;
    if (type === 'boolean' && this.rawFor(false) === undefined) {
      refuse('whenFalse', "missing; give the device's value for false, which is often 0 or 2");
    }
    if (type === 'number' && (min === undefined || max === undefined || min > max)) {
      refuse('min', 'a number that can be set needs a min, and a max above it');
    }
    const extremes = type === 'boolean' ? [true, false] : (choices ?? [min ?? '', max ?? '']);
    for (const value of extremes) this.encode(value);
  }
}
