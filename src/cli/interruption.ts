import { systemClock } from '../core/clock.js';

/**
 * Signals this soon after the first are ignored: npm forwards Ctrl-C a second time, and people
 * press it twice.
 */
const GRACE_MS = 10_000;

/**
 * Aborts on Ctrl-C, SIGTERM or a lost terminal, so that work can stop the axes and end in order.
 * Another signal ends the process, but only once there has been time for that.
 */
export function interruption(): AbortController {
  const controller = new AbortController();
  let firstAtMs: number | undefined;
  const interrupt = (): void => {
    firstAtMs ??= systemClock.monotonicMs();
    if (systemClock.monotonicMs() - firstAtMs > GRACE_MS) process.exit(1);
    controller.abort();
  };
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, interrupt);
  return controller;
}

/** Resolves once `signal` has aborted. */
export function untilAborted(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal.aborted) resolve();
    else signal.addEventListener('abort', () => resolve(), { once: true });
  });
}
