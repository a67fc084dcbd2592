import type { Travel } from './travel.js';
import type { Figure } from './wear.js';

/** An axis runs at its top speed while its set-point is further away than it goes in this time. */
const FAR_S = 0.6;
/** In beamwidths, and at most in degrees. Play or a dead band keeps a slow axis this far behind. */
const SLACK = 0.18;
const MOST_SLACK_DEG = 6;
/** A run is timed in two halves, each this long. */
const LEAST_HALF_MS = 400;
const LEAST_STEPS = 4;
/** Halves that differ by more than this share, and a step, are of an axis that is speeding up. */
const STEADY = 0.15;
const RUNS = 10;

/** Times an axis over the middle of its long moves. */
export class SpeedGauge {
  private way = 0;
  private fromDeg = NaN;
  private fromMs = 0;
  private halfDegS = NaN;
  private runs = 0;
  private readonly farDeg: number;

  constructor(
    private readonly travel: Travel,
    private readonly figure: Figure,
    beamwidthDeg: number,
  ) {
    const slackDeg = Math.min(SLACK * beamwidthDeg, MOST_SLACK_DEG);
    this.farDeg = Math.max(FAR_S * travel.speedDegS, slackDeg);
  }

  /** The configured speed, unless the axis has proved slower. */
  get speedDegS(): number {
    const { figure, travel } = this;
    return figure.isKnown ? Math.min(figure.value, travel.speedDegS) : travel.speedDegS;
  }

  read(deg: number, orderDeg: number, atMs: number, noiseDeg: number): void {
    const way = Math.abs(orderDeg - deg) > this.farDeg ? Math.sign(orderDeg - deg) : 0;
    const runDeg = way * (deg - this.fromDeg);
    const runMs = atMs - this.fromMs;
    const stepDeg = this.travel.resolutionDeg + noiseDeg;
    if (way === 0 || way !== this.way || runDeg < -2 * stepDeg) {
      this.halfDegS = NaN;
    } else if (runMs < LEAST_HALF_MS || runDeg < LEAST_STEPS * stepDeg) {
      return;
    } else {
      const degS = (1000 * runDeg) / runMs;
      const isSteady = Math.abs(degS / this.halfDegS - 1) < STEADY + stepDeg / runDeg;
      if (isSteady) this.time((degS + this.halfDegS) / 2);
      this.halfDegS = isSteady ? NaN : degS;
    }
    this.way = way;
    this.fromDeg = deg;
    this.fromMs = atMs;
  }

  private time(degS: number): void {
    const { figure } = this;
    // A run that was held up by a jam says nothing of the motor.
    if (degS < this.speedDegS / 5) return;
    if (!figure.isKnown) return figure.learn(degS, degS / (2 * LEAST_STEPS));
    this.runs = Math.min(this.runs + 1, RUNS);
    const share = 1 / (this.runs + 1);
    const missDegS = degS - figure.value;
    const variance = (1 - share) * figure.sigma ** 2 + (share * missDegS) ** 2;
    figure.learn(figure.value + share * missDegS, Math.sqrt(variance));
  }
}
