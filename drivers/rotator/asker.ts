import type { Clock } from '../../src/core/clock.js';
import { hasCode } from '../../src/core/errors.js';
import type { Bus } from '../transport/bus.js';

const SHORTEST_WAIT_MS = 250;
const LONGEST_WAIT_MS = 1200;

/**
 * Polls a controller, waiting about twice as long as it has lately needed. A fixed time-out would
 * either shut out slow controllers and distant ports, or hold up a stop behind each lost answer.
 */
export class Asker {
  /** Unknown until the first answer, and again after two were missed in a row. */
  private slowestMs: number | undefined;
  private missed = 0;

  constructor(private readonly context: { readonly bus: Bus; readonly clock: Clock }) {}

  async ask<T>(request: Buffer, parse: (received: Buffer) => T | undefined): Promise<T> {
    const { bus, clock } = this.context;
    const timeoutMs = Math.min(
      LONGEST_WAIT_MS,
      SHORTEST_WAIT_MS + 2 * (this.slowestMs ?? Infinity),
    );
    try {
      const answer = await bus.exchange({ request, parse, timeoutMs, priority: 'poll' });
      const tookMs = clock.monotonicMs() - bus.answeredRequestMs;
      this.slowestMs = Math.max(tookMs, 0.9 * (this.slowestMs ?? 0));
      this.missed = 0;
      return answer;
    } catch (error) {
      if (hasCode(error, 'timeout', 'offline') && ++this.missed >= 2) this.slowestMs = undefined;
      throw error;
    }
  }
}
