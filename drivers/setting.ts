import { BoresightError } from '../src/core/errors.js';
import { suggest } from '../src/core/suggest.js';
import { quote } from '../src/core/text.js';
import type { PointSpec, Value } from '../src/core/values.js';

const TYPES = {
  number: ['number', 'a number'],
  boolean: ['boolean', 'true or false'],
  text: ['string', 'text'],
  json: ['string', 'text'],
} as const;

/** Throws, with the reason, unless `point` can be set to `value`. */
export function checkSetting(
  device: string,
  points: Readonly<Record<string, PointSpec>>,
  point: string,
  value: Value,
): void {
  const spec = Object.hasOwn(points, point) ? points[point] : undefined;
  if (spec === undefined) {
    const remedy = suggest(point, Object.keys(points));
    throw new BoresightError('not-found', `${device} has no point ${quote(point)}; ${remedy}`);
  }
  const name = `${device}.${point}`;
  if (!spec.settable) throw new BoresightError('invalid', `${name} is read-only`);
  const [type, words] = TYPES[spec.type];
  if (typeof value !== type || Number.isNaN(value)) {
    throw new BoresightError('invalid', `${name} takes ${words}`);
  }
  const { min = -Number.MAX_VALUE, max = Number.MAX_VALUE, choices, unit = '' } = spec;
  if (typeof value === 'number' && (value < min || value > max)) {
    const range = `${spec.min ?? '-∞'} to ${spec.max ?? '∞'} ${unit}`.trim();
    throw new BoresightError('out-of-range', `${name} takes ${range}, not ${value}`);
  }
  if (choices && !choices.includes(String(value))) {
    throw new BoresightError('out-of-range', `${name} takes one of: ${choices.join(', ')}`);
  }
  if (typeof value === 'string' && /\p{Cc}/u.test(value)) {
    throw new BoresightError('invalid', `${name} takes no control characters`);
  }
}
