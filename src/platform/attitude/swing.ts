import { clamp } from '../../core/angles.js';

/** In rad/s: swings of 30 s to 3 s, and one of 8 s. */
const SLOWEST = 0.2;
const FASTEST = 2;
const USUAL = 0.75;
const MEMORY_S = 10;
/** Keeps the ratio finite on a deck that lies still. */
const LEAST_SQUARE = 1e-6;

/** A mean that forgets twice over, so that a swing leaves no ripple in it. */
class SlowMean {
  value = 0;
  private first = 0;

  add(value: number, share: number): void {
    this.first += share * (value - this.first);
    this.value += share * (this.first - this.value);
  }
}

/** How fast and how hard the sea swings one angle. */
export class Swing {
  /** In rad/s. */
  omega = USUAL;
  private readonly meanRate = new SlowMean();
  private readonly rateSquared = new SlowMean();
  private readonly accelerationSquared = new SlowMean();

  get rmsAccelerationDegS2(): number {
    return Math.sqrt(this.accelerationSquared.value);
  }

  /** In a swing, acceleration is the frequency times the rate, RMS for RMS. */
  learn(rateDegS: number, accelerationDegS2: number, stepS: number): void {
    const share = Math.min(1, stepS / MEMORY_S);
    this.meanRate.add(rateDegS, share);
    this.rateSquared.add((rateDegS - this.meanRate.value) ** 2, share);
    this.accelerationSquared.add(accelerationDegS2 ** 2, share);
    const squared =
      (this.accelerationSquared.value + LEAST_SQUARE * USUAL ** 2) /
      (this.rateSquared.value + LEAST_SQUARE);
    const found = clamp(Math.sqrt(squared), SLOWEST, FASTEST);
    this.omega += Math.min(1, 3 * share) * (found - this.omega);
  }
}
