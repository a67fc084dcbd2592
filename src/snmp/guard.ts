import type { Clock } from '../core/clock.js';
import { addressMatcher } from '../core/listener.js';
import { RateLimit } from '../station/gate/rate-limit.js';
import { RecentMap } from '../station/gate/recent.js';

const REQUESTS_PER_S = 500;
const BURST = 2000;
const WRONG_PER_MINUTE = 5;
const MINUTE_MS = 60_000;
const TRUSTED_MS = 3_600_000;
const MOST_ADDRESSES = 1000;

/** Which senders the agent listens to. */
export class SenderGuard {
  private readonly isAllowed: (address: string) => boolean;
  private readonly rate: RateLimit;
  private readonly wrong = new RecentMap<{ untilMs: number; tries: Set<unknown> }>(MOST_ADDRESSES);
  private readonly trustedUntilMs = new RecentMap<number>(MOST_ADDRESSES);

  constructor(
    private readonly clock: Clock,
    allow: readonly string[] | undefined,
  ) {
    this.isAllowed = allow ? addressMatcher(allow) : () => true;
    this.rate = new RateLimit(clock, REQUESTS_PER_S, BURST);
  }

  admits(address: string): boolean {
    if (!this.isAllowed(address)) return false;
    const nowMs = this.clock.monotonicMs();
    // Anyone can forge a sender, so wrong secrets never shut out one that has given the right one.
    if (nowMs < (this.trustedUntilMs.get(address) ?? -Infinity)) return this.rate.admits(address);
    const wrong = this.wrong.get(address);
    if (wrong && nowMs < wrong.untilMs && wrong.tries.size >= WRONG_PER_MINUTE) return false;
    // Strangers share one allowance, so that many forged senders cannot hold up the control loop.
    return this.rate.admits('strangers');
  }

  accepted(address: string): void {
    this.trustedUntilMs.set(address, this.clock.monotonicMs() + TRUSTED_MS);
  }

  /** The same `secret` tried again counts once. */
  refused(address: string, secret: unknown): void {
    const nowMs = this.clock.monotonicMs();
    let wrong = this.wrong.get(address);
    if (wrong === undefined || nowMs >= wrong.untilMs) {
      wrong = { untilMs: nowMs + MINUTE_MS, tries: new Set() };
      this.wrong.set(address, wrong);
    }
    if (wrong.tries.size < WRONG_PER_MINUTE) wrong.tries.add(secret);
  }
}
