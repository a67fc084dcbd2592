import { parentPort, workerData } from 'node:worker_threads';
import { HistoryKeeper, type Request } from './keeper.js';
import type { Retention } from './retention.js';

const { path, retention } = workerData as { path: string; retention: Retention };
const keeper = new HistoryKeeper(path, retention);

parentPort?.on('message', (request: Request) => {
  parentPort?.postMessage(keeper.serve(request));
  if (request.kind === 'close') parentPort?.close();
});
