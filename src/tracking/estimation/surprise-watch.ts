import { clamp } from '../../core/angles.js';

/** Innovations are watched through a running mean, whose own deviation is 0.38. */
const BIAS_WEIGHT = 0.25;
const SUSPICIOUS = 0.9;
const SURPRISING = 1.4;
/** An innovation of more deviations than this counts as this many, until it has been repeated. */
const OUTLIER = 3.5;

/** The log-likelihood of an innovation, in which one wild fix does not outweigh the rest. */
export function logLikelihood(innovation: number, sigma: number): number {
  return -Math.log(sigma) - Math.min(Math.abs(innovation) / sigma, OUTLIER) ** 2 / 2;
}

/** The variance to add to a measurement's own, so that an outlier moves the estimate little. */
export function outlierVariance(innovation: number, sigma: number): number {
  return Math.max(0, Math.abs(innovation) / sigma / OUTLIER - 1) * sigma ** 2;
}

/** Notices when the fixes stop fitting a model. */
export class SurpriseWatch {
  /** The last fixes lean to one side, or one was far out: another should settle it. */
  suspicious = false;
  private readonly bias: [number, number] = [0, 0];

  nextFix(): void {
    this.suspicious = false;
  }

  /** True if the model must be wrong. A fix that is `certain` is never taken for an outlier. */
  isSurprised(axis: 0 | 1, deviations: number, certain: boolean): boolean {
    const isFar = Math.abs(deviations) > OUTLIER;
    const counted = clamp(deviations, -OUTLIER, OUTLIER);
    const bias = (1 - BIAS_WEIGHT) * this.bias[axis] + BIAS_WEIGHT * counted;
    const surprised = Math.abs(bias) > SURPRISING || (certain && isFar);
    this.bias[axis] = surprised ? 0 : bias;
    this.suspicious ||= surprised || Math.abs(bias) > SUSPICIOUS || isFar;
    return surprised;
  }
}
