import { z } from 'zod';
import { type Clock, isoTime } from '../../core/clock.js';
import { BoresightError } from '../../core/errors.js';
import type { Store } from '../../station/store.js';
import { StoredRecord } from '../../station/stored-record.js';

/** Older ones are still in the journal. */
const MOST_RECENT = 200;
const MOST_PINNED = 100;

const noteSchema = z.object({
  id: z.int(),
  time: z.string(),
  by: z.string(),
  text: z.string(),
  /** What it concerns; for a comment on an acknowledgement, the alarm. */
  about: z.string().nullable(),
  /** It stays on the hand-over page until someone unpins it. */
  pinned: z.boolean(),
});
const storedSchema = z.object({ notes: z.array(noteSchema) });

export type Note = Readonly<z.output<typeof noteSchema>>;

/** The latest notes and the pinned ones. They are stored apart from the history, so a crash loses none. */
export class Notes {
  private readonly record: StoredRecord<z.output<typeof storedSchema>>;

  constructor(
    store: Store,
    private readonly clock: Clock,
  ) {
    this.record = new StoredRecord(store, 'shift-log', storedSchema);
  }

  /** Oldest first. */
  get all(): readonly Note[] {
    return this.record.value?.notes ?? [];
  }

  add(given: Omit<Note, 'id' | 'time'>): Note {
    const { all } = this;
    if (given.pinned && all.filter(({ pinned }) => pinned).length >= MOST_PINNED) {
      throw new BoresightError('refused', `${MOST_PINNED} notes are pinned already; unpin one`);
    }
    const note = { id: (all.at(-1)?.id ?? 0) + 1, time: isoTime(this.clock.utcMs()), ...given };
    const notes = [...all, note].filter(({ id, pinned }) => pinned || id > note.id - MOST_RECENT);
    this.record.save({ notes });
    return note;
  }

  unpin(id: number): Note {
    const note = this.all.find((other) => other.id === id);
    if (note === undefined) throw new BoresightError('not-found', `there is no note ${id}`);
    const notes = this.all.map((other) => (other === note ? { ...note, pinned: false } : other));
    this.record.save({ notes });
    return note;
  }
}
