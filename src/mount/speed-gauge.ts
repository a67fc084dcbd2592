import type { Travel } from './travel.js';
import type { Figure } from './wear.js';

/** An axis runs at its top speed while its set-point is further away than it goes in this time. */
const FAR_S = 0.6;
const SPIN_UP_MS = 500;
const LEAST_RUN_MS = 500;
const LEAST_STEPS = 8;
const RUNS = 10;

/** Times an axis over the middle of its long moves. */
export class SpeedGauge {
  private way = 0;
  private farFromMs = 0;
  private fromDeg = NaN;
  private fromMs = 0;
  private runs = 0;

  constructor(
    private readonly travel: Travel,
    private readonly figure: Figure,
  ) {}

  /** The configured speed, unless the axis has proved slower. */
  get speedDegS(): number {
    const { figure, travel } = this;
    return figure.isKnown ? Math.min(figure.value, travel.speedDegS) : travel.speedDegS;
  }

  read(deg: number, orderDeg: number, atMs: number, noiseDeg: number): void {
    const { resolutionDeg, speedDegS } = this.travel;
    const way = Math.abs(orderDeg - deg) > FAR_S * speedDegS ? Math.sign(orderDeg - deg) : 0;
    if (way !== this.way) this.farFromMs = atMs;
    this.way = way;
    if (way === 0 || atMs - this.farFromMs < SPIN_UP_MS) {
      this.fromDeg = NaN;
      return;
    }
    const runDeg = way * (deg - this.fromDeg);
    const runMs = atMs - this.fromMs;
    if (runMs < LEAST_RUN_MS || runDeg < LEAST_STEPS * (resolutionDeg + noiseDeg)) {
      if (!Number.isNaN(runDeg)) return;
    } else if (runDeg > 0) {
      this.time((1000 * runDeg) / runMs);
    }
    this.fromDeg = deg;
    this.fromMs = atMs;
  }

  private time(degS: number): void {
    const { figure } = this;
    // A run that was held up by a jam says nothing of the motor.
    if (degS < this.speedDegS / 5) return;
    if (!figure.isKnown) return figure.learn(degS, degS / LEAST_STEPS);
    this.runs = Math.min(this.runs + 1, RUNS);
    const share = 1 / (this.runs + 1);
    const missDegS = degS - figure.value;
    const variance = (1 - share) * figure.sigma ** 2 + (share * missDegS) ** 2;
    figure.learn(figure.value + share * missDegS, Math.sqrt(variance));
  }
}
