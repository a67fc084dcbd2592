import { isDeepStrictEqual } from 'node:util';
import { BoresightError } from '../../core/errors.js';
import { Listeners } from '../../core/listeners.js';
import { quote } from '../../core/text.js';
import { type GoodEntry, type Identity, parseCatalogueNumber } from '../../sky/formats/entry.js';
import { nearestSet } from '../../sky/mean-elements.js';
import { allFits, bestFits, listed } from '../../sky/names.js';
import { unpackedAt } from '../../sky/packed.js';
import type { Context } from '../context.js';
import type { Follower } from '../follower.js';
import { type Failure, failureOf } from '../reading.js';
import { type IndexData, named, numbered, searchKey } from './orbit-index.js';

/** Of names that hold a text, no more are compared, so that a search takes a few milliseconds. */
const MOST_COMPARED = 500;

/** What `target-search` gives as `from`, and `add-target` takes, for an object of the catalogue. */
export const CATALOGUE = 'catalogue';

/** The id of an object that no target declares: its number, or else its name. */
export const idOf = ({ sat, name }: Identity): string =>
  sat === null ? (name ?? '').replace(/[^\p{L}\p{N}]+/gu, '-').replace(/^-|-$/g, '') : String(sat);

/** What one source has given the catalogue. It keeps its last good objects. */
export class Shelf {
  index: IndexData | undefined;
  /** Why the source gave nothing the last time, or `null`. */
  problem: string | null = null;

  constructor(
    readonly id: string,
    private readonly changes: Listeners,
  ) {}

  take(given: IndexData | Failure): void {
    this.problem = 'problem' in given ? given.problem : null;
    if ('problem' in given) return;
    this.index = given;
    this.changes.emit();
  }
}

/** Every object of the station's files, feeds and pasted texts. */
export class StationCatalogue {
  readonly shelves = new Map<string, Shelf>();
  readonly changes = new Listeners();

  constructor(private readonly context: Pick<Context, 'clock'>) {}

  addShelf(id: string): Shelf {
    const shelf = new Shelf(id, this.changes);
    this.shelves.set(id, shelf);
    return shelf;
  }

  removeShelf(id: string): void {
    this.shelves.delete(id);
    this.changes.emit();
  }

  /** The one object that has this number, name or whole word. Throws with the reason. */
  find(text: string): GoodEntry {
    const near = this.near(text);
    const fits = bestFits(near, text, true);
    const [entry] = fits;
    if (!entry) {
      const problem = [...this.shelves.values()].find((shelf) => !shelf.index)?.problem;
      const like = allFits(near, text);
      const hint = like.length > 0 ? `; it has ${listed(like)}` : problem ? ` (${problem})` : '';
      throw new BoresightError('not-found', `the catalogue has no object ${quote(text)}${hint}`);
    }
    const isWhole = near.length < MOST_COMPARED || searchKey(entry.name) === searchKey(text);
    if (fits.length > 1 || !isWhole) {
      const remedy = `give the number of one: ${listed(fits)}`;
      throw new BoresightError('invalid', `${quote(text)} fits several objects; ${remedy}`);
    }
    // Another source may know it by another name, and have better elements.
    return entry.sat === null ? entry : (this.near(String(entry.sat))[0] ?? entry);
  }

  search(text: string): GoodEntry[] {
    const near = this.near(text);
    return [...new Set([...allFits(near, text), ...near])];
  }

  /** An object is given once for each source that has it. */
  *objects(): Generator<GoodEntry> {
    for (const { index } of [...this.shelves.values()]) {
      for (let row = 0; index && row < index.sats.length; row++) yield unpackedAt(index, row);
    }
  }

  /** The objects that may fit, each with the data whose epoch is nearest to now. */
  private near(text: string): GoodEntry[] {
    const sat = parseCatalogueNumber(text.trim());
    const indexes = [...this.shelves.values()].flatMap(({ index }) => index ?? []);
    const found = [
      ...indexes.flatMap((index) => (sat === null ? [] : numbered(index, sat))),
      ...indexes.flatMap((index) => named(index, searchKey(text), MOST_COMPARED)),
    ];
    const best = new Map<string, GoodEntry>();
    for (const entry of found) {
      const other = best.get(idOf(entry));
      const isBetter = !other || this.distanceMs(entry) <= this.distanceMs(other);
      const name = other?.name ?? entry.name;
      best.set(idOf(entry), { ...(isBetter ? entry : other), name });
    }
    return [...best.values()];
  }

  /** An ephemeris that covers the present beats any element set. */
  private distanceMs({ data }: GoodEntry): number {
    const utcMs = this.context.clock.utcMs();
    if (data.kind === 'mean-elements') return Math.abs(nearestSet(data, utcMs).epochUtcMs - utcMs);
    if (data.kind === 'intelsat') return Math.abs(data.epochUtcMs - utcMs);
    const endUtcMs = data.segments.at(-1)?.toUtcMs ?? -Infinity;
    return utcMs > endUtcMs ? Infinity : Math.max(0, data.epochUtcMs - utcMs);
  }
}

/** Gives a target the catalogue's present data for its object. */
export function followIn(catalogue: StationCatalogue, follower: Follower): void {
  try {
    // Once found, it stays the same object, whatever else comes to bear its name.
    const entry = catalogue.find(String(follower.entry?.sat ?? follower.sat));
    if (follower.problem !== null || !isDeepStrictEqual(entry, follower.entry))
      follower.take(entry);
  } catch (error) {
    follower.take(failureOf(error));
  }
}
