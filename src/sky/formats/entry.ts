import { parseDecimal, quote } from '../../core/text.js';
import type { OrbitData } from '../orbit-data.js';
import { parseUtc } from '../time.js';

export interface Identity {
  /** The catalogue number. */
  readonly sat: number | null;
  readonly name: string | null;
}

export interface GoodEntry extends Identity {
  readonly data: OrbitData;
  /** Why it deserves less trust, though it could be read. */
  readonly warning?: string;
}

export interface BadEntry extends Identity {
  readonly line: number;
  readonly problem: string;
}

/** One record of a file. */
export type Entry = GoodEntry | BadEntry;

/** What is wrong with a record, thrown by a format's reader. It takes no costly stack trace. */
export class RecordError extends Error {
  constructor(
    readonly line: number,
    message: string,
  ) {
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(message);
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** Reads one record, so that a fault in it does not lose the others. */
export function readEntry({ sat, name }: Identity, read: () => OrbitData): Entry {
  try {
    return { sat, name, data: read() };
  } catch (error) {
    if (!(error instanceof RecordError)) throw error;
    return { sat, name, line: error.line, problem: error.message };
  }
}

export const withWarning = (entry: Entry, warning: string): Entry =>
  'problem' in entry ? entry : { ...entry, warning };

export const ALPHA_5_LETTERS = 'ABCDEFGHJKLMNPQRSTUVWXYZ';

/** Up to nine digits, or Alpha-5, in which A0000 is 100000. */
export function parseCatalogueNumber(text: string): number | null {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  if (!/^[A-HJ-NP-Z]\d{4}$/i.test(text)) return null;
  const tens = ALPHA_5_LETTERS.indexOf(text.charAt(0).toUpperCase()) + 10;
  return tens * 10_000 + Number(text.slice(1));
}

const LONGEST_NAME = 128;

export function cleanName(text: string | undefined): string | null {
  const name = text?.slice(0, LONGEST_NAME).replace(/[\s\p{Cc}]+/gu, ' ');
  return name?.trim() || null;
}

/** No number or time is longer, and the limit keeps their patterns quick. */
export const LONGEST_VALUE = 64;

export function readNumber(text: string | undefined, what: string, line: number): number {
  if (!text) throw new RecordError(line, `${what} is missing`);
  const value = text.length > LONGEST_VALUE ? null : parseDecimal(text);
  if (value === null) throw new RecordError(line, `${what} is ${quote(text)}, not a number`);
  return value;
}

export function readTime(text: string | undefined, what: string, line: number): number {
  if (!text) throw new RecordError(line, `${what} is missing`);
  const utcMs = text.length > LONGEST_VALUE ? null : parseUtc(text);
  if (utcMs !== null) return utcMs;
  throw new RecordError(line, `${what} is ${quote(text)}, not a time such as 2027-01-31T12:00:00`);
}
