import { clamp } from '../../core/angles.js';

const LEAST_WHITE_DB2 = 0.01 ** 2;
const LEAST_WALK_DB2_S = 0.01 ** 2;
const FADING_LAG_MS = 500;
/** The noise is averaged over about this many samples. */
const MEMORY = 1500;
/** Probing happens at about this angular frequency. */
const PROBE_RAD_S = 2.5;
const USUAL_DENSITY_DB = 0.1;

/** The noise on the level, as white noise on top of fading that wanders like a random walk. */
export class LevelNoise {
  private stepDb2 = 0;
  private lagDb2 = 0;
  private samples = 0;
  private sampleS = 0.1;
  /** The variance of one sample's own noise. */
  whiteDb2 = 0.05 ** 2;
  /** The variance that fading adds from one sample to the next. */
  walkDb2 = 0.005;

  get isKnown(): boolean {
    return this.samples > 0;
  }

  /** What probing has to stand out from, in dB √s. It is 0.1 for scintillation of 0.2 dB. */
  get densityDb(): number {
    const { sampleS } = this;
    return Math.sqrt(this.whiteDb2 * sampleS + this.walkDb2 / sampleS / PROBE_RAD_S ** 2);
  }

  /**
   * How far to scale probing, and the error that is put up with. Probing is itself a pointing
   * error, and the sum of the two is least when both grow as the square root of the noise.
   */
  get scale(): number {
    return clamp(Math.sqrt(this.densityDb / USUAL_DENSITY_DB), 0.8, 2.5);
  }

  /** Learns from successive levels, out of which the beam's motion has been taken. */
  learn(residualsDb: readonly number[], sampleMs: number, quantumDb: number): void {
    const lag = Math.max(2, Math.round(FADING_LAG_MS / sampleMs));
    if (residualsDb.length < 2 * lag + 1) return;
    const stepDb2 = meanSquareChange(residualsDb, 1);
    const lagDb2 = meanSquareChange(residualsDb, lag);
    // One wild stretch, such as the edge of an outage, must not pass for the weather.
    const cap = this.isKnown ? Math.min(1, (9 * this.lagDb2 + 0.01) / lagDb2) : 1;
    this.samples = Math.min(this.samples + residualsDb.length, MEMORY);
    const weight = Math.min(1, residualsDb.length / this.samples);
    this.stepDb2 += weight * (cap * stepDb2 - this.stepDb2);
    this.lagDb2 += weight * (cap * lagDb2 - this.lagDb2);
    this.sampleS = sampleMs / 1000;

    const walkDb2 = (this.lagDb2 - this.stepDb2) / (lag - 1);
    // Rounding errors last as long as the level does, so they count as fading too.
    const roundingDb2 = Math.min(quantumDb, 1) ** 2 / 12;
    this.whiteDb2 = Math.max((this.stepDb2 - Math.max(walkDb2, 0)) / 2, LEAST_WHITE_DB2);
    this.walkDb2 = Math.max(walkDb2, (LEAST_WALK_DB2_S + roundingDb2) * this.sampleS);
  }
}

function meanSquareChange(values: readonly number[], lag: number): number {
  let sum = 0;
  for (let i = lag; i < values.length; i++) {
    sum += ((values[i] as number) - (values[i - lag] as number)) ** 2;
  }
  return sum / (values.length - lag);
}
