/** Whoever uses this looks several times a second, so a longer gap means that the process stood still. */
const PAUSE_MS = 600;

/** While this process is held up it hears nothing, and its equipment is not to blame for the silence. */
export class PauseWatch {
  private lookedAtMs = Infinity;
  private wokeAtMs = -Infinity;

  /** How long it has been listening since `sinceMs`, or since the last pause if that is later. */
  listenedMs(sinceMs: number, nowMs: number): number {
    if (nowMs - this.lookedAtMs > PAUSE_MS) this.wokeAtMs = nowMs;
    this.lookedAtMs = nowMs;
    return nowMs - Math.max(sinceMs, this.wokeAtMs);
  }
}
