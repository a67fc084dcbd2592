/** The sum of the products of `count` entries of two arrays, from these places on. */
export function dot(
  a: Float64Array,
  aAt: number,
  b: Float64Array,
  bAt: number,
  count: number,
): number {
  let sum = 0;
  for (let k = 0; k < count; k++) sum += (a[aAt + k] as number) * (b[bAt + k] as number);
  return sum;
}

/** A term of a series that is smaller than this ends it. */
const NEGLIGIBLE = 1e-10;
const FACTORIALS = [1, 1, 2, 6, 24];

/**
 * A way in which an angle may move. Its state is the angle and its first derivatives, in degrees and
 * seconds. The next derivative is a weighted sum of those, plus white noise.
 */
export class MotionModel {
  readonly size: number;
  readonly weights: Float64Array;
  /** Carries a state over one step. Both matrices are stored row after row. */
  readonly transition: Float64Array;
  /** The covariance that unit noise adds in that step. */
  readonly wander: Float64Array;
  private readonly term: Float64Array;

  /** `weightsFor` takes the frequency of the sea's swing, in rad/s. */
  constructor(private readonly weightsFor: (omega: number) => number[]) {
    this.weights = Float64Array.from(weightsFor(1));
    this.size = this.weights.length;
    this.transition = new Float64Array(this.size ** 2);
    this.wander = new Float64Array(this.size ** 2);
    this.term = new Float64Array(this.size);
  }

  prepare(omega: number, stepS: number): void {
    const { size, term, transition, wander } = this;
    this.weights.set(this.weightsFor(omega));
    // The first row is the series of the matrix exponential, and each next one its derivative.
    transition.fill(0);
    term.fill(0);
    term[0] = 1;
    for (let order = 1; dot(term, 0, term, 0, size) > NEGLIGIBLE ** 2; order++) {
      for (let k = 0; k < size; k++)
        transition[k] = (transition[k] as number) + (term[k] as number);
      this.differentiate(term, 0, 0, stepS / order);
    }
    for (let row = 1; row < size; row++) {
      this.differentiate(transition, (row - 1) * size, row * size, 1);
    }
    // The noise is integrated once for the last state, twice for the one before it, and so on.
    for (let k = 0, power = 1; k < size; k++, power *= stepS) {
      term[size - 1 - k] = power / (FACTORIALS[k] as number);
    }
    for (let row = 0; row < size; row++) {
      for (let column = 0; column < size; column++) {
        const product = (term[row] as number) * (term[column] as number);
        wander[row * size + column] = (product * stepS) / (2 * size - 1 - row - column);
      }
    }
  }

  /** Fills in the higher derivatives that follow from the state at the start of the list. */
  extend(derivatives: Float64Array): void {
    const { size, weights } = this;
    for (let order = size; order < derivatives.length; order++) {
      derivatives[order] = dot(weights, 0, derivatives, order - size, size);
    }
  }

  /** From the shares that a quantity has of each state, to those of its rate, times `scale`. */
  private differentiate(rows: Float64Array, from: number, to: number, scale: number): void {
    const last = rows[from + this.size - 1] as number;
    for (let k = this.size - 1; k >= 0; k--) {
      const shifted = k === 0 ? 0 : (rows[from + k - 1] as number);
      rows[to + k] = scale * (shifted + last * (this.weights[k] as number));
    }
  }
}

/** A steady turn, with a swing of one frequency on it. */
export const turnAndSwing = (): MotionModel => new MotionModel((omega) => [0, 0, -(omega ** 2), 0]);

/** A steady list, with two damped swings around it that together span a sea's spectrum. */
export const seaway = (): MotionModel =>
  new MotionModel((omega) => {
    const [slow, fast] = [0.9 * omega, 1.5 * omega];
    const [slowDamping, fastDamping] = [0.2 * slow, 0.35 * fast];
    return [
      0,
      -((slow * fast) ** 2),
      -(slowDamping * fast ** 2 + fastDamping * slow ** 2),
      -(slow ** 2 + fast ** 2 + slowDamping * fastDamping),
      -(slowDamping + fastDamping),
    ];
  });

/** A turn whose rate changes by sudden pushes, each of which is over in about half a second. */
export const manoeuvre = (): MotionModel => new MotionModel(() => [0, 0, -2]);
