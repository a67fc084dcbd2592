import { Worker } from 'node:worker_threads';
import { messageOf } from '../../../src/core/errors.js';
import type { Logger } from '../../../src/core/log.js';
import { type Block, CarrierMeter, type Measurement } from './carrier-meter.js';

/** A thread that is this many blocks behind gets no more: a late level is worse than none. */
const MOST_WAITING = 4;

export interface Analyser {
  /** False if the block was dropped. The block's memory is given away. */
  analyse(block: Block, done: (measurement: Measurement) => void): boolean;
  close(): Promise<void>;
}

function startWorker(sampleRateHz: number): Worker {
  const options = { workerData: sampleRateHz, execArgv: [] };
  if (import.meta.url.endsWith('.js')) {
    return new Worker(new URL('./worker.js', import.meta.url), options);
  }
  // Run from source, as the tests do: a new thread has no TypeScript loader of its own.
  const here = JSON.stringify(import.meta.url);
  const script = `import('tsx/esm/api').then(({ tsImport }) => tsImport('./worker.ts', ${here}))`;
  return new Worker(script, { ...options, eval: true });
}

/**
 * Measures off the control thread. The thread starts with the first block, and again if it dies.
 * `burstBlocks` arrive together, so that many may wait without the thread being behind.
 */
export function threadAnalyser(sampleRateHz: number, log: Logger, burstBlocks = 0): Analyser {
  const waiting: ((measurement: Measurement) => void)[] = [];
  let worker: Worker | undefined;
  const start = (): Worker =>
    startWorker(sampleRateHz)
      .on('message', (measurement: Measurement) => waiting.shift()?.(measurement))
      .on('error', (error) => log.error({}, `the spectrum thread failed: ${messageOf(error)}`))
      .on('exit', () => {
        worker = undefined;
        waiting.length = 0;
      });
  return {
    analyse(block, done) {
      if (waiting.length >= MOST_WAITING + burstBlocks) return false;
      waiting.push(done);
      worker ??= start();
      worker.postMessage(block, [block.iq.buffer]);
      return true;
    },
    async close() {
      await worker?.terminate();
    },
  };
}

/** For simulated time, which would race ahead of a thread. */
export function inlineAnalyser(sampleRateHz: number): Analyser {
  const meter = new CarrierMeter(sampleRateHz);
  return {
    analyse(block, done) {
      done(meter.measure(block));
      return true;
    },
    close: () => Promise.resolve(),
  };
}
