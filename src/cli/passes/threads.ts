import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { packagePath } from '../../core/package-files.js';
import type { PackedObjects } from '../../sky/packed.js';
import { printNote } from '../output.js';
import type { Batch, Search } from './batch.js';

/** A search keeps little alive, so a small heap costs a thread no time. */
const YOUNG_HEAP_MB = 4;
/** A thread takes about as long to start as this many parts take to search. */
const PARTS_A_THREAD = 4;
const PROGRESS_STEP_PCT = 10;

/** Searches the parts on all cores, and tells how far it has got on standard error. */
export async function searchInThreads(
  parts: readonly PackedObjects[],
  search: Search,
): Promise<Batch[]> {
  const batches: Batch[] = [];
  const total = parts.reduce((sum, { sats }) => sum + sats.length, 0);
  const queue = parts.entries();
  let done = 0;
  let toldPct = 0;
  const work = async (worker: Worker): Promise<void> => {
    for (const [index, part] of queue) {
      worker.postMessage(part);
      [batches[index]] = (await once(worker, 'message')) as [Batch];
      done += part.sats.length;
      const pct = PROGRESS_STEP_PCT * Math.floor((100 * done) / total / PROGRESS_STEP_PCT);
      if (pct > toldPct) printNote(`Searched ${pct} % of ${total} objects`);
      toldPct = pct;
    }
  };
  const count = Math.min(availableParallelism(), Math.ceil(parts.length / PARTS_A_THREAD));
  const workers = Array.from(
    { length: count },
    () =>
      new Worker(packagePath('dist/src/cli/passes/worker.js'), {
        workerData: search,
        resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP_MB },
      }),
  );
  try {
    await Promise.all(workers.map(work));
    return batches;
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
