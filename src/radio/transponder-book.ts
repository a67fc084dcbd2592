import { resolve } from 'node:path';
import { z } from 'zod';
import { BoresightError } from '../core/errors.js';
import { suggest } from '../core/suggest.js';
import { quote } from '../core/text.js';
import { underKey } from '../core/validate.js';
import { StoredRecord } from '../station/stored-record.js';
import { trimSchema } from './config.js';
import type { Context } from './context.js';
import * as satnogs from './satnogs.js'; // deferred
import { type Transponder, transponderOf } from './transponder.js';

const MOST_REMEMBERED = 1000;

const notesSchema = z.object({
  /** The last for a target is the one that is chosen. */
  notes: z.array(
    z.object({
      target: z.string(),
      transponder: z.string(),
      downlinkTrimHz: trimSchema,
      uplinkTrimHz: trimSchema,
    }),
  ),
});
type Notes = z.output<typeof notesSchema>;

export type Trim = { readonly downlinkTrimHz: number; readonly uplinkTrimHz: number };
export type TrimmedTransponder = Transponder & Trim;

/** Each target's transponders, with the operator's choice among them and trims, which are stored. */
export class TransponderBook {
  private readonly listed: ReadonlyMap<number, readonly Transponder[]>;
  private readonly record: StoredRecord<Notes>;

  constructor(private readonly context: Context) {
    const { config, baseDir, store } = context;
    const file = config.transmitters;
    this.listed = underKey(['transmitters'], () =>
      file === undefined
        ? new Map()
        : satnogs.readTransmitters(resolve(baseDir, file), (message) => context.warn(message)),
    );
    this.record = new StoredRecord(store, 'transponders', notesSchema);
  }

  /** Those that are typed come before those of the list. */
  all(targetId: string): TrimmedTransponder[] {
    const { config, target } = this.context.targets.get(targetId);
    const { transponders = {}, downlinkMHz, uplinkMHz } = config;
    const typed = Object.entries(transponders);
    if ((downlinkMHz ?? uplinkMHz) && !transponders.main)
      typed.push(['main', { downlinkMHz, uplinkMHz }]);
    const notes = this.notesOn(targetId);
    return [
      ...typed.map(([id, keys]) => transponderOf(id, id, keys)),
      ...(this.listed.get(target.catalogueNumber ?? NaN) ?? []),
    ].map((transponder) => {
      const note = notes.find((each) => each.transponder === transponder.id);
      const { downlinkTrimHz = 0, uplinkTrimHz = 0 } = note ?? {};
      return { ...transponder, downlinkTrimHz, uplinkTrimHz };
    });
  }

  chosen(targetId: string): TrimmedTransponder | null {
    const all = this.all(targetId);
    const chosenId = this.notesOn(targetId).at(-1)?.transponder;
    return all.find(({ id }) => id === chosenId) ?? all[0] ?? null;
  }

  /** By its id or its name; without either, the one that is chosen. */
  find(targetId: string, wanted: string | undefined): TrimmedTransponder {
    const chosen = this.chosen(targetId);
    if (chosen === null) {
      const remedy = 'give it transponders in the config, or name a list in transmitters';
      throw new BoresightError('not-found', `${targetId} has no transponder; ${remedy}`);
    }
    if (wanted === undefined) return chosen;
    const all = this.all(targetId);
    const found =
      all.find(({ id }) => id === wanted) ??
      all.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
    if (found) return found;
    const names = all.map(({ name }) => name);
    const problem = `${targetId} has no transponder ${quote(wanted)}; ${suggest(wanted, names)}`;
    throw new BoresightError('not-found', problem);
  }

  choose(target: string, transponder: string, trim: Trim): void {
    const others = (this.record.value?.notes ?? []).filter(
      (note) => note.target !== target || note.transponder !== transponder,
    );
    const notes = [...others, { target, transponder, ...trim }];
    this.record.save({ notes: notes.slice(-MOST_REMEMBERED) });
  }

  private notesOn(targetId: string): Notes['notes'] {
    return this.record.value?.notes.filter(({ target }) => target === targetId) ?? [];
  }
}
