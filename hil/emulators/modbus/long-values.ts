import type { Value } from '../../../src/core/values.js';
import type { PointData } from './profile-data.js';

/** Between the order of the registers and that of the value, in either direction. */
function reorder(bytes: Buffer, point: PointData, profileOrder: string): Buffer {
  const isString = point.type === 'string';
  const order = isString ? (point.wordOrder ?? 'ABCD') : profileOrder;
  if (!isString && /^[CD]/.test(order)) bytes.reverse().swap16();
  return /^[BD]/.test(order) ? bytes.swap16() : bytes;
}

function bytesOf(words: Int32Array, point: PointData, order: string): Buffer {
  const bytes = Buffer.alloc(2 * words.length);
  words.forEach((word, index) => bytes.writeUInt16BE(word, 2 * index));
  return reorder(bytes, point, order);
}

/** The string or 64-bit number in these registers. */
export function getLong(words: Int32Array, point: PointData, order: string): Value {
  const { type, scale = 1, offset = 0, names } = point;
  const bytes = bytesOf(words, point, order);
  if (type === 'string') return bytes.toString('latin1').replace(/\0[^]*/, '');
  if (type === 'float64') return bytes.readDoubleBE() * scale + offset;
  const count = Number(type === 'int64' ? bytes.readBigInt64BE() : bytes.readBigUInt64BE());
  return names ? (names[count] ?? null) : count * scale + offset;
}

function countOf(
  { scale = 1, offset = 0, invert, unknown = 0 }: PointData,
  value: Value | bigint,
): bigint {
  if (typeof value === 'bigint') return value;
  if (typeof value === 'boolean') return BigInt(value !== (invert === true));
  if (typeof value === 'number' && Number.isFinite(value))
    return BigInt(Math.round((value - offset) / scale));
  // All ones, written in a profile, is read as the next power of two.
  return unknown === 2 ** 64 ? -1n : BigInt(unknown);
}

/** A `bigint` is a raw code. */
export function putLong(
  words: Int32Array,
  point: PointData,
  order: string,
  value: Value | bigint,
): void {
  const { type, scale = 1, offset = 0, bit, bits } = point;
  const bytes = bytesOf(words, point, order);
  if (type === 'string') bytes.fill(0).write(String(value ?? '').slice(0, point.length), 'latin1');
  else if (type === 'float64') bytes.writeDoubleBE((Number(value ?? NaN) - offset) / scale);
  else {
    const [low, high] = bits ?? [bit ?? 0, bit ?? 63];
    const mask = ((1n << BigInt(high - low + 1)) - 1n) << BigInt(low);
    const placed = (countOf(point, value) << BigInt(low)) & mask;
    bytes.writeBigUInt64BE((bytes.readBigUInt64BE() & ~mask) | placed);
  }
  reorder(bytes, point, order);
  words.forEach((_, index) => (words[index] = bytes.readUInt16BE(2 * index)));
}
