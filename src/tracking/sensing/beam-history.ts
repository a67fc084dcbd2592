import type { Spot } from '../beam.js';

/** Several minutes of position readings. A power of two. */
const CAPACITY = 4096;
/** Readings further apart than this say nothing of the time between them. */
const LONGEST_GAP_MS = 3000;

/** Where the measured beam has been, so that a late level can be matched with its position. */
export class BeamHistory {
  private readonly timesMs = new Float64Array(CAPACITY);
  private readonly xs = new Float64Array(CAPACITY);
  private readonly ys = new Float64Array(CAPACITY);
  private count = 0;
  latestMs = -Infinity;
  /** The measured time between readings. */
  readingMs = 100;

  add(atMs: number, x: number, y: number): void {
    const gapMs = atMs - this.latestMs;
    if (gapMs < LONGEST_GAP_MS) this.readingMs += 0.1 * (gapMs - this.readingMs);
    const slot = this.count++ % CAPACITY;
    this.timesMs[slot] = this.latestMs = atMs;
    this.xs[slot] = x;
    this.ys[slot] = y;
  }

  clear(): void {
    this.count = 0;
    this.latestMs = -Infinity;
  }

  /** Interpolated; `null` outside the readings. */
  at(atMs: number): Spot | null {
    const { timesMs, xs, ys } = this;
    let before = Math.max(0, this.count - CAPACITY);
    let after = this.count - 1;
    if (!(atMs <= this.latestMs && atMs >= (timesMs[before % CAPACITY] as number))) return null;
    while (after - before > 1) {
      const middle = Math.floor((before + after) / 2);
      if ((timesMs[middle % CAPACITY] as number) <= atMs) before = middle;
      else after = middle;
    }
    before %= CAPACITY;
    after %= CAPACITY;
    const gapMs = (timesMs[after] as number) - (timesMs[before] as number);
    if (gapMs > LONGEST_GAP_MS && atMs < this.latestMs) return null;
    const part = gapMs > 0 ? (atMs - (timesMs[before] as number)) / gapMs : 0;
    return {
      x: (1 - part) * (xs[before] as number) + part * (xs[after] as number),
      y: (1 - part) * (ys[before] as number) + part * (ys[after] as number),
    };
  }
}
