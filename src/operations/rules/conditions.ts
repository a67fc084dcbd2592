import { suggest } from '../../core/suggest.js';
import { quote } from '../../core/text.js';
import { InputError, underKey } from '../../core/validate.js';
import type { Json, PointSpec } from '../../core/values.js';
import type { PointTable } from '../../station/points.js';
import type { Comparison, Condition } from './config.js';

/** `null` when it cannot be told, because a point is unknown. */
export type Truth = boolean | null;

export type SpecOf = (point: string) => PointSpec | undefined;

export const listOf = <Entry>(given: Entry | Entry[]): Entry[] =>
  Array.isArray(given) ? given : [given];

/** Runs `work` on each entry, and places its errors where the entry stands in the config. */
export function underEach<Entry, Result>(
  key: string,
  given: Entry | Entry[],
  work: (entry: Entry) => Result,
): Result[] {
  return listOf(given).map((entry, index) =>
    underKey(Array.isArray(given) ? [key, index] : [key], () => work(entry)),
  );
}

function compare({ above, below, equals, not }: Comparison, value: Json): Truth {
  if (value === null) return null;
  if (above !== undefined && !(typeof value === 'number' && value > above)) return false;
  if (below !== undefined && !(typeof value === 'number' && value < below)) return false;
  return (equals === undefined || value === equals) && value !== not;
}

/** One `deciding` answer settles it, whatever the unknown ones are. */
function combine(truths: readonly Truth[], deciding: boolean): Truth {
  if (truths.includes(deciding)) return deciding;
  return truths.includes(null) ? null : !deciding;
}

/** Points are found by name each time, since an edited device has new ones. */
export function truthOf(condition: Condition, points: PointTable): Truth {
  if ('point' in condition) return compare(condition, points.get(condition.point)?.value ?? null);
  return combine(
    condition.any.map((each) => truthOf(each, points)),
    true,
  );
}

export const truthOfAll = (conditions: readonly Condition[], points: PointTable): Truth =>
  combine(
    conditions.map((each) => truthOf(each, points)),
    false,
  );

export function describeCondition(condition: Condition): string {
  if ('any' in condition) return `(${condition.any.map(describeCondition).join(' or ')})`;
  const { point, above, below, equals, not } = condition;
  const tests = Object.entries({ 'above ': above, 'below ': below, '': equals, 'not ': not })
    .filter(([, value]) => value !== undefined)
    .map(([word, value]) => `${word}${value === '' ? 'empty' : String(value)}`);
  return `${point} is ${tests.join(' and ')}`;
}

const TYPE_WORDS = { number: 'a number', boolean: 'true or false', text: 'text' };

/** Throws for a condition that could never hold, or never fail. */
export function checkCondition(condition: Condition, specOf: SpecOf, points: PointTable): void {
  if ('any' in condition) {
    underEach('any', condition.any, (each) => checkCondition(each, specOf, points));
    return;
  }
  const { point } = condition;
  const spec = specOf(point);
  if (spec === undefined) {
    const remedy = points.get(point)
      ? 'its device is to lose it, so change this rule too'
      : suggest(
          point,
          [...points.all()].map(({ name }) => name),
        );
    throw InputError.at(['point'], `no point ${quote(point)}; ${remedy}`);
  }
  if (spec.type === 'json') {
    throw InputError.at(['point'], `${point} is a list or a set of keys; name a plain value`);
  }
  for (const key of ['above', 'below', 'equals', 'not'] as const) {
    const value = condition[key];
    if (value === undefined) continue;
    if (typeof value !== spec.type.replace('text', 'string')) {
      const remedy = key === 'above' || key === 'below' ? 'use equals or not' : 'give the same';
      throw InputError.at([key], `${point} is ${TYPE_WORDS[spec.type]}; ${remedy}`);
    }
    if (typeof value === 'string' && spec.choices && !spec.choices.includes(value)) {
      const remedy = suggest(value, spec.choices);
      throw InputError.at([key], `${point} is never ${quote(value)}; ${remedy}`);
    }
  }
}
