import { suggest } from '../../src/core/suggest.js';
import { InputError } from '../../src/core/validate.js';
import type { Json } from '../../src/core/values.js';
import type { Metrics } from '../plant/score.js';
import type { ScenarioSpec } from './scenario.js';

/** The outcome of one thing that a scenario expects. */
export interface Check {
  readonly name: string;
  readonly passed: boolean;
  readonly wanted: string;
  readonly found: string;
}

export interface Wanted {
  readonly equals?: Json | undefined;
  readonly min?: number | undefined;
  readonly max?: number | undefined;
}

export function showValue(value: Json): string {
  if (typeof value !== 'number') return value === null ? 'none' : JSON.stringify(value);
  if (Math.abs(value) < 1e-9) return '0';
  return String(Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toPrecision(4)));
}

export function compare(name: string, value: Json, { equals, min, max }: Wanted): Check {
  const number = typeof value === 'number' ? value : NaN;
  const terms: [boolean, string][] = [];
  if (equals !== undefined) terms.push([value === equals, showValue(equals)]);
  if (min !== undefined) terms.push([number >= min, `at least ${min}`]);
  if (max !== undefined) terms.push([number <= max, `at most ${max}`]);
  return {
    name,
    passed: terms.every(([holds]) => holds),
    wanted: terms.map(([, words]) => words).join(' and '),
    found: showValue(value),
  };
}

export function checkMetrics(expect: ScenarioSpec['expect'], metrics: Metrics): Check[] {
  return Object.entries(expect).map(([name, bounds]) => {
    const value = Object.hasOwn(metrics, name) ? metrics[name] : undefined;
    if (value === undefined) {
      throw InputError.at(
        ['expect', name],
        `no such figure; ${suggest(name, Object.keys(metrics))}`,
      );
    }
    if (bounds.min === undefined && bounds.max === undefined) {
      throw InputError.at(['expect', name], 'give min or max');
    }
    return compare(name, value, bounds);
  });
}

export const describeCheck = ({ name, wanted, found }: Check): string =>
  `${name}: ${found} (wanted ${wanted})`;
