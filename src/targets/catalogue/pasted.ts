import { z } from 'zod';
import { BoresightError } from '../../core/errors.js';
import { decodeText, MEGABYTE, quote } from '../../core/text.js';
import { idSchema } from '../../core/validate.js';
import { Catalogue } from '../../sky/catalogue.js';
import type { Context } from '../context.js';
import { indexFrom, remarksOn } from '../reading.js';
import { idOf, type StationCatalogue } from './station-catalogue.js';

export const PASTED_KEY = 'pasted-elements';
const MOST_PASTES = 200;
const LONGEST_PASTE = 64 * 1024;
const MOST_PASTED = MEGABYTE;

export const pastedSchema = z.object({
  version: z.literal(1),
  texts: z.array(z.object({ source: idSchema, text: z.string() })),
});

/** Orbit data that people have pasted into the catalogue. It lasts across restarts. */
export function keepPastedTexts(catalogue: StationCatalogue, context: Context): void {
  const { store, gate, config, log } = context;
  const texts = new Map<string, string>();
  const shelve = (source: string, text: string, read: Catalogue): void => {
    texts.set(source, text);
    catalogue.addShelf(source).take(indexFrom(read, source));
  };
  const save = (): Promise<void> =>
    store.write(PASTED_KEY, {
      version: 1,
      texts: [...texts].map(([source, text]) => ({ source, text })),
    });
  const isConfigured = (source: string): boolean => Object.hasOwn(config.catalogue, source);
  const refuseIfConfigured = (source: string): void => {
    if (!isConfigured(source)) return;
    throw new BoresightError('refused', `${source} is in the config; change it there`);
  };

  for (const { source, text } of pastedSchema.safeParse(store.read(PASTED_KEY)).data?.texts ?? []) {
    try {
      shelve(isConfigured(source) ? `pasted-${source}` : source, text, new Catalogue(text, source));
    } catch {
      log.warn({ source }, 'Pasted orbit data cannot be read, and is left out');
    }
  }

  gate.register({
    type: 'add-elements',
    summary: 'Put orbit data into the catalogue, as text in any format that a file may have',
    says: (_, data) => `pasted ${(data as { source: string }).source} into the catalogue`,
    fields: {
      text: z.string().min(1).max(LONGEST_PASTE),
      source: idSchema
        .optional()
        .describe('Its name in the catalogue; it replaces a text of that name'),
    },
    lasting: true,
    async run(command) {
      const label = 'the text';
      const text = decodeText(Buffer.from(command.text), label);
      const read = new Catalogue(text, label);
      const objects = read.objects();
      const first = idOf(objects[0] ?? { sat: null, name: null }).replace(/[^\w-]/g, '');
      if (command.source === undefined && first === '') {
        throw new BoresightError(
          'invalid',
          'this text names no object; give it a name in "source"',
        );
      }
      const more = objects.length > 1 ? `-and-${objects.length - 1}` : '';
      const source = command.source ?? `pasted-${first.slice(0, 40)}${more}`;
      refuseIfConfigured(source);
      const others = [...texts].filter(([other]) => other !== source);
      const size = others.reduce((sum, [, other]) => sum + other.length, text.length);
      if (others.length >= MOST_PASTES || size > MOST_PASTED) {
        const limit = `${MOST_PASTES} pasted texts, and ${MOST_PASTED / MEGABYTE} MB of them`;
        throw new BoresightError('refused', `the catalogue takes ${limit}; remove one`);
      }
      shelve(source, text, read);
      await save();
      return { source, objects: objects.length, remarks: remarksOn(read) };
    },
  });

  gate.register({
    type: 'remove-elements',
    summary: 'Take a pasted text out of the catalogue',
    says: ({ source }) => `removed ${source} from the catalogue`,
    fields: { source: z.string().max(80) },
    lasting: true,
    async run({ source }) {
      refuseIfConfigured(source);
      if (!texts.delete(source)) {
        throw new BoresightError('not-found', `no pasted text is called ${quote(source)}`);
      }
      catalogue.removeShelf(source);
      await save();
    },
  });
}
