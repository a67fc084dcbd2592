import { BoresightError } from '../core/errors.js';
import { suggest } from '../core/suggest.js';
import { idSchema } from '../core/validate.js';
import type { TargetSchema } from './config.js';
import { directoryOf } from '../station/directory.js';
import type { StationPart } from '../station/types.js';
import type { Context } from './context.js';
import type { Targets } from './interface.js';
import { addedOf, registerTargetCommands, saveAdded, storedTargets } from './added.js';
import { openCatalogue } from './catalogue/index.js';
import { orbitersOf } from './directory.js';
import type { Wanted } from './member.js';
import { MovingTargets } from './moving.js';
import { addTargetQueries } from './queries.js';
import { TargetSet } from './target-set.js';

const POLL_EVERY_MS = 1000;
/** A simulation watches no files, and ages move slowly. */
const SIMULATED_POLL_EVERY_MS = 60_000;

/** The config takes over an id that a command had added. */
function wantedBy({ targets }: Context['config'], added: readonly Wanted[]): Wanted[] {
  return [
    ...Object.entries(targets).map(([id, config]) => ({ id, config, added: false })),
    ...added.filter(({ id }) => !Object.hasOwn(targets, id)),
  ];
}

export function createTargets(
  context: Context,
  schema: TargetSchema,
): Targets & StationPart<Context['config']> {
  const set = new TargetSet(context);
  const showCatalogue = openCatalogue(set, context);
  set.prepare(wantedBy(context.config, storedTargets(context, schema)))();
  for (const { id, follower } of set.members.values()) {
    const health = follower?.elementsAt(context.clock.utcMs())?.health ?? 'fresh';
    if (follower?.problem) context.warn(`targets.${id}: ${follower.problem}`);
    if (health !== 'fresh') context.warn(`targets.${id}: its orbit data is ${health}`);
  }
  const protections: ((id: string) => string | null)[] = [];
  const inUse = (id: string): string | null =>
    protections.map((reason) => reason(id)).find((words) => words !== null) ?? null;
  registerTargetCommands(set, context, schema, inUse);
  addTargetQueries(set, context);
  context.gate.register({
    type: 'resume-elements',
    summary:
      'Ask the URL of a target or of the catalogue again, after its server answered with an error',
    says: ({ target, source }) => `resumed the downloads of elements for ${source ?? target}`,
    fields: {
      target: idSchema.optional(),
      source: idSchema.optional().describe('In place of target: a source of the catalogue'),
    },
    run({ target, source }) {
      if ((target === undefined) === (source === undefined)) {
        throw new BoresightError('invalid', 'name either a "target" or a "source"');
      }
      const feed =
        target === undefined
          ? directoryOf('source', set.catalogueSources).get(source ?? '')
          : set.members.get(set.directory.get(target).id)?.feed;
      if (!feed) throw new BoresightError('refused', `${target} has no elements of its own`);
      feed.source.resume();
    },
  });
  const isUsed = (id: string): boolean => inUse(id) !== null;
  const moving = new MovingTargets(set, context, isUsed);

  const simulated = context.dataDir === null;
  let dueMs = -Infinity;
  let reviewDueMs = -Infinity;
  const tick = (): void => {
    const nowMs = context.clock.monotonicMs();
    if (nowMs >= reviewDueMs) {
      reviewDueMs = nowMs + POLL_EVERY_MS;
      set.undeclared.review(isUsed);
      moving.show();
      showCatalogue();
    }
    if (nowMs < dueMs) return set.views.work(true);
    dueMs = nowMs + (simulated ? SIMULATED_POLL_EVERY_MS : POLL_EVERY_MS);
    set.views.refresh();
    set.views.work(true);
    if (!simulated) set.poll();
  };
  return {
    ...set.directory,
    protect: (reason) => void protections.push(reason),
    checkName(name, configured) {
      // A target of the running config counts only if the edited one has it too.
      const isElsewhere = !Object.hasOwn(context.config.targets, name) && set.directory.has(name);
      if (Object.hasOwn(configured, name) || isElsewhere) return;
      if ([...set.catalogue.shelves.values()].every(({ index }) => index)) {
        throw new BoresightError(
          'invalid',
          `no such target; ${suggest(name, Object.keys(configured))}`,
        );
      }
      context.warn(`${name} is not known yet: the catalogue has still to be read`);
    },
    orbiters: () => orbitersOf(set),
    start() {
      set.running = true;
      tick();
    },
    tick,
    prepareFor: (next) => set.readAhead(wantedBy(next, [])),
    reconfigure(next) {
      const added = addedOf(set);
      const apply = set.prepare(wantedBy(next, added));
      return () => {
        apply();
        if (addedOf(set).length !== added.length) void saveAdded(set, context);
      };
    },
    stop: () => set.close(),
  };
}
