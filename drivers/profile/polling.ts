import { z } from 'zod';
import { hasCode } from '../../src/core/errors.js';
import type { DriverContext } from '../driver.js';

type Step = () => Promise<void>;

export const pollOption = z.int().min(20).max(3_600_000).describe('Time between readings');

/**
 * How long silence may last before a device polled every `pollMs` counts as gone. One lost answer
 * costs three time-outs, and a point waits for the other `requests` of its round too.
 */
export function patience(
  pollMs: number,
  timeoutMs = 0,
  requests = 1,
): { offlineAfterMs: number; staleAfterMs: number } {
  const offlineAfterMs = Math.max(1500, 3.5 * pollMs, 4 * timeoutMs);
  return { offlineAfterMs, staleAfterMs: Math.max(offlineAfterMs, (requests + 3) * timeoutMs) };
}

/** Runs every step. After a failure the next round begins past it, so that it starves no other. */
export function inTurn(steps: readonly Step[]): Step {
  if (steps.length === 1) return steps[0] as Step;
  let next = 0;
  return async () => {
    for (let done = 0; done < steps.length; done++) {
      const step = steps[next];
      next = (next + 1) % steps.length;
      await step?.();
    }
  };
}

/** Logs a refusal once. The device stays online, so nothing else says why these points are unknown. */
export function loggingRefusal(
  { id, log }: Pick<DriverContext<unknown>, 'id' | 'log'>,
  step: Step,
): Step {
  let logged = false;
  return () =>
    step().catch((error: unknown) => {
      if (!logged && hasCode(error, 'rejected')) {
        logged = true;
        log.warn({ device: id }, `${error.message}; check its profile`);
      }
      throw error;
    });
}
