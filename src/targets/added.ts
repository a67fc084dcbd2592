import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { BoresightError } from '../core/errors.js';
import { quote } from '../core/text.js';
import { idSchema } from '../core/validate.js';
import type { GoodEntry } from '../sky/formats/entry.js';
import { CATALOGUE } from './catalogue/station-catalogue.js';
import type { TargetConfig, TargetSchema } from './config.js';
import type { Context } from './context.js';
import { checkTarget, type Wanted } from './member.js';
import type { Failure, Sat } from './reading.js';
import type { TargetSet } from './target-set.js';
import * as uploaded from './uploaded.js'; // deferred

const STORE_KEY = 'added-targets';
const MOST_ADDED = 200;

/** An upload may be large, so each has a record of its own. */
const orbitKey = (id: string): string => `orbit.${id}`;
const orbitSchema = z.object({ version: z.literal(1), text: z.string() });

const storedSchema = z.object({
  version: z.literal(1),
  targets: z.array(
    z.object({ id: idSchema, config: z.unknown(), uploaded: z.boolean().optional() }),
  ),
});

/** The targets that commands added before the last restart. */
export function storedTargets({ store, log, site }: Context, targetSchema: TargetSchema): Wanted[] {
  const stored = storedSchema.safeParse(store.read(STORE_KEY)).data?.targets ?? [];
  return stored.flatMap(({ id, config: given, uploaded: hasOrbit }): Wanted | [] => {
    try {
      const config = targetSchema.parse(given);
      const orbit = hasOrbit ? orbitSchema.parse(store.read(orbitKey(id))).text : undefined;
      if (orbit === undefined) checkTarget(config);
      else uploaded.uploadedTarget(id, config, orbit, site);
      return { id, config, added: true, orbit };
    } catch {
      log.warn({ target: id }, 'A stored target cannot be read, and is left out');
      return [];
    }
  });
}

export const addedOf = (set: TargetSet): Wanted[] =>
  [...set.members.values()].filter(({ added }) => added);

export function saveAdded(set: TargetSet, { store }: Context): Promise<void> {
  const targets = addedOf(set).map(({ id, config, orbit }) => ({
    id,
    config,
    uploaded: orbit === undefined ? undefined : true,
  }));
  return store.write(STORE_KEY, { version: 1, targets });
}

/** Looks only in sources that the config names, so a command can reach no other file or URL. */
async function findObject(
  set: TargetSet,
  sat: Sat,
  from: string | undefined,
): Promise<{ elements: string | undefined; entry: GoodEntry }> {
  const inCatalogue = (): { elements: undefined; entry: GoodEntry } => ({
    elements: undefined,
    entry: set.catalogue.find(String(sat ?? '')),
  });
  if (from === CATALOGUE && !set.members.has(from)) return inCatalogue();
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
  const isOpen = from === undefined && failure.code === 'not-found';
  if (isOpen && set.catalogue.shelves.size > 0) return inCatalogue();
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
  const keepOrbit = (id: string, text: string | undefined): Promise<void> =>
    context.store.write(orbitKey(id), text === undefined ? null : { version: 1, text });
  const othersThan = (id: string): Wanted[] => [...set.members.values()].filter((m) => m.id !== id);

  context.gate.register({
    type: 'add-target',
    summary: 'Add a target, which lasts across restarts. It takes the keys of a configured one',
    says: ({ target }) => `added the target ${target}`,
    fields: {
      target: idSchema,
      ...targetSchema.omit({ elements: true }).shape,
      from: idSchema
        .optional()
        .describe('With sat: the target in whose orbit data to look, or catalogue'),
      orbit: z.string().min(1).optional().describe('Elements or an OEM, as text'),
      replace: z.boolean().default(false).describe('Overwrite an added target of that id'),
    },
    async run({ target: id, from, orbit, replace, ...command }) {
      let config: TargetConfig = targetSchema.strip().parse(command);
      let entry: GoodEntry | undefined;
      if (orbit !== undefined) {
        if (from !== undefined) throw new BoresightError('invalid', 'give orbit or from, not both');
        uploaded.uploadedTarget(id, config, orbit, context.site);
      } else if (config.sat !== undefined || from !== undefined) {
        const found = await findObject(set, config.sat, from);
        entry = found.entry;
        config = { ...config, elements: found.elements, sat: entry.sat ?? config.sat };
      }
      if (orbit === undefined) checkTarget(config);
      const before = set.members.get(id);
      if (isDeepStrictEqual(before?.config, config) && before?.orbit === orbit) return;
      refuseChange(id);
      if (before && !replace) {
        throw new BoresightError(
          'refused',
          `there is already a target ${id}; choose another name, or remove or replace that`,
        );
      }
      const others = othersThan(id);
      if (others.filter(({ added }) => added).length >= MOST_ADDED) {
        throw new BoresightError('refused', `${MOST_ADDED} targets are added already; remove one`);
      }
      set.prepare([...others, { id, config, added: true, orbit, entry }])();
      if (orbit !== before?.orbit) void keepOrbit(id, orbit);
      await saveAdded(set, context);
    },
  });

  context.gate.register({
    type: 'remove-target',
    summary: 'Remove a target that add-target added',
    says: ({ target }) => `removed the target ${target}`,
    fields: { target: idSchema },
    async run({ target }) {
      if (set.directory.get(target) !== set.members.get(target)) {
        throw new BoresightError(
          'refused',
          `${target} is an object of the catalogue, not an added target`,
        );
      }
      refuseChange(target);
      if (set.members.get(target)?.orbit !== undefined) void keepOrbit(target, undefined);
      set.prepare(othersThan(target))();
      await saveAdded(set, context);
    },
  });
}
