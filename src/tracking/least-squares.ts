export interface Solution {
  readonly coefficients: number[];
  /** Of each coefficient, for rows of unit variance. */
  readonly variances: number[];
  /** The residual variance of one row. */
  readonly scatter: number;
}

/** Keeps a term that the data do not determine at zero, with a huge variance. */
const RIDGE = 1e-9;

/** Linear least squares in a few terms, fed row by row, light enough to run on every scan. */
export class LeastSquares {
  /** The normal equations, with the right-hand side as the last row and column. */
  private readonly sums: Float64Array;
  private rows = 0;

  constructor(private readonly terms: number) {
    this.sums = new Float64Array((terms + 1) ** 2);
  }

  /** Each term, and then the value that they should explain. */
  add(row: readonly number[]): void {
    const { sums } = this;
    const size = this.terms + 1;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) {
        sums[i * size + j] =
          (sums[i * size + j] as number) + (row[i] as number) * (row[j] as number);
      }
    }
    this.rows++;
  }

  /** By the sweep operator. `null` unless there are more rows than terms. */
  solve(): Solution | null {
    const { terms, rows } = this;
    if (rows <= terms) return null;
    const size = terms + 1;
    const table = this.sums.slice();
    const at = (i: number, j: number): number => table[i * size + j] as number;
    for (let k = 0; k < terms; k++) {
      const pivot = Math.max(at(k, k), 0) + RIDGE;
      for (let i = 0; i < size; i++) {
        for (let j = 0; j < size; j++) {
          if (i !== k && j !== k) table[i * size + j] = at(i, j) - (at(i, k) * at(k, j)) / pivot;
        }
      }
      for (let i = 0; i < size; i++) table[i * size + k] = table[k * size + i] = at(i, k) / pivot;
      table[k * size + k] = -1 / pivot;
    }
    const coefficients: number[] = [];
    const variances: number[] = [];
    for (let k = 0; k < terms; k++) {
      coefficients.push(at(k, terms));
      variances.push(-at(k, k));
    }
    return { coefficients, variances, scatter: Math.max(0, at(terms, terms)) / (rows - terms) };
  }
}
