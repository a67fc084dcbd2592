import { suggest } from '../../../src/core/suggest.js';
import { quote } from '../../../src/core/text.js';
import { underKey } from '../../../src/core/validate.js';
import type { Value } from '../../../src/core/values.js';
import { checkSetting } from '../../setting.js';
import type { Writing } from '../point-driver.js';
import { refuse, type RolePoints } from './role-points.js';
import type { ActionKeys, ConditionKeys, FaultKeys } from './schema.js';

export interface Condition {
  readonly point: string;
  /** For a boolean point, its value when the condition holds. */
  readonly holdsAt?: boolean;
  holdsFor(value: Value): boolean;
  /** `null` while its point is not known. */
  holds(): boolean | null;
}

export interface Faults {
  readonly sources: readonly string[];
  /** `''` for none; `null` while none is known but one could be hidden. */
  words(): string | null;
}

export interface Action {
  readonly writes: readonly (readonly [point: string, value: Value])[];
  readonly send: (sending: Writing) => Promise<void>;
}

function splitNot(text: string): [point: string, sense: boolean] {
  const point = text.replace(/^not +/i, '');
  return [point, point === text];
}

function checkValues(points: RolePoints, point: string, values: readonly Value[]): void {
  const { type } = points.need(point, 'read');
  const words = points.driver.words(point);
  for (const value of values) {
    if (typeof value !== (type === 'text' ? 'string' : type)) {
      const remedy =
        type === 'text' ? 'give its words, in quotes if they are digits' : 'match that';
      refuse(`${point} is of type ${type}, and never ${JSON.stringify(value)}; ${remedy}`);
    }
    if (words && !words.includes(value as string)) {
      refuse(`${point} is never ${quote(String(value))}; ${suggest(String(value), words)}`);
    }
  }
}

export function conditionOf(points: RolePoints, keys: ConditionKeys): Condition {
  const testing = (point: string, test: (value: Value) => boolean): Condition => ({
    point,
    holdsFor: test,
    holds() {
      const value = points.value(point);
      return value === null ? null : test(value);
    },
  });
  if (typeof keys === 'string') {
    const [point, holdsAt] = splitNot(keys);
    if (points.need(point, 'read').type !== 'boolean') {
      refuse(`${point} is not true or false; write { point: ${point}, isNot: … }`);
    }
    return { ...testing(point, (value) => value === holdsAt), holdsAt };
  }
  const { point, is, isNot, bit, invert = false } = keys;
  if ([is, isNot, bit].filter((test) => test !== undefined).length !== 1) {
    refuse('give one of is, isNot and bit');
  }
  if (bit !== undefined) {
    points.need(point, 'read', 'number');
    return testing(point, (value) => (Math.floor(Number(value) / 2 ** bit) % 2 !== 0) !== invert);
  }
  if (invert) refuse('only a bit is inverted; change is to isNot, or isNot to is');
  const values: readonly Value[] = is ?? isNot ?? [];
  checkValues(points, point, values);
  return testing(point, (value) => values.includes(value) === (is !== undefined));
}

/** One fault: a condition, a text that is empty when all is well, or a code that is then 0. */
function faultOf(points: RolePoints, keys: ConditionKeys): [string, () => string | null] {
  const plain = typeof keys === 'string' && splitNot(keys)[1] ? keys : undefined;
  const type = plain === undefined ? 'boolean' : points.need(plain, 'read').type;
  if (plain !== undefined && type === 'text') {
    if (points.driver.words(plain)?.includes('') === false) {
      refuse(`say which word of ${plain} is healthy: { point: ${plain}, isNot: … }`);
    }
    return [plain, () => points.value(plain) as string | null];
  }
  const test = plain !== undefined && type === 'number' ? { point: plain, isNot: [0] } : keys;
  const condition = conditionOf(points, test);
  const { point, holdsAt } = condition;
  const { label } = points.need(point, 'read');
  const describe = (): string => {
    if (holdsAt !== undefined) return holdsAt ? label : `not ${label}`;
    const bit = typeof test === 'string' || !('bit' in test) ? undefined : test.bit;
    return bit === undefined ? `${label}: ${points.value(point)}` : `${label}: bit ${bit}`;
  };
  const words = (): string | null => {
    const holds = condition.holds();
    return holds === null ? null : holds ? describe() : '';
  };
  return [point, words];
}

export function faultsOf(points: RolePoints, keys: FaultKeys): Faults {
  const faults = [keys].flat().map((one) => faultOf(points, one));
  return {
    sources: faults.map(([point]) => point),
    words() {
      let all = '';
      let known = true;
      for (const [, wordsOf] of faults) {
        const words = wordsOf();
        if (words === null) known = false;
        else if (words !== '') all += all === '' ? words : `, ${words}`;
      }
      return all !== '' || known ? all : null;
    },
  };
}

/** The writes that an action names, checked. Their points are then out of reach of `set`. */
export function writesOf(points: RolePoints, keys: ActionKeys): Action['writes'] {
  const writes = typeof keys === 'string' ? [splitNot(keys)] : Object.entries(keys);
  for (const [point, value] of writes) {
    underKey(typeof keys === 'string' ? [] : [point], () => {
      points.need(point, 'write');
      checkSetting('points', points.driver.points, point, value);
    });
    points.reserve(point);
  }
  return writes;
}

export function actionOf(points: RolePoints, keys: ActionKeys): Action {
  const writes = writesOf(points, keys);
  const write = points.driver.writer(writes.map(([point]) => point));
  const values = writes.map(([, value]) => value);
  return { writes, send: (sending) => write(() => values, sending) };
}

/** True if `action` writes all that `other` does, and so has its effect. */
export const includes = (action: Action['writes'], other: Action['writes']): boolean =>
  other.every(([point, value]) => action.some((write) => write[0] === point && write[1] === value));
