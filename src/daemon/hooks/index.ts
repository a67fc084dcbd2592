import { once, setMaxListeners } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import type { Antenna } from '../../antenna/interface.js';
import type { TransponderView } from '../../api/types.js';
import type { HookConfig } from '../../assembly/config/hooks.js';
import type { Station } from '../../assembly/types.js';
import { isoTime, within } from '../../core/clock.js';
import { suggest } from '../../core/suggest.js';
import { underKey } from '../../core/validate.js';
import { resolveAddress } from '../webhooks.js';
import { Hook, type PassFacts } from './hook.js';
import { PassWatch, type TrackedPass } from './pass-watch.js';

const TICKS_A_LOOK = 5;
/** How long the hooks of a pass that a shutdown has ended may take. */
const SHUTDOWN_MS = 1500;
const STREAM_NAME = 'stream';

function isInstalled(program: string, baseDir: string): boolean {
  const folders = /[/\\]/.test(program) ? [baseDir] : (process.env.PATH ?? '').split(delimiter);
  return folders.some((folder) => existsSync(resolve(folder, program)));
}

/** Throws for a mistake in the hooks, and gives warnings. It runs nothing. */
export function checkHooks({ config, antennas, baseDir }: Station): string[] {
  const warnings: string[] = [];
  const hasCatalogue = Object.keys(config.catalogue).length > 0;
  for (const [id, hook] of Object.entries(config.hooks ?? {})) {
    for (const antenna of hook.antennas ?? []) {
      underKey(['hooks', id, 'antennas'], () => antennas.get(antenna));
    }
    // Only a warning, since a command may add the target.
    for (const target of hook.targets?.map(String) ?? []) {
      if (/^\d+$/.test(target) || Object.hasOwn(config.targets, target)) continue;
      const remedy = suggest(target, Object.keys(config.targets));
      const hint = hasCatalogue ? '; give an object of the catalogue by its number' : '';
      warnings.push(`hooks.${id}: the config has no target ${target}; ${remedy}${hint}`);
    }
    const program = hook.run && String(hook.run[0]);
    if (program === undefined) resolveAddress(hook, ['hooks', id]);
    else if (!isInstalled(program, baseDir)) {
      warnings.push(`hooks.${id}: the program ${program} was not found`);
    }
  }
  return warnings;
}

async function factsOf(station: Station, antenna: Antenna, pass: TrackedPass): Promise<PassFacts> {
  const { targets, queries, config } = station;
  const { targetId, aosUtcMs } = pass;
  const target = targetId !== null && targets.has(targetId) ? targets.get(targetId).target : null;
  const query = queries.find(({ name }) => name === 'transponders');
  const transponders = target && ((await query?.run({ target: targetId })) as TransponderView[]);
  return {
    event: 'aos',
    station: config.station.id,
    antenna: antenna.id,
    target: targetId ?? STREAM_NAME,
    sat: target?.catalogueNumber ?? null,
    aos: isoTime(aosUtcMs),
    downlinkHz: transponders?.find(({ chosen }) => chosen)?.downlinkHz ?? null,
  };
}

/** Runs the config's hooks for each tracked pass. What it returns ends them. */
export function startHooks(station: Station): () => Promise<void> {
  const hooks = Object.entries(station.config.hooks ?? {}).map(
    ([id, config]) => new Hook(id, config, station),
  );
  const shutdown = new AbortController();
  setMaxListeners(0, shutdown.signal);
  const unfinished = new Set<Promise<unknown>>();
  function fire(
    moments: HookConfig['at'][],
    facts: PassFacts,
    ended: AbortSignal,
  ): Promise<unknown> {
    const due = hooks.filter((hook) => moments.includes(hook.config.at) && hook.concerns(facts));
    const work = Promise.all(ended.aborted ? [] : due.map((hook) => hook.fire(facts, ended)));
    unfinished.add(work);
    return work.finally(() => unfinished.delete(work));
  }

  const followers = station.antennas.all().map((antenna) => {
    let open: { pass: TrackedPass; los: AbortController } | null = null;
    // A recorder must have let go of its file and its receiver before what comes next begins.
    let recorded: Promise<unknown> = Promise.resolve();
    function follow(pass: TrackedPass | null): Promise<unknown> {
      if (pass === (open?.pass ?? null)) return recorded;
      open?.los.abort();
      open = pass && { pass, los: new AbortController() };
      if (open === null) return recorded;
      const known = factsOf(station, antenna, open.pass);
      const { signal } = open.los;
      const los = once(signal, 'abort');
      recorded = recorded.then(async () => {
        const facts = await known;
        void fire(['aos', 'both'], facts, shutdown.signal);
        await Promise.all([fire(['during'], facts, signal), los]);
        void fire(['los', 'both'], { ...facts, event: 'los' }, shutdown.signal);
      });
      return recorded;
    }
    return { watch: new PassWatch(antenna, station.clock), follow };
  });

  let ticks = 0;
  const stopLooking = station.onTick(() => {
    if (ticks++ % TICKS_A_LOOK !== 0) return;
    for (const { watch, follow } of followers) void follow(watch.current());
  });
  return async () => {
    stopLooking();
    const finished = Promise.all(followers.map(({ follow }) => follow(null)));
    await within(
      station.clock,
      SHUTDOWN_MS,
      finished.then(() => Promise.all(unfinished)),
    );
    shutdown.abort();
    await Promise.all(unfinished);
  };
}
