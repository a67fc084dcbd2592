import { dot, type MotionModel } from './motion-model.js';

/** Of each derivative at the start: 10°/s for a sensor that is good to 0.05°. */
const UNKNOWN_VARIANCE = 4e4;

/** A Kalman filter for one angle. Variances count in units of the sensor's own, which is unknown. */
export class AngleFilter {
  readonly state: Float64Array;
  /** The mean square by which it has lately missed the readings. */
  score = 0;
  private readonly covariance: Float64Array;
  private readonly scratch: Float64Array;
  private readonly strength: number;

  /** It follows what is slower than `bandwidth`, in rad/s, and smooths what is faster. */
  constructor(
    private readonly model: MotionModel,
    bandwidth: number,
  ) {
    this.state = new Float64Array(model.size);
    this.covariance = new Float64Array(model.size ** 2);
    this.scratch = new Float64Array(model.size ** 2);
    this.strength = bandwidth ** (2 * model.size);
  }

  restart(deg: number): void {
    const { size } = this.model;
    this.state.fill(0);
    this.state[0] = deg;
    this.covariance.fill(0);
    for (let k = 0; k < size; k++) this.covariance[k * size + k] = k === 0 ? 1 : UNKNOWN_VARIANCE;
  }

  /** Goes on by the step that its model has been prepared for. */
  advance(periodS: number): void {
    const { state, covariance, scratch } = this;
    const { size, transition, wander } = this.model;
    for (let row = 0; row < size; row++) scratch[row] = dot(transition, row * size, state, 0, size);
    for (let row = 0; row < size; row++) state[row] = scratch[row] as number;
    for (let row = 0; row < size * size; row += size) {
      for (let column = 0; column < size; column++) {
        scratch[row + column] = dot(transition, row, covariance, column * size, size);
      }
    }
    for (let row = 0; row < size; row++) {
      for (let column = row; column < size; column++) {
        const added = this.strength * periodS * (wander[row * size + column] as number);
        const value = added + dot(scratch, row * size, transition, column * size, size);
        covariance[row * size + column] = value;
        covariance[column * size + row] = value;
      }
    }
  }

  /** Returns by how much the reading was missed. */
  correct(deg: number, variance: number): number {
    const { state, covariance, scratch } = this;
    const { size } = this.model;
    const missDeg = deg - (state[0] as number);
    const total = (covariance[0] as number) + variance;
    for (let k = 0; k < size; k++) scratch[k] = covariance[k] as number;
    for (let row = 0; row < size; row++) {
      const gain = (scratch[row] as number) / total;
      state[row] = (state[row] as number) + gain * missDeg;
      for (let k = 0, at = row * size; k < size; k++, at++) {
        covariance[at] = (covariance[at] as number) - gain * (scratch[k] as number);
      }
    }
    return missDeg;
  }
}
