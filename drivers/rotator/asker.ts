import { clamp } from '../../src/core/angles.js';
import type { Clock } from '../../src/core/clock.js';
import type { Bus } from '../transport/bus.js';

const SHORTEST_WAIT_MS = 250;
const LONGEST_WAIT_MS = 1200;

/**
 * Polls a controller, waiting somewhat longer than it has lately needed. A fixed time-out would
 * either shut out slow controllers and distant ports, or hold up a stop behind each lost answer.
 */
export class Asker {
  /** Unknown until the first answer. */
  private slowestMs: number | undefined;
  /** Recent misses, which fade with each answer. */
  private missed = 0;

  constructor(private readonly context: { readonly bus: Bus; readonly clock: Clock }) {}

  async ask<T>(
    request: Buffer,
    parse: (received: Buffer) => T | undefined,
    { showsEcho = false } = {},
  ): Promise<T> {
    const { bus, clock } = this.context;
    const neededMs = 150 + 1.5 * (this.slowestMs ?? Infinity);
    const timeoutMs = clamp(neededMs, SHORTEST_WAIT_MS, LONGEST_WAIT_MS);
    const askedAtMs = clock.monotonicMs();
    try {
      const answer = await bus.exchange({ request, parse, timeoutMs, priority: 'poll', showsEcho });
      const tookMs = clock.monotonicMs() - bus.answeredRequestMs;
      this.slowestMs = Math.max(tookMs, 0.9 * (this.slowestMs ?? 0));
      this.missed *= 0.8;
      return answer;
    } catch (error) {
      // One miss is taken for a lost answer. After two the controller may be slow, so wait longer.
      const waitedOut = clock.monotonicMs() - askedAtMs >= timeoutMs;
      if (waitedOut && ++this.missed > 1.7) this.slowestMs = LONGEST_WAIT_MS / 2;
      throw error;
    }
  }
}
