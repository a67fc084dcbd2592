/** Tells whether a condition has been true without a break for long enough. */
export class Lasting {
  private sinceMs = Infinity;

  constructor(private readonly forMs: number) {}

  holds(condition: boolean, nowMs: number): boolean {
    this.sinceMs = condition ? Math.min(this.sinceMs, nowMs) : Infinity;
    return nowMs - this.sinceMs >= this.forMs;
  }
}
