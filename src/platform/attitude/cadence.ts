/** The period is measured over this many arrivals, and the beat's phase over the last few. */
const PERIOD_ARRIVALS = 100;
const PHASE_ARRIVALS = 10;
/** A reading that is this much of a period late is taken for the next one, after a lost one. */
const LOST_AFTER = 0.8;
/** With more lost than one in four, it is the sensor's rate that has changed. */
const LEAST_SHARE_HEARD = 0.75;

interface Arrival {
  readonly atMs: number;
  /** How many readings had been heard by then, and how many the sensor had taken. */
  readonly heard: number;
  readonly taken: number;
}

/**
 * Finds when a sensor took its readings. It takes them on a steady beat, and the line can only make
 * them late, so the earliest arrivals show the beat.
 */
export class Cadence {
  /** 0 until it is known. */
  periodMs = 0;
  /** The mean time between arrivals: longer than the period where readings come in bursts. */
  spacingMs = 0;
  private arrivals: Arrival[] = [];
  private lastBeatMs = -Infinity;

  /** Whether a reading that arrives now may be the first of several that were held up. */
  isLate(nowMs: number): boolean {
    return this.periodMs === 0 || nowMs - this.lastBeatMs > (1 + LOST_AFTER) * this.periodMs;
  }

  restart(): void {
    this.arrivals = [];
    this.periodMs = 0;
    this.lastBeatMs = -Infinity;
  }

  /** When the last of `count` readings that arrived together was taken. */
  beatOf(atMs: number, count: number): number {
    const { arrivals, periodMs } = this;
    const last = arrivals.at(-1);
    let taken = (last?.taken ?? 0) + count;
    let beatMs = atMs;
    if (arrivals.length >= PHASE_ARRIVALS) {
      for (let at = arrivals.length - PHASE_ARRIVALS; at < arrivals.length; at++) {
        const earlier = arrivals[at]!;
        const dueMs = earlier.atMs + (taken - earlier.taken) * periodMs;
        if (dueMs < beatMs || at === arrivals.length - PHASE_ARRIVALS) beatMs = dueMs;
      }
      // Negative where a late reading had been taken for a lost one.
      const lost = Math.floor((atMs - beatMs) / periodMs + (atMs < beatMs ? 0.5 : 1 - LOST_AFTER));
      taken += lost;
      beatMs = Math.min(atMs, beatMs + lost * periodMs);
    }
    arrivals.push({ atMs, heard: (last?.heard ?? 0) + count, taken });
    if (arrivals.length > PERIOD_ARRIVALS) arrivals.shift();
    this.measure();
    this.lastBeatMs = beatMs;
    return beatMs;
  }

  private measure(): void {
    const { arrivals } = this;
    if (arrivals.length < 2) return;
    const first = arrivals[0]!;
    const last = arrivals.at(-1)!;
    const spanMs = last.atMs - first.atMs;
    const heard = last.heard - first.heard;
    const taken = last.taken - first.taken;
    const isSound = taken >= heard && heard >= LEAST_SHARE_HEARD * taken;
    this.periodMs = Math.max(1, spanMs / (isSound ? taken : heard));
    this.spacingMs = spanMs / (arrivals.length - 1);
  }
}
