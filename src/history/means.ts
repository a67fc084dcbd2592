import { wrap180, wrap360 } from '../core/angles.js';
import { SECONDS, STEADY_EVERY_S, type Tier } from './format.js';

/** A point's record in any tier. `heldS` is `null` for a second, and for a summary of format 1. */
export type Row = [
  timeS: number,
  value: number | null,
  low: number | null,
  high: number | null,
  heldS: number | null,
];

/** The columns of a `Row`, as SQL. */
export const rowColumns = (tier: Tier): string =>
  `r.timeS, value, low, high, ${tier === SECONDS ? 'NULL' : 'heldS'}`;

/** Sky azimuths and bearings wrap at north. An axis's angle does not: it travels the whole way. */
const BEARING =
  /^antennas\.[^.]+\.(azDeg|(demand|predicted|estimate)AzDeg)$|(direction|heading)Deg$/i;

export const isBearing = (point: string): boolean => BEARING.test(point);

/** A mean by time. Values are summed as differences from the first, so a steady one stays exact. */
class Mean {
  private first: number | null = null;
  private offset = 0;
  private sum = 0;
  private heldS = 0;
  private low = Infinity;
  private high = -Infinity;

  constructor(private readonly bearing: boolean) {}

  add(value: number | null, heldS: number): void {
    if (value === null || heldS <= 0) return;
    this.first ??= value;
    const offset = value - this.first;
    this.offset = this.bearing ? this.offset + wrap180(offset - this.offset) : offset;
    this.sum += this.offset * heldS;
    this.heldS += heldS;
    this.reach(value);
  }

  reach(extreme: number | null): void {
    if (extreme === null) return;
    this.low = Math.min(this.low, extreme);
    this.high = Math.max(this.high, extreme);
  }

  row(timeS: number): Row {
    if (this.first === null) return [timeS, null, null, null, 0];
    const mean = this.first + this.sum / this.heldS;
    const wraps = this.bearing && this.low >= 0;
    return [timeS, wraps ? wrap360(mean) : mean, this.low, this.high, this.heldS];
  }
}

export interface Grouping {
  /** That of the rows. */
  readonly tier: Tier;
  readonly firstS: number;
  /** Nothing is known from this second on. */
  readonly endS: number;
  readonly widthS: number;
  readonly bearing: boolean;
}

/**
 * One summary for each interval that has a row, at the interval's start. A second's value holds
 * until the next, so give the rows from `STEADY_EVERY_S` before `firstS`, oldest first.
 */
export function summarise(rows: readonly Row[], grouping: Grouping): Row[] {
  const { tier, firstS, endS, widthS, bearing } = grouping;
  const summaries: Row[] = [];
  let mean: Mean | undefined;
  let startS = -Infinity;
  const heldUntilS = ([timeS]: Row, nextS: number): number =>
    Math.min(timeS + STEADY_EVERY_S, nextS, startS + widthS);

  for (const [index, row] of rows.entries()) {
    const [timeS, value, low, high, heldS] = row;
    if (timeS < firstS) continue;
    if (mean === undefined || timeS >= startS + widthS) {
      if (mean) summaries.push(mean.row(startS));
      mean = new Mean(bearing);
      startS = timeS - ((timeS - firstS) % widthS);
      const before = rows[index - 1];
      if (before && tier === SECONDS) mean.add(before[1], heldUntilS(before, timeS) - startS);
    }
    const nextS = rows[index + 1]?.[0] ?? endS;
    mean.add(value, tier === SECONDS ? heldUntilS(row, nextS) - timeS : (heldS ?? tier.widthS));
    mean.reach(low);
    mean.reach(high);
  }
  if (mean) summaries.push(mean.row(startS));
  return summaries;
}
