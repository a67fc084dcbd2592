/** The clock follows the dongle's crystal, and recovers from lost samples, within two of these. */
const WINDOW_MS = 2000;

/**
 * Tells when a sample was taken from its place in the stream. Samples come in bursts, so most are
 * old when they arrive, and only the last of a burst is fresh. The freshest one sets this clock.
 */
export class SampleClock {
  private bytes = 0;
  /** The earliest time of the stream's first byte that arrivals imply, in this window and the last. */
  private originMs = Infinity;
  private earlierOriginMs = Infinity;
  private windowEndsAtMs = 0;

  constructor(private readonly bytesPerMs: number) {}

  arrived(count: number, nowMs: number): void {
    this.bytes += count;
    if (nowMs >= this.windowEndsAtMs) {
      this.windowEndsAtMs = nowMs + WINDOW_MS;
      this.earlierOriginMs = this.originMs;
      this.originMs = Infinity;
    }
    this.originMs = Math.min(this.originMs, nowMs - this.bytes / this.bytesPerMs);
  }

  /** When the sample was taken that `bytesAfter` more have followed. */
  takenAtMs(bytesAfter: number): number {
    const originMs = Math.min(this.originMs, this.earlierOriginMs);
    return originMs + (this.bytes - bytesAfter) / this.bytesPerMs;
  }
}
