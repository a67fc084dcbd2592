import type { Travel } from './travel.js';

const NOISE_READINGS = 200;
const MOST_AVERAGED = 40;
/** With white noise, the mean product of two changes that turn back is this many variances. */
const TURNING_BACK = 1.22;
/** In beamwidths: less noise is not worth averaging, and a smaller change is no motion. */
const QUIET = 0.003;
const STILL = 0.002;
const MOST_FLICKER = 0.012;
const FLICKER_STEPS = 4.5;

/** Sees through the noise of one axis's readings: where the axis is, and whether it moves. */
export class AxisSensor {
  /** The reading, or for a noisy sensor the mean of those since the axis last moved. */
  deg = NaN;
  /** How many readings that mean holds. */
  count = 0;
  noiseDeg = 0;
  changedAtMs = 0;
  private anchorDeg = NaN;
  private lastDeg = NaN;
  private lastChangeDeg = 0;
  private noiseReadings = 3;

  constructor(
    private readonly travel: Travel,
    private readonly beamwidthDeg: number,
  ) {}

  /** A smaller change is no motion. The last digits of a fine encoder may flicker. */
  get stillDeg(): number {
    const { resolutionDeg } = this.travel;
    const flickerDeg = Math.min(FLICKER_STEPS * resolutionDeg, MOST_FLICKER * this.beamwidthDeg);
    return Math.max(resolutionDeg / 2, flickerDeg, STILL * this.beamwidthDeg);
  }

  get isNoisy(): boolean {
    return this.noiseDeg > QUIET * this.beamwidthDeg;
  }

  /** One standard deviation of `deg`. */
  get sigmaDeg(): number {
    return this.isNoisy ? this.noiseDeg / Math.sqrt(this.count) : 0;
  }

  restart(): void {
    this.anchorDeg = NaN;
    this.lastDeg = NaN;
  }

  /** `driven`: a recent set-point may still be moving the axis. */
  read(deg: number, atMs: number, driven: boolean): void {
    const { isNoisy, lastDeg } = this;
    const pairDeg = isNoisy ? (deg + lastDeg) / 2 : deg;
    const changed = !(Math.abs(pairDeg - this.anchorDeg) <= this.stillDeg + 2.5 * this.noiseDeg);
    if (changed) {
      this.anchorDeg = pairDeg;
      this.changedAtMs = atMs;
    }
    const averages = isNoisy && !changed && !driven;
    this.count = averages ? Math.min(this.count + 1, MOST_AVERAGED) : 1;
    this.deg = averages ? this.deg + (deg - this.deg) / this.count : deg;
    if (this.count > 2) this.anchorDeg = this.deg;
    const changeDeg = deg - lastDeg || 0;
    if (!driven) this.learnNoise(changeDeg * this.lastChangeDeg);
    this.lastChangeDeg = driven ? 0 : changeDeg;
    this.lastDeg = deg;
  }

  /** An axis seldom turns back from one reading to the next, and noise does so all the time. */
  private learnNoise(productDeg2: number): void {
    const { noiseDeg } = this;
    const mostDeg = 3 * this.travel.resolutionDeg + 4 * noiseDeg;
    const varianceDeg2 = Math.min(Math.max(0, -productDeg2), mostDeg ** 2) / TURNING_BACK;
    this.noiseReadings = Math.min(this.noiseReadings + 1, NOISE_READINGS);
    this.noiseDeg = Math.sqrt(noiseDeg ** 2 + (varianceDeg2 - noiseDeg ** 2) / this.noiseReadings);
  }
}
