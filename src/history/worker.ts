import { parentPort, workerData } from 'node:worker_threads';
import { packList } from '../core/slices.js';
import { giveWayToControl } from '../core/thread-priority.js';
import { HistoryKeeper, type Request } from './keeper.js';
import type { Retention } from './retention.js';

giveWayToControl();
const { path, retention } = workerData as { path: string; retention: Retention };
const keeper = new HistoryKeeper(path, retention);

parentPort?.on('message', (request: Request) => {
  const { result, ...rest } = keeper.serve(request);
  // A long list goes in pieces, so that the control thread can take it a little at a time.
  const reply = Array.isArray(result) ? { ...rest, pieces: packList(result) } : { ...rest, result };
  parentPort?.postMessage(reply);
  if (request.kind === 'close') parentPort?.close();
});
