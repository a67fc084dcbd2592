/** Tells whether a condition has been true without a break for long enough. */
export class OnDelay {
  private sinceMs = Infinity;
  private askedAtMs = Infinity;

  /** Of the time between two questions, no more than `longestStepMs` counts. */
  constructor(
    private readonly forMs: number,
    private readonly longestStepMs = Infinity,
  ) {}

  holds(condition: boolean, nowMs: number): boolean {
    const unwatchedMs = Math.max(0, nowMs - this.askedAtMs - this.longestStepMs);
    this.askedAtMs = nowMs;
    this.sinceMs = condition ? Math.min(this.sinceMs + unwatchedMs, nowMs) : Infinity;
    return nowMs - this.sinceMs >= this.forMs;
  }
}
