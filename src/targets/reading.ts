import { BoresightError, type ErrorCode, messageOf } from '../core/errors.js';
import { decodeText, readTextFile } from '../core/text.js';
import { Catalogue, MAX_ORBIT_FILE_BYTES } from '../sky/catalogue.js';
import type { GoodEntry, Identity } from '../sky/formats/entry.js';
import { pack } from '../sky/packed.js';
import { type IndexData, indexOf } from './catalogue/orbit-index.js';

export const MOST_FOUND = 50;

export type Sat = number | string | undefined;

/** What the station wants from a file of orbit data. */
export interface Request {
  readonly path: string;
  /** What to call it in messages. */
  readonly label: string;
  /** Download this first, and keep it at `path` if it is orbit data. */
  readonly url?: string;
  readonly sats: readonly Sat[];
  readonly search?: string;
  /** Asks for every object, for the catalogue's source of this name. */
  readonly indexAs?: string | undefined;
}

export interface Failure {
  readonly code: ErrorCode;
  readonly problem: string;
}

export interface Reading {
  /** One for each of `sats`. */
  readonly picks: readonly (GoodEntry | Failure)[];
  readonly found: readonly (Identity & { readonly epochUtcMs: number })[];
  readonly index?: IndexData | undefined;
  /** The records that were left out or deserve a warning, in words. */
  readonly remarks: string | null;
}

export function failureOf(error: unknown): Failure {
  return {
    code: error instanceof BoresightError ? error.code : 'failed',
    problem: messageOf(error),
  };
}

function orFailure<T>(work: () => T): T | Failure {
  try {
    return work();
  } catch (error) {
    return failureOf(error);
  }
}

export function remarksOn(catalogue: Catalogue): string | null {
  const [first, ...others] = catalogue.problems();
  const more = others.length > 0 ? `, and ${others.length} more bad records` : '';
  const leftOut = first === undefined ? [] : [`Left out: ${first}${more}`];
  return [...leftOut, ...catalogue.warnings()].join('. ') || null;
}

/** An object with no name and no number, such as a table, goes by the name of its source. */
export function indexFrom(catalogue: Catalogue, source: string): IndexData {
  const objects = catalogue
    .objects()
    .map((entry) => ((entry.sat ?? entry.name) === null ? { ...entry, name: source } : entry))
    .sort((a, b) => (a.sat ?? -1) - (b.sat ?? -1));
  return indexOf(pack(objects), objects);
}

/** Answers from the file at `path`, or from these bytes. */
export function answer(request: Request, bytes?: Uint8Array): Reading | Failure {
  const { path, label, sats, search, indexAs } = request;
  return orFailure(() => {
    const text = bytes ? decodeText(bytes, label) : readTextFile(path, MAX_ORBIT_FILE_BYTES);
    const catalogue = new Catalogue(text, label);
    return {
      picks: sats.map((sat) => orFailure(() => catalogue.select(sat))),
      found: (search === undefined ? [] : catalogue.search(search))
        .slice(0, MOST_FOUND)
        .map(({ sat, name, data }) => ({ sat, name, epochUtcMs: data.epochUtcMs })),
      index: indexAs === undefined ? undefined : indexFrom(catalogue, indexAs),
      remarks: remarksOn(catalogue),
    };
  });
}
