import { setFlagsFromString } from 'node:v8';
import { interruption, untilAborted } from './interruption.js';

/**
 * Resolves on an interruption, and with the error on an uncaught one. Neither kills the process,
 * so that the caller can always mute and stop first.
 */
export function untilEnded(): Promise<{ error?: unknown }> {
  return new Promise((resolve) => {
    void untilAborted(interruption().signal).then(() => resolve({}));
    process.on('uncaughtException', (error) => resolve({ error }));
  });
}

/** V8 otherwise lets a long-lived process grow by tens of megabytes that it does not need. */
export function favourSmallHeap(): void {
  setFlagsFromString('--semi-space-growth-factor=1');
  // On few cores, a collection that waits for helper threads holds up the tick for longer.
  setFlagsFromString('--no-parallel-scavenge');
}

/**
 * Runs a start-up with V8's compilers off and its collector eager. Loading modules is hot enough to
 * be compiled, which costs megabytes for code that never runs again. Left on, these settings would
 * make ticks late.
 */
export async function startSparingly<T>(start: () => Promise<T>): Promise<T> {
  setFlagsFromString('--no-sparkplug --no-turbofan --optimize-for-size');
  try {
    return await start();
  } finally {
    setFlagsFromString('--sparkplug --turbofan --no-optimize-for-size');
  }
}
