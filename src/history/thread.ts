import { Worker } from 'node:worker_threads';
import { messageOf } from '../core/errors.js';
import { packagePath } from '../core/package-files.js';
import { unpackList } from '../core/slices.js';
import type { Reply, Request } from './keeper.js';
import type { Retention } from './retention.js';

export type Send = (request: Request) => Promise<Reply>;

/** Runs a `HistoryKeeper` on a thread, and starts another if that one dies. Never rejects. */
export function keeperThread(path: string, retention: Retention): Send {
  let worker: Worker | undefined;
  const waiting: ((reply: Reply) => void)[] = [];

  function start(): Worker {
    const thread = new Worker(packagePath('dist/src/history/worker.js'), {
      workerData: { path, retention },
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: 2 },
    });
    let error = 'the history thread ended';
    thread.on('message', ({ pieces, ...reply }: Reply & { pieces?: string[] }) => {
      const answer = waiting.shift();
      if (pieces === undefined) answer?.(reply);
      else void unpackList(pieces).then((result) => answer?.({ ...reply, result }));
    });
    thread.on('error', (cause) => {
      error = messageOf(cause);
    });
    thread.on('exit', () => {
      worker = undefined;
      for (const answer of waiting.splice(0)) answer({ error });
    });
    return thread;
  }

  return async (request) => {
    worker ??= start();
    const thread = worker;
    // A process that exits while the thread still closes SQLite's native module can hang or crash.
    const ended =
      request.kind === 'close' && new Promise((resolve) => thread.once('exit', resolve));
    const reply = await new Promise<Reply>((resolve) => {
      waiting.push(resolve);
      thread.postMessage(request);
    });
    await ended;
    return reply;
  };
}
