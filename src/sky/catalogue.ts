import { BoresightError } from '../core/errors.js';
import { MEGABYTE, quote, readTextFile } from '../core/text.js';
import {
  type BadEntry,
  cleanName,
  type Entry,
  type GoodEntry,
  type Identity,
  parseCatalogueNumber,
  RecordError,
} from './formats/entry.js';
import { readEntries } from './formats/index.js';

export const MAX_ORBIT_FILE_BYTES = 128 * MEGABYTE;
const MOST_BAD_RECORDS = 10_000;
const MOST_LISTED = 10;

export function labelOf({ sat, name }: Identity): string {
  if (sat === null) return name ?? 'the object';
  return name === null ? String(sat) : `${name} (${sat})`;
}

const keyOf = ({ sat, name }: Identity): string | number => sat ?? name ?? '';
const folded = (name: string | null): string => name?.toUpperCase() ?? '';

function listed(entries: readonly Entry[]): string {
  const more = entries.length > MOST_LISTED ? ` and ${entries.length - MOST_LISTED} more` : '';
  return entries.slice(0, MOST_LISTED).map(labelOf).join(', ') + more;
}

/** The objects in one file of orbit data, each with its newest elements. */
export class Catalogue {
  private readonly newest = new Map<string | number, GoodEntry>();
  private readonly bad: BadEntry[] = [];

  /** Throws unless the text holds at least one good record. */
  constructor(
    text: string,
    private readonly source: string,
  ) {
    try {
      for (const entry of readEntries(text)) this.add(entry);
    } catch (error) {
      if (!(error instanceof RecordError)) throw error;
      throw new BoresightError('invalid', `${source}:${error.line}: ${error.message}`);
    }
    if (this.newest.size > 0) return;
    const formats = 'a TLE, an OMM, an OEM, an Intelsat set or a time/az/el table';
    const cause = text.trim() === '' ? 'the file is empty' : `no orbit data; expected ${formats}`;
    throw new BoresightError('invalid', this.problems()[0] ?? `${source}: ${cause}`);
  }

  static read(path: string): Catalogue {
    return new Catalogue(readTextFile(path, MAX_ORBIT_FILE_BYTES), path);
  }

  objects(): GoodEntry[] {
    return [...this.newest.values()];
  }

  /** The records that were left out, each with its line and the reason. */
  problems(): string[] {
    return this.bad.map((entry) => this.describe(entry));
  }

  /** The object with this number or name, or the only one. Throws with the reason. */
  select(sat?: number | string): GoodEntry {
    const unread = this.bad.filter((entry) => !this.newest.has(keyOf(entry)));
    const all = [...this.newest.values(), ...new Map(unread.map((e) => [keyOf(e), e])).values()];
    const wanted = String(sat ?? '');
    const fits = sat === undefined ? all : (tiers(all, wanted).find((t) => t.length > 0) ?? []);
    const [entry] = fits;
    if (!entry) {
      const cause = `no object has the number or name ${quote(wanted)}`;
      throw new BoresightError('not-found', `${this.source}: ${cause}; it has ${listed(all)}`);
    }
    if (fits.length > 1) {
      const cause = sat === undefined ? 'it holds' : `${quote(wanted)} fits`;
      const remedy = `choose one with "sat": ${listed(fits)}`;
      throw new BoresightError(
        'invalid',
        `${this.source}: ${cause} ${fits.length} objects; ${remedy}`,
      );
    }
    if ('problem' in entry) throw new BoresightError('invalid', this.describe(entry));
    return entry;
  }

  /** The objects whose number is `text` or whose name holds it, the best fits first. */
  search(text: string): GoodEntry[] {
    const all = this.objects();
    return [...new Set([...tiers(all, text).flat(), ...namesHolding(all, text)])];
  }

  private add(entry: Entry): void {
    if ('problem' in entry) {
      if (this.bad.push(entry) <= MOST_BAD_RECORDS) return;
      throw new RecordError(entry.line, `more than ${MOST_BAD_RECORDS} records cannot be read`);
    }
    const other = this.newest.get(keyOf(entry));
    const newer = other && other.data.epochUtcMs > entry.data.epochUtcMs ? other : entry;
    const name = newer.name ?? other?.name ?? entry.name;
    this.newest.set(keyOf(entry), name === newer.name ? newer : { ...newer, name });
  }

  private describe(entry: BadEntry): string {
    const object = keyOf(entry) === '' ? '' : `${labelOf(entry)}: `;
    return `${this.source}:${entry.line}: ${object}${entry.problem}`;
  }
}

function namesHolding<T extends Identity>(entries: readonly T[], text: string): T[] {
  const part = folded(cleanName(text));
  return part === '' ? [] : entries.filter(({ name }) => folded(name).includes(part));
}

/** Ever looser readings of a request. A number is never taken for part of a name. */
function tiers<T extends Identity>(entries: readonly T[], text: string): T[][] {
  const number = parseCatalogueNumber(text.trim());
  const whole = folded(cleanName(text));
  const holding = namesHolding(entries, text);
  const exact = holding.filter(({ name }) => folded(name) === whole);
  if (number !== null) return [entries.filter(({ sat }) => sat === number), exact];
  // "ISS" means "ISS (ZARYA)" sooner than "SWISSCUBE", and "NOAA 1" never means "NOAA 19".
  const words = (name: string): string => ` ${name.replace(/[^\p{L}\p{N}]+/gu, ' ').trim()} `;
  const byWord = holding.filter(({ name }) => words(folded(name)).includes(words(whole)));
  return [exact, byWord, /\d$/.test(whole) ? [] : holding];
}
