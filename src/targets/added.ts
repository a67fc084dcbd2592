import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { BoresightError } from '../core/errors.js';
import { quote } from '../core/text.js';
import { idSchema } from '../core/validate.js';
import { checkTargetSpec } from '../sky/create-target.js';
import type { GoodEntry } from '../sky/formats/entry.js';
import type { TargetConfig, TargetSchema } from './config.js';
import type { Context } from './context.js';
import type { Failure, Sat } from './reading.js';
import type { TargetSet, Wanted } from './target-set.js';

const STORE_KEY = 'added-targets';
const MOST_ADDED = 200;

const storedSchema = z.object({
  version: z.literal(1),
  targets: z.array(z.object({ id: idSchema, config: z.unknown() })),
});

/** The targets that commands added before the last restart. */
export function storedTargets({ store, log }: Context, targetSchema: TargetSchema): Wanted[] {
  const stored = storedSchema.safeParse(store.read(STORE_KEY)).data?.targets ?? [];
  return stored.flatMap(({ id, config: given }) => {
    try {
      const config = targetSchema.parse(given);
      checkTargetSpec(config);
      return { id, config, added: true };
    } catch {
      log.warn({ target: id }, 'A stored target cannot be read, and is left out');
      return [];
    }
  });
}

export const addedOf = (set: TargetSet): Wanted[] =>
  [...set.members.values()].filter(({ added }) => added);

export function saveAdded(set: TargetSet, { store }: Context): Promise<void> {
  const targets = addedOf(set).map(({ id, config }) => ({ id, config }));
  return store.write(STORE_KEY, { version: 1, targets });
}

/** Looks only in sources that the config names, so a command can reach no other file or URL. */
async function findObject(
  set: TargetSet,
  sat: Sat,
  from: string | undefined,
): Promise<{ elements: string | undefined; entry: GoodEntry }> {
  const named = from === undefined ? undefined : set.members.get(from)?.feed?.source;
  const feeds = set.feeds().filter(({ source }) => from === undefined || source === named);
  const what = from === undefined ? 'no target has' : `${quote(from)} is not a target with`;
  let failure: Failure = { code: 'not-found', problem: `${what} elements to look in` };
  for (const { config, source } of feeds) {
    const reading = await source.ask([sat]);
    const pick = 'problem' in reading ? reading : (reading.picks[0] ?? failure);
    if (!('problem' in pick)) return { elements: config.elements, entry: pick };
    if (failure.code === 'not-found') failure = pick;
  }
  throw new BoresightError(failure.code, failure.problem);
}

export function registerTargetCommands(
  set: TargetSet,
  context: Context,
  targetSchema: TargetSchema,
  inUse: (id: string) => string | null,
): void {
  const refuseChange = (id: string): void => {
    if (set.members.get(id)?.added === false) {
      throw new BoresightError('refused', `${id} is in the config; change it there`);
    }
    const reason = inUse(id);
    if (reason !== null) throw new BoresightError('refused', reason);
  };
  const othersThan = (id: string): Wanted[] => [...set.members.values()].filter((m) => m.id !== id);

  context.gate.register({
    type: 'add-target',
    summary: 'Add a target, which lasts across restarts. It takes the keys of a configured one',
    says: ({ target }) => `added the target ${target}`,
    fields: {
      target: idSchema,
      ...targetSchema.omit({ elements: true }).shape,
      from: idSchema.optional().describe('With sat: the target in whose orbit data to look'),
    },
    async run({ target: id, from, ...command }) {
      let config: TargetConfig = targetSchema.strip().parse(command);
      let entry: GoodEntry | undefined;
      if (config.sat !== undefined || from !== undefined) {
        const found = await findObject(set, config.sat, from);
        entry = found.entry;
        config = { ...config, elements: found.elements, sat: entry.sat ?? config.sat };
      }
      checkTargetSpec(config);
      if (isDeepStrictEqual(set.members.get(id)?.config, config)) return;
      refuseChange(id);
      const others = othersThan(id);
      if (others.filter(({ added }) => added).length >= MOST_ADDED) {
        throw new BoresightError('refused', `${MOST_ADDED} targets are added already; remove one`);
      }
      set.prepare([...others, { id, config, added: true, entry }])();
      await saveAdded(set, context);
    },
  });

  context.gate.register({
    type: 'remove-target',
    summary: 'Remove a target that add-target added',
    says: ({ target }) => `removed the target ${target}`,
    fields: { target: idSchema },
    async run({ target }) {
      refuseChange(set.directory.get(target).id);
      set.prepare(othersThan(target))();
      await saveAdded(set, context);
    },
  });
}
