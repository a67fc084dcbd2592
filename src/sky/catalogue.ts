import { BoresightError } from '../core/errors.js';
import { MEGABYTE, quote, readTextFile } from '../core/text.js';
import {
  type BadEntry,
  type Entry,
  type GoodEntry,
  type Identity,
  parseCatalogueNumber,
  RecordError,
} from './formats/entry.js';
import { readEntries, whyUnread } from './formats/index.js';
import type { MeanElements } from './mean-elements.js';
import { allFits, bestFits, labelOf, listed } from './names.js';

export const MAX_ORBIT_FILE_BYTES = 128 * MEGABYTE;
const MOST_BAD_RECORDS = 10_000;

type Key = string | number;

const keyOf = ({ sat, name }: Identity): Key => sat ?? name ?? '';

/** The objects in some orbit data, each with all its element sets. */
export class Catalogue {
  private readonly newest = new Map<Key, GoodEntry>();
  private readonly bad: { entry: BadEntry; source: string }[] = [];
  private readonly doubts: string[] = [];

  /** Throws unless the text holds at least one good record. */
  constructor(
    text: string,
    private source: string,
  ) {
    this.read(text, source);
  }

  static read(path: string): Catalogue {
    return new Catalogue(readTextFile(path, MAX_ORBIT_FILE_BYTES), path);
  }

  /** Adds the objects of another text, which must hold a good record too. */
  include(text: string, source: string): void {
    this.read(text, source);
    this.source += `, ${source}`;
  }

  objects(): GoodEntry[] {
    return [...this.newest.values()];
  }

  /** The records that were left out, each with its line and the reason. */
  problems(): string[] {
    return this.bad.map(describe);
  }

  /** What speaks against records that were read all the same. */
  warnings(): string[] {
    return this.doubts;
  }

  /** The object with this number or name, or the only one. Throws with the reason. */
  select(sat?: number | string): GoodEntry {
    const wanted = String(sat ?? '');
    const numbered = this.newest.get(parseCatalogueNumber(wanted.trim()) ?? NaN);
    if (numbered) return numbered;
    const unread = new Map(this.bad.map((bad) => [keyOf(bad.entry), bad]));
    const all: Entry[] = this.objects();
    for (const [key, { entry }] of unread) if (!this.newest.has(key)) all.push(entry);
    const fits = sat === undefined ? all : bestFits(all, wanted);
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
    if (!('problem' in entry)) return entry;
    const source = unread.get(keyOf(entry))?.source ?? this.source;
    throw new BoresightError('invalid', describe({ entry, source }));
  }

  /** The objects whose number is `text` or whose name holds it, the best fits first. */
  search(text: string): GoodEntry[] {
    return allFits(this.objects(), text);
  }

  private read(text: string, source: string): void {
    const badBefore = this.bad.length;
    const earlier = new Map<Key, MeanElements[]>();
    const warned = new Map<string, { first: Identity; count: number }>();
    let hasGood = false;
    try {
      for (const entry of readEntries(text)) {
        if ('problem' in entry) {
          if (this.bad.push({ entry, source }) <= MOST_BAD_RECORDS) continue;
          throw new RecordError(entry.line, `more than ${MOST_BAD_RECORDS} records cannot be read`);
        }
        hasGood = true;
        this.add(entry, earlier);
        if (entry.warning === undefined) continue;
        const { first = entry, count = 0 } = warned.get(entry.warning) ?? {};
        warned.set(entry.warning, { first, count: count + 1 });
      }
    } catch (error) {
      if (!(error instanceof RecordError)) throw error;
      throw new BoresightError('invalid', `${source}:${error.line}: ${error.message}`);
    }
    if (!hasGood) {
      const bad = this.bad[badBefore];
      throw new BoresightError('invalid', bad ? describe(bad) : `${source}: ${whyUnread(text)}`);
    }
    for (const [key, sets] of earlier) this.attach(key, sets);
    for (const [warning, { first, count }] of warned) {
      const more = count > 1 ? ` and ${count - 1} more` : '';
      this.doubts.push(`${source}: ${labelOf(first)}${more}: ${warning}`);
    }
  }

  /** Keeps the newer entry of an object, and puts the other's element sets in `earlier`. */
  private add(entry: GoodEntry, earlier: Map<Key, MeanElements[]>): void {
    const key = keyOf(entry);
    const other = this.newest.get(key);
    if (!other) return void this.newest.set(key, entry);
    const isNewer = entry.data.epochUtcMs >= other.data.epochUtcMs;
    const [newer, older] = isNewer ? [entry, other] : [other, entry];
    this.newest.set(key, { ...newer, name: newer.name ?? older.name });
    if (older.data.kind !== 'mean-elements') return;
    const { earlier: itsOwn = [], ...set } = older.data;
    const sets = earlier.get(key) ?? [];
    for (const each of [...itsOwn, set]) sets.push(each);
    earlier.set(key, sets);
  }

  private attach(key: Key, sets: readonly MeanElements[]): void {
    const entry = this.newest.get(key);
    if (entry?.data.kind !== 'mean-elements') return;
    const byEpoch = new Map([...(entry.data.earlier ?? []), ...sets].map((s) => [s.epochUtcMs, s]));
    byEpoch.delete(entry.data.epochUtcMs);
    const earlier = [...byEpoch.values()].sort((a, b) => a.epochUtcMs - b.epochUtcMs);
    if (earlier.length > 0) this.newest.set(key, { ...entry, data: { ...entry.data, earlier } });
  }
}

function describe({ entry, source }: { entry: BadEntry; source: string }): string {
  const object = keyOf(entry) === '' ? '' : `${labelOf(entry)}: `;
  return `${source}:${entry.line}: ${object}${entry.problem}`;
}
