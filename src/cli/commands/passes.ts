import type { Command } from 'commander';
import { systemClock } from '../../core/clock.js';
import { BoresightError } from '../../core/errors.js';
import { orbitTarget } from '../../sky/orbit-data.js';
import { identityAt, pack, type PackedObjects, unpackedAt } from '../../sky/packed.js';
import { HOUR_MS } from '../../sky/time.js';
import { numberIn } from '../options.js';
import { print, printNote } from '../output.js';
import { type Batch, type Search, searchObjects, searchSubjects } from '../passes/batch.js';
import { type Found, inOrder, printAsJson, printAsTable } from '../passes/listing.js';
import {
  checkTarget,
  fromCatalogue,
  nameIn,
  parseTime,
  tableTime,
  targetOf,
  type TargetOptions,
  withTargetOptions,
} from '../sky-options.js';

/** The whole public catalogue for a week, which is about a million passes. */
const MOST_OBJECT_DAYS = 500_000;
/** About a tenth of a second's search. */
const OBJECT_DAYS_A_PART = 1000;
/** Fewer are done before threads would have started. */
const FEWEST_PARTS_FOR_THREADS = 6;

interface Options extends TargetOptions {
  from?: number;
  hours: number;
  minEl: number;
  json?: boolean;
}

function partsOf(options: Options): PackedObjects[] {
  const { sat, hours } = options;
  const objects = fromCatalogue(options, (catalogue) =>
    sat === undefined ? catalogue.objects() : [catalogue.select(sat)],
  );
  if ((objects.length * hours) / 24 > MOST_OBJECT_DAYS) {
    const problem = `objects times days is over the limit of ${MOST_OBJECT_DAYS}`;
    throw new BoresightError('too-large', `${problem}; give fewer --hours, or --sat`);
  }
  const size = Math.ceil(OBJECT_DAYS_A_PART / Math.max(0.25, hours / 24));
  return Array.from({ length: Math.ceil(objects.length / size) }, (_, part) =>
    pack(objects.slice(part * size, (part + 1) * size)),
  );
}

/** Of many objects, those with no data or old data are counted, not listed. */
function checkObjects(
  options: Options,
  first: PackedObjects,
  batches: readonly Batch[],
  search: Search,
): void {
  const sum = (of: (batch: Batch) => number): number =>
    batches.reduce((total, batch) => total + of(batch), 0);
  const count = sum(({ ageDays }) => ageDays.length);
  const lost = sum((batch) => batch.lost);
  const old = sum((batch) => batch.old);
  if (count === 1 || lost === count) {
    const entry = unpackedAt(first, 0);
    const target = orbitTarget(nameIn(options, entry), search.site, entry.data);
    return checkTarget(target, search.fromUtcMs, search.toUtcMs);
  }
  if (lost > 0) printNote(`Left out: ${lost} objects that have decayed or have no data by then`);
  if (old > 0) printNote(`Warning: ${old} objects have old or stale elements`);
}

async function find(options: Options, search: Search): Promise<Found[]> {
  if (options.sources === undefined) {
    const target = targetOf(options);
    const batch = searchSubjects([{ target }], search);
    return [{ batch, identityAt: () => ({ sat: null, name: target.name }) }];
  }
  const parts = partsOf(options);
  const batches =
    parts.length < FEWEST_PARTS_FOR_THREADS
      ? parts.map((part) => searchObjects(part, search))
      : await (await import('../passes/threads.js')).searchInThreads(parts, search);
  checkObjects(options, parts[0] as PackedObjects, batches, search);
  return parts.map((part, index) => ({
    batch: batches[index] as Batch,
    identityAt: (row) => identityAt(part, row),
  }));
}

async function passes(options: Options): Promise<void> {
  const { site, hours, minEl: minElDeg, json } = options;
  const fromUtcMs = options.from ?? systemClock.utcMs();
  const toUtcMs = fromUtcMs + hours * HOUR_MS;
  const search = { site, fromUtcMs, toUtcMs, minElDeg, withAzimuths: !json };
  const found = await find(options, search);
  if (json) return printAsJson(inOrder(found, search));
  if (found.some(({ batch }) => batch.passes.length > 0)) {
    return printAsTable(inOrder(found, search));
  }
  print(`No pass above ${minElDeg}° in ${hours} h from ${tableTime(fromUtcMs)} UTC.`);
}

export function define(command: Command): void {
  withTargetOptions(command)
    .option('--from <time>', 'ISO 8601, in UTC (default: now)', parseTime)
    .option('--hours <hours>', 'how far to look ahead', numberIn(0, 8784), 24)
    .option('--min-el <deg>', 'the geometric elevation of AOS and LOS', numberIn(-90, 90), 0)
    .option('--json', 'print JSON')
    .action(passes);
}
