import { z } from 'zod';
import { isoTime } from './clock.js';
import { quote } from './text.js';
import { InputError } from './validate.js';

export interface TimeRange {
  readonly fromUtcMs: number;
  readonly toUtcMs: number;
}

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[ +-]\d\d:?\d\d)?)?$/i;

/** UTC unless it says otherwise. A `+` that was not escaped in the URL arrives as a space. */
function parseTime(key: string, text: string): number {
  const [, day = '', time = '00:00', zone = 'Z'] = ISO_TIME.exec(text) ?? [];
  const utcMs = Date.parse(`${day}T${time}${zone.replace(' ', '+')}`);
  if (Number.isFinite(utcMs) && isoTime(Date.parse(day)).startsWith(day)) return utcMs;
  throw InputError.at([key], `${quote(text)} is not a time; write it as 2027-01-31T12:00:00Z`);
}

export const rangeFields = {
  from: z.string().optional().describe('An ISO 8601 time'),
  to: z.string().optional().describe('An ISO 8601 time; by default now'),
};

/** What a query's `from` and `to` mean. Without `from` it is `spanMs` long. */
export function rangeOf(
  given: { from?: string; to?: string },
  nowMs: number,
  spanMs: number,
): TimeRange {
  const toUtcMs = given.to === undefined ? nowMs : parseTime('to', given.to);
  const fromUtcMs = given.from === undefined ? toUtcMs - spanMs : parseTime('from', given.from);
  if (given.to !== undefined && fromUtcMs > toUtcMs) {
    throw InputError.at(['from'], 'this is later than "to"; swap them');
  }
  return { fromUtcMs, toUtcMs };
}
