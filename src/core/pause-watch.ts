/** Whoever uses this looks several times a second, so a longer gap means that the process stood still. */
const PAUSE_MS = 600;

/** While this process is held up it hears nothing, and its equipment is not to blame for the silence. */
export class PauseWatch {
  private lookedAtMs = Infinity;
  private wokeAtMs = -Infinity;

  /** How long it has been listening since `sinceMs`, or since the first pause after that. */
  listenedMs(sinceMs: number, nowMs: number): number {
    const gapMs = nowMs - this.lookedAtMs;
    // Otherwise one pause after another would hide a silence for ever.
    if (gapMs > PAUSE_MS) this.wokeAtMs = sinceMs < this.wokeAtMs ? this.wokeAtMs + gapMs : nowMs;
    this.lookedAtMs = nowMs;
    return nowMs - Math.max(sinceMs, this.wokeAtMs);
  }
}
