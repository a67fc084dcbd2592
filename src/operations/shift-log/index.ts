import { z } from 'zod';
import type { Context } from '../context.js';
import * as handOver from './hand-over.js'; // deferred
import * as handOverPage from './hand-over-page.js'; // deferred
import type { Notes } from './notes.js';
import * as notesModule from './notes.js'; // deferred

/** With its sender's name, it must fit in an entry of the journal. */
const LONGEST_NOTE = 800;

/** Notes, comments on acknowledgements, and the hand-over page. */
export function addShiftLog(context: Context): void {
  const { gate, journal, store, clock } = context;
  let opened: Notes | undefined;
  const notes = (): Notes => (opened ??= new notesModule.Notes(store, clock));

  gate.register({
    type: 'note',
    summary: 'Write a note in the shift log',
    says: ({ text, about }) => `noted${about ? ` of ${about}` : ''}: ${text}`,
    fields: {
      text: z.string().trim().min(1, 'write something').max(LONGEST_NOTE),
      about: z.string().trim().max(64).optional().describe('What it concerns, such as an antenna'),
      pinned: z.boolean().default(false).describe('Keep it on the hand-over page until unpinned'),
    },
    run({ text, about, pinned }, { name }) {
      return { id: notes().add({ by: name, text, about: about || null, pinned }).id };
    },
  });
  gate.register({
    type: 'unpin-note',
    summary: 'Let a pinned note leave the hand-over page. The journal keeps it',
    says: (_, data) => `unpinned the note: ${(data as { text: string }).text}`,
    fields: { note: z.int().min(1).describe('Its id') },
    lasting: true,
    run: ({ note }) => ({ text: notes().unpin(note).text }),
  });
  journal.onEntry(({ kind, type, subject, data }) => {
    if (kind !== 'alarm' || type !== 'acknowledged') return;
    const { by, comment } = data as { by: string; comment?: string };
    if (comment !== undefined) notes().add({ by, text: comment, about: subject, pinned: false });
  });
  context.addQuery({
    name: 'hand-over',
    summary:
      'For the next shift: notes, and what is abnormal, shelved, held, on the air and booked',
    fields: {
      hours: z
        .number()
        .positive()
        .max(744)
        .default(24)
        .describe('Notes this far back, bookings this far ahead'),
      format: z.enum(['json', 'html']).default('json'),
    },
    run: ({ hours }) => handOver.handOverOf(context, notes().all, hours),
    page: (answer) => handOverPage.handOverPage(answer),
  });
}
