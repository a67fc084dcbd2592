import type { Clock } from '../../../src/core/clock.js';

/** A signal that stays away longer than this was not restored, but asked for again. */
const GIVEN_UP_MS = 10_000;

export interface Restored {
  /** Its level, or `null` while it is gone. */
  levelDb(): number | null;
  /** The time that the switches on its way have spent travelling so far. */
  travelMs(): number;
}

/** How long the traffic was away at each changeover, and how far off its level it came back. */
export class RestorationScore {
  count = 0;
  /** Less the switches' own travel. */
  longestS: number | null = null;
  worstErrorDb: number | null = null;

  constructor(private readonly clock: Clock) {}

  /** Gives the function to call whenever the signal may have changed. */
  watch(signal: Restored): () => void {
    let last: { levelDb: number; travelMs: number } | null = null;
    let lostAtMs: number | null = null;
    return () => {
      const levelDb = signal.levelDb();
      const nowMs = this.clock.monotonicMs();
      if (levelDb === null) return void (lostAtMs ??= nowMs);
      const travelMs = signal.travelMs();
      if (last && lostAtMs !== null && travelMs > last.travelMs && nowMs - lostAtMs < GIVEN_UP_MS) {
        const awayS = (nowMs - lostAtMs - (travelMs - last.travelMs)) / 1000;
        this.count++;
        this.longestS = Math.max(this.longestS ?? 0, awayS);
        this.worstErrorDb = Math.max(this.worstErrorDb ?? 0, Math.abs(levelDb - last.levelDb));
      }
      last = { levelDb, travelMs };
      lostAtMs = null;
    };
  }
}
