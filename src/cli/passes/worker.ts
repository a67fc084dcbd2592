// One thread of the search in threads.ts.
import { parentPort, workerData } from 'node:worker_threads';
import type { PackedObjects } from '../../sky/packed.js';
import { type Search, searchObjects } from './batch.js';

parentPort?.on('message', (objects: PackedObjects) => {
  const batch = searchObjects(objects, workerData as Search);
  parentPort?.postMessage(batch, [batch.passes.buffer as ArrayBuffer]);
});
