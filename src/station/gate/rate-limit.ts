import type { Clock } from '../../core/clock.js';
import { RecentMap } from './recent.js';

export const COMMANDS_PER_S = 50;
const BURST = 200;

/** A token bucket for each sender. */
export class RateLimit {
  private readonly buckets = new RecentMap<{ tokens: number; atMs: number }>(1000);

  constructor(
    private readonly clock: Clock,
    private readonly perS = COMMANDS_PER_S,
    private readonly burst = BURST,
  ) {}

  admits(sender: string): boolean {
    const atMs = this.clock.monotonicMs();
    const last = this.buckets.get(sender) ?? { tokens: this.burst, atMs };
    const tokens = Math.min(this.burst, last.tokens + ((atMs - last.atMs) * this.perS) / 1000);
    this.buckets.set(sender, { tokens: tokens >= 1 ? tokens - 1 : tokens, atMs });
    return tokens >= 1;
  }
}
