import { setFlagsFromString } from 'node:v8';

/**
 * Resolves on SIGINT, SIGTERM or SIGHUP, and with the error on an uncaught one. Until the process
 * ends none of them kills it, so that the caller can always mute and stop first.
 */
export function untilEnded(): Promise<{ error?: unknown }> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => resolve({}));
    process.on('uncaughtException', (error) => resolve({ error }));
  });
}

/** V8 otherwise lets a long-lived process grow by tens of megabytes that it does not need. */
export function favourSmallHeap(): void {
  setFlagsFromString('--semi-space-growth-factor=1');
}
