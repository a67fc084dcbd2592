export const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

export const median = (values: readonly number[]): number =>
  [...values].sort((a, b) => a - b)[values.length >> 1] ?? NaN;

export const rms = (values: readonly number[]): number => Math.sqrt(mean(values.map((v) => v * v)));

const dot = (a: readonly number[], b: readonly number[]): number =>
  a.reduce((sum, value, i) => sum + value * (b[i] as number), 0);

export interface LinearFit {
  /** One for each column; 0 for one that was left out. */
  readonly coefficients: number[];
  /** How much an error in the data grows in each coefficient; `null` for a column left out. */
  readonly magnifications: (number | null)[];
}

/**
 * Least squares that takes the columns in order, and leaves out any that adds less than
 * `leastNovelty` to those before it. Gram-Schmidt gives that measure as it goes.
 */
export function fitLinear(
  columns: readonly (readonly number[])[],
  data: readonly number[],
  leastNovelty = 1e-9,
): LinearFit {
  /** Orthonormal vectors, each with its make-up from the columns. */
  const basis: { vector: number[]; recipe: number[] }[] = [];
  const kept = columns.map((column, index) => {
    let vector = [...column];
    let recipe = columns.map((_, other) => Number(other === index));
    for (const earlier of basis) {
      const share = dot(vector, earlier.vector);
      vector = vector.map((value, i) => value - share * (earlier.vector[i] as number));
      recipe = recipe.map((value, i) => value - share * (earlier.recipe[i] as number));
    }
    const novelty = Math.sqrt(dot(vector, vector));
    if (!(novelty >= leastNovelty)) return false;
    basis.push({ vector: vector.map((v) => v / novelty), recipe: recipe.map((r) => r / novelty) });
    return true;
  });
  const projections = basis.map(({ vector }) => dot(vector, data));
  const weights = columns.map((_, index) => basis.map(({ recipe }) => recipe[index] as number));
  return {
    coefficients: weights.map((row) => dot(row, projections)),
    magnifications: weights.map((row, index) => (kept[index] ? Math.sqrt(dot(row, row)) : null)),
  };
}
