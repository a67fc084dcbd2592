import type { Clock } from '../../core/clock.js';
import { RecentMap } from './recent.js';

export const COMMANDS_PER_S = 50;
const BURST = 200;

/** A token bucket for each sender. */
export class RateLimit {
  private readonly buckets = new RecentMap<{ tokens: number; atMs: number }>(1000);

  constructor(private readonly clock: Clock) {}

  admits(sender: string): boolean {
    const atMs = this.clock.monotonicMs();
    const last = this.buckets.get(sender) ?? { tokens: BURST, atMs };
    const tokens = Math.min(BURST, last.tokens + ((atMs - last.atMs) * COMMANDS_PER_S) / 1000);
    this.buckets.set(sender, { tokens: tokens >= 1 ? tokens - 1 : tokens, atMs });
    return tokens >= 1;
  }
}
