import type { Value } from '../../../src/core/values.js';
import { INTEGER, OCTETS, pack, packWhole, type Tlv, wholeOf } from './ber.js';

type Code = number | string;
type Codes = Code | readonly Code[];

export interface ProfilePoint {
  readonly oid: string;
  readonly type?: string;
  readonly scale?: number;
  readonly offset?: number;
  readonly min?: number;
  readonly max?: number;
  readonly names?: Readonly<Record<string, string>>;
  readonly whenTrue?: Codes;
  readonly whenFalse?: Codes;
  readonly unknown?: Codes;
  readonly access?: string;
  readonly syntax?: 'integer' | 'gauge' | 'ticks' | 'string';
  readonly set?: { readonly oid: string; readonly whenTrue?: Code; readonly whenFalse?: Code };
}

const TAGS = { integer: INTEGER, gauge: 66, ticks: 67, string: OCTETS };

const all = (codes: Codes | undefined): string[] => [codes ?? []].flat().map(String);
export const plainOid = (oid: string): string => oid.replace(/^\./, '');

function tagOf({ syntax, names, whenTrue, type }: ProfilePoint): number {
  if (syntax) return TAGS[syntax];
  const codes = names ? Object.keys(names) : all(whenTrue);
  const isText = codes.length > 0 ? !codes.every((code) => /^-?\d+$/.test(code)) : type === 'text';
  return isText ? OCTETS : INTEGER;
}

export function firstValue(point: ProfilePoint): Value {
  if (point.whenTrue !== undefined) return false;
  if (point.names) return Object.values(point.names)[0] ?? null;
  return point.type === 'text' ? '' : (point.min ?? 0);
}

/** Every raw value that would stand for `value`, the usual one first. */
export function codesFor(point: ProfilePoint, value: Value): string[] {
  const { scale = 1, offset = 0, names, whenTrue, whenFalse, unknown } = point;
  if (value === null) return all(unknown);
  if (value === true) return all(whenTrue);
  if (value === false) return all(whenFalse ?? (all(whenTrue).includes('0') ? 1 : 0));
  if (typeof value === 'number') return [String(Number(((value - offset) / scale).toFixed(9)))];
  return names ? Object.keys(names).filter((code) => names[code] === value) : [value];
}

export function packCode(point: ProfilePoint, code: string): Buffer {
  const tag = tagOf(point);
  if (tag === OCTETS || !(Math.abs(Number(code)) < 2 ** 40)) return pack(OCTETS, Buffer.from(code));
  return packWhole(Math.round(Number(code)), tag);
}

/** What a raw value means when it is read. */
export function meaningOf(point: ProfilePoint, code: string): Value {
  const { scale = 1, offset = 0, names, whenTrue, whenFalse, unknown } = point;
  if (all(unknown).includes(code)) return null;
  if (whenTrue !== undefined) {
    if (all(whenTrue).includes(code)) return true;
    return whenFalse === undefined || all(whenFalse).includes(code) ? false : null;
  }
  if (names) return Object.hasOwn(names, code) ? (names[code] ?? null) : null;
  if (point.type === 'text') return code;
  return Number((Number(code) * scale + offset).toFixed(9));
}

/** The value that a set asks for, or the error status that refuses it. */
export function askedFor(point: ProfilePoint, given: Tlv): { value: Value } | { status: number } {
  if (given.tag !== tagOf(point)) return { status: 7 };
  const code = given.tag === OCTETS ? given.content.toString() : String(wholeOf(given));
  const value = meaningOf({ ...point, unknown: undefined, ...point.set }, code);
  const { min = -Infinity, max = Infinity } = point;
  const isOutside = typeof value === 'number' && !(value >= min && value <= max);
  return value === null || isOutside ? { status: 10 } : { value };
}
