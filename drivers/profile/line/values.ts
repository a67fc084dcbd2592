import { BoresightError } from '../../../src/core/errors.js';
import { parseDecimal } from '../../../src/core/text.js';
import type { Value } from '../../../src/core/values.js';
import type { LinePoint } from './profile.js';

/** No separator, quote or blank: nothing that could end the command or begin another. */
export const PLAIN_WORD = /^[\w.+-]{1,64}$/;
const DIGITS = { 2: /^[01]{1,53}$/, 16: /^[\da-f]{1,13}$/i };

/** Where a sum such as 0.1 + 0.2 would show its rounding. */
const tidy = (value: number): number => Number(value.toPrecision(12));

export function valueOf(point: LinePoint, text: string): Value {
  const { type, names, radix, scale, offset } = point;
  if (type === 'text') return names && Object.hasOwn(names, text) ? (names[text] ?? text) : text;
  if (type !== 'number') {
    return text === point.whenTrue ? true : text === point.whenFalse ? false : null;
  }
  if (radix !== 10) {
    if (!DIGITS[radix].test(text)) return null;
    const value = parseInt(text, radix) * scale + offset;
    return Number.isInteger(value) ? value : tidy(value);
  }
  // A comma in a field is more likely a separator that the profile left out than a decimal mark.
  const number = text.includes(',') ? null : parseDecimal(text);
  return number === null ? null : tidy(number * scale + offset);
}

function digitsOf(
  { offset, scale, radix, decimals }: LinePoint,
  value: number,
  width: number,
): string {
  const raw = tidy((value - offset) / scale);
  if (radix !== 10) return Math.round(raw).toString(radix).toUpperCase();
  const most = decimals ?? (width > 0 ? 0 : 9);
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: most };
  const text = raw.toLocaleString('en-US', { useGrouping: false, ...digits });
  return Number(text) === 0 ? text.replace('-', '') : text;
}

function wordOf(name: string, point: LinePoint, value: Value): string {
  if (typeof value === 'boolean') return value ? point.whenTrue : point.whenFalse;
  const word = Object.entries(point.names ?? {}).find(([, shown]) => shown === value)?.[0];
  if (word !== undefined || PLAIN_WORD.test(String(value))) return word ?? String(value);
  throw new BoresightError('invalid', `${name} takes up to 64 letters, digits and . + - _`);
}

/** A field with a `width` has zeros before a number, and blanks after a word. */
export function textOf(name: string, point: LinePoint, value: Value, width: number): string {
  let text: string;
  if (typeof value === 'number') {
    const digits = digitsOf(point, value, width);
    const sign = digits.startsWith('-') ? '-' : '';
    text = sign + digits.slice(sign.length).padStart(width - sign.length, '0');
  } else text = wordOf(name, point, value).padEnd(width);
  if (width === 0 || text.length === width) return text;
  throw new BoresightError(
    'out-of-range',
    `${text} does not fit the ${width} characters of ${name}`,
  );
}
