import type { TruthRow } from '../../plant/score.js';

const MOST_SLICES = 1000;

/** Some seconds of a run, about a pixel wide in a plot. */
export interface Slice {
  readonly first: TruthRow;
  count: number;
  errorSquares: number;
  peakErrorHpbwPct: number;
  levelSumDbm: number;
  lowestDbm: number;
  highestDbm: number;
}

function join(slice: Slice, later: Slice | undefined): Slice {
  if (later === undefined) return slice;
  slice.count += later.count;
  slice.errorSquares += later.errorSquares;
  slice.peakErrorHpbwPct = Math.max(slice.peakErrorHpbwPct, later.peakErrorHpbwPct);
  slice.levelSumDbm += later.levelSumDbm;
  slice.lowestDbm = Math.min(slice.lowestDbm, later.lowestDbm);
  slice.highestDbm = Math.max(slice.highestDbm, later.highestDbm);
  return slice;
}

/** A run of any length, kept small enough to plot, and with no peak lost. */
export class Digest {
  slices: Slice[] = [];
  private rowsPerSlice = 1;

  add(row: TruthRow): void {
    const { levelDbm } = row;
    const errorHpbwPct = row.errorHpbwPct ?? 0;
    const slice = {
      first: row,
      count: 1,
      errorSquares: errorHpbwPct ** 2,
      peakErrorHpbwPct: errorHpbwPct,
      levelSumDbm: levelDbm,
      lowestDbm: levelDbm,
      highestDbm: levelDbm,
    };
    const last = this.slices.at(-1);
    if (last && last.count < this.rowsPerSlice) join(last, slice);
    else this.slices.push(slice);
    if (this.slices.length <= MOST_SLICES) return;
    this.rowsPerSlice *= 2;
    this.slices = this.slices.flatMap((one, at, all) => (at % 2 ? [] : [join(one, all[at + 1])]));
  }
}
