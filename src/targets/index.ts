import type { StationConfig } from '../assembly/config/schema.js';
import { directoryOf } from '../station/directory.js';
import type { Directory, StationContext, StationPart, StationTarget } from '../station/types.js';
import { addedOf, registerTargetCommands, saveAdded, storedTargets } from './added.js';
import { addTargetQueries } from './queries.js';
import { TargetSet, type Wanted } from './target-set.js';

const POLL_EVERY_MS = 1000;
/** A simulation watches no files, and ages move slowly. */
const SIMULATED_POLL_EVERY_MS = 60_000;

/** The config takes over an id that a command had added. */
function wantedBy({ targets }: StationConfig, added: readonly Wanted[]): Wanted[] {
  return [
    ...Object.entries(targets).map(([id, config]) => ({ id, config, added: false })),
    ...added.filter(({ id }) => !Object.hasOwn(targets, id)),
  ];
}

export function createTargets(context: StationContext): Directory<StationTarget> & StationPart {
  const set = new TargetSet(context);
  set.prepare(wantedBy(context.config, storedTargets(context)))();
  for (const { id, feed } of set.members.values()) {
    const health = feed?.to.elementsAt(context.clock.utcMs())?.health ?? 'fresh';
    if (feed?.to.problem) context.warn(`targets.${id}: ${feed.to.problem}`);
    if (health !== 'fresh') context.warn(`targets.${id}: its orbit data is ${health}`);
  }
  registerTargetCommands(set, context);
  addTargetQueries(set, context);

  const simulated = context.dataDir === null;
  let dueMs = -Infinity;
  const tick = (): void => {
    const nowMs = context.clock.monotonicMs();
    if (nowMs < dueMs) return;
    dueMs = nowMs + (simulated ? SIMULATED_POLL_EVERY_MS : POLL_EVERY_MS);
    set.show();
    if (!simulated) set.poll();
  };
  return {
    ...directoryOf<StationTarget>('target', set.members),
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
