// The model of one angle: a steady value, a steady turn and a swing at one frequency, all of which
// wander. Its state is the angle and its first three derivatives, in degrees and seconds.

export const STATES = 4;

/** Writes the matrix that carries a state `s` seconds on, for a swing of `omega` rad/s. */
export function transition(omega: number, s: number, into: Float64Array): void {
  const cos = Math.cos(omega * s);
  const first = Math.sin(omega * s) / omega;
  const second = (1 - cos) / omega ** 2;
  into[0] = 1;
  into[1] = s;
  into[2] = second;
  into[3] = (s - first) / omega ** 2;
  into[5] = 1;
  into[6] = first;
  into[7] = second;
  into[10] = cos;
  into[11] = first;
  into[14] = -first * omega ** 2;
  into[15] = cos;
}

const FACTORIALS = [6, 2, 1, 1];

/** Writes the covariance that unit white noise in the fourth derivative adds in `s` seconds. */
export function wander(s: number, into: Float64Array): void {
  let power = s;
  for (let sum = 6; sum >= 0; sum--) {
    for (let row = Math.max(0, sum - 3); row <= Math.min(3, sum); row++) {
      const divisor = (7 - sum) * FACTORIALS[row]! * FACTORIALS[sum - row]!;
      into[row * STATES + sum - row] = power / divisor;
    }
    power *= s;
  }
}

/** Of each state at the start, in units of the sensor's variance: 10°/s and more for 0.05°. */
const FIRST_VARIANCES = [1, 4e4, 1e4, 1e4];
const scratch = new Float64Array(STATES * STATES);

/** A Kalman filter on that model. Variances count in units of the sensor's own, which is unknown. */
export class SwingFilter {
  readonly state = new Float64Array(STATES);
  private readonly covariance = new Float64Array(STATES * STATES);

  /** It follows what is slower than `bandwidth`, in rad/s, and smooths what is faster. */
  constructor(readonly bandwidth: number) {}

  restart(deg: number): void {
    this.state.fill(0);
    this.state[0] = deg;
    this.covariance.fill(0);
    FIRST_VARIANCES.forEach((variance, at) => (this.covariance[at * (STATES + 1)] = variance));
  }

  /** `step` is upper triangular but for one entry, so each row is begun where it has figures. */
  advance(step: Float64Array, noise: Float64Array, periodS: number): void {
    const { state, covariance } = this;
    const strength = this.bandwidth ** 8 * periodS;
    scratch.set(state);
    for (let row = 0; row < STATES; row++) {
      let sum = 0;
      for (let k = Math.min(row, 2); k < STATES; k++) sum += step[row * STATES + k]! * scratch[k]!;
      state[row] = sum;
    }
    for (let row = 0; row < STATES; row++) {
      for (let column = 0; column < STATES; column++) {
        let sum = 0;
        for (let k = Math.min(row, 2); k < STATES; k++) {
          sum += step[row * STATES + k]! * covariance[k * STATES + column]!;
        }
        scratch[row * STATES + column] = sum;
      }
    }
    for (let row = 0; row < STATES; row++) {
      for (let column = row; column < STATES; column++) {
        let sum = strength * noise[row * STATES + column]!;
        for (let k = Math.min(column, 2); k < STATES; k++) {
          sum += scratch[row * STATES + k]! * step[column * STATES + k]!;
        }
        covariance[row * STATES + column] = sum;
        covariance[column * STATES + row] = sum;
      }
    }
  }

  /** Returns by how much the reading was missed. */
  correct(deg: number, variance: number): number {
    const { state, covariance } = this;
    const missDeg = deg - state[0]!;
    const total = covariance[0]! + variance;
    for (let k = 0; k < STATES; k++) scratch[k] = covariance[k]!;
    for (let row = 0; row < STATES; row++) {
      const gain = scratch[row]! / total;
      state[row]! += gain * missDeg;
      for (let k = 0; k < STATES; k++) covariance[row * STATES + k]! -= gain * scratch[k]!;
    }
    return missDeg;
  }
}
