/** A Kalman filter's state and covariance, measured one number at a time. */
export class Kalman {
  readonly state: Float64Array;
  readonly covariance: Float64Array;
  private readonly spread: Float64Array;

  constructor(readonly size: number) {
    this.state = new Float64Array(size);
    this.covariance = new Float64Array(size * size);
    this.spread = new Float64Array(size);
  }

  /** The value of a weighted sum of the states. */
  expect(row: Float64Array): number {
    return dot(row, this.state, 0);
  }

  /** The variance of that sum. */
  variance(row: Float64Array): number {
    for (let i = 0; i < this.size; i++) this.spread[i] = dot(row, this.covariance, i * this.size);
    return Math.max(0, dot(row, this.spread, 0));
  }

  update(row: Float64Array, measured: number, noiseVariance: number): void {
    const { size, state, covariance, spread } = this;
    const total = this.variance(row) + noiseVariance;
    const innovation = measured - this.expect(row);
    for (let i = 0; i < size; i++) {
      const own = spread[i] as number;
      state[i] = (state[i] as number) + (own * innovation) / total;
      for (let j = 0; j < size; j++) {
        const at = i * size + j;
        covariance[at] = (covariance[at] as number) - (own * (spread[j] as number)) / total;
      }
    }
  }

  /** Moves time on for a state whose rate is another state. */
  integrate(index: number, rateIndex: number, stepS: number): void {
    const { size, state, covariance } = this;
    state[index] = (state[index] as number) + stepS * (state[rateIndex] as number);
    for (let j = 0; j < size; j++) {
      const at = index * size + j;
      covariance[at] = (covariance[at] as number) + stepS * this.at(rateIndex, j);
    }
    for (let i = 0; i < size; i++) {
      const at = i * size + index;
      covariance[at] = (covariance[at] as number) + stepS * this.at(i, rateIndex);
    }
  }

  /** Multiplies one state by a factor. */
  scale(index: number, factor: number): void {
    const { size, state, covariance } = this;
    state[index] = (state[index] as number) * factor;
    for (let j = 0; j < size; j++) covariance[index * size + j] = this.at(index, j) * factor;
    for (let i = 0; i < size; i++) covariance[i * size + index] = this.at(i, index) * factor;
  }

  /** Allows that the first states have moved together, by an unknown multiple of `way`. */
  addDoubt(way: readonly number[], sigma: number): void {
    way.forEach((a, i) => {
      way.slice(0, i + 1).forEach((b, j) => this.addCovariance(i, j, a * b * sigma ** 2));
    });
  }

  addCovariance(i: number, j: number, amount: number): void {
    const sum = this.at(i, j) + amount;
    this.covariance[i * this.size + j] = this.covariance[j * this.size + i] = sum;
  }

  at(i: number, j: number): number {
    return this.covariance[i * this.size + j] as number;
  }
}

function dot(row: Float64Array, values: Float64Array, from: number): number {
  let sum = 0;
  for (let i = 0; i < row.length; i++) sum += (row[i] as number) * (values[from + i] as number);
  return sum;
}
