import { fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

/** In a process that was started with `--worker`: answers each job with what `run` gives for it. */
export function serveJobs(run) {
  process.on('message', async (job) => process.send(await run(job)));
}

/** Shares the jobs among processes that each run `scriptUrl`. `describe` words the progress. */
export async function runInWorkers(scriptUrl, jobs, workers, describe, endsAtMs = Infinity) {
  const results = [];
  const queue = [...jobs];
  const work = async () => {
    const worker = fork(fileURLToPath(scriptUrl), ['--worker']);
    worker.on('exit', (status) => status !== 0 && process.exit(1));
    while (queue.length > 0 && performance.now() < endsAtMs) {
      worker.send(queue.shift());
      const [result] = await once(worker, 'message');
      results.push(result);
      console.error(`${results.length}/${jobs.length} ${describe(result)}`);
    }
    worker.disconnect();
  };
  await Promise.all(Array.from({ length: Math.min(workers, jobs.length) }, work));
  return results;
}
