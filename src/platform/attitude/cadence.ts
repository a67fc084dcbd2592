/** The period is measured over this many arrivals, and the beat's phase over the last few. */
const PERIOD_ARRIVALS = 100;
const PHASE_ARRIVALS = 10;
/** A reading that is this much of a period late is taken for the next one, after a lost one. */
const LOST_AFTER = 0.8;
/** That also takes a silence this much of a period too long; else it is the period that is wrong. */
const LEAST_GAP = 0.4;
/** With so many in a row off the beat, it is the sensor's rate that has changed. */
const NEW_RATE_ARRIVALS = 5;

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
  private offBeat = 0;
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
    const last = arrivals.at(-1) ?? { atMs, heard: 0, taken: 0 };
    let beatMs = atMs;
    let lost = 0;
    if (arrivals.length >= PHASE_ARRIVALS) {
      const dueMs = this.dueMs(last.taken + count);
      const latePeriods = (atMs - dueMs) / periodMs;
      const hasGap = atMs - last.atMs > (count + LEAST_GAP) * periodMs;
      if (hasGap) lost = Math.floor(Math.max(0, latePeriods) + 1 - LOST_AFTER);
      // So early a reading shows that a late one had been taken for a lost one.
      if (latePeriods < -0.5) lost = Math.round(latePeriods);
      beatMs = Math.min(atMs, dueMs + lost * periodMs);
    }
    arrivals.push({ atMs, heard: last.heard + count, taken: last.taken + count + lost });
    if (arrivals.length > PERIOD_ARRIVALS) arrivals.shift();
    this.offBeat = lost === 0 ? 0 : this.offBeat + 1;
    if (this.offBeat === NEW_RATE_ARRIVALS) this.takeNewRate();
    this.measure();
    this.lastBeatMs = beatMs;
    return beatMs;
  }

  /** When the reading of this number would arrive, by the promptest of the last few. */
  private dueMs(taken: number): number {
    let dueMs = Infinity;
    for (const earlier of this.arrivals.slice(-PHASE_ARRIVALS)) {
      dueMs = Math.min(dueMs, earlier.atMs + (taken - earlier.taken) * this.periodMs);
    }
    return dueMs;
  }

  private takeNewRate(): void {
    const latest = this.arrivals.slice(-NEW_RATE_ARRIVALS);
    this.arrivals = latest.map((arrival) => ({ ...arrival, taken: arrival.heard }));
    this.offBeat = 0;
  }

  private measure(): void {
    const { arrivals } = this;
    const [first] = arrivals;
    const last = arrivals.at(-1);
    if (!first || !last || first === last) return;
    const spanMs = last.atMs - first.atMs;
    const taken = Math.max(last.taken - first.taken, last.heard - first.heard);
    this.periodMs = Math.max(1, spanMs / taken);
    this.spacingMs = spanMs / (arrivals.length - 1);
  }
}
