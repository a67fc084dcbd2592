import type { Cancel } from '../../src/core/clock.js';
import type { Random } from '../../src/core/random.js';
import { fromDb } from '../../src/link/units.js';
import { GaussMarkov } from './gauss-markov.js';
import { SteepScintillation } from './scintillation.js';

const SCINTILLATION_MS = 1000;
const WIND_MS = 2000;
const WIND_STEP_MS = 100;
/** The temperature at which rain radiates what it absorbs. */
const RAIN_K = 275;

export interface Fade {
  readonly fromMs: number;
  readonly durationMs: number;
  /** The time that it takes to set in, and again to lift. */
  readonly rampMs: number;
  readonly depthDb: number;
}

export interface Climate {
  readonly scintillationDb: number;
  readonly scintillationStepMs: number;
  readonly scintillationCornerHz?: number | undefined;
  readonly windDeg: number;
  /** In clear sky. Without it, rain adds no noise. */
  readonly systemNoiseK?: number | undefined;
  /** A recorded gain of the path, by the time since the start. */
  readonly recordedDb?: ((elapsedMs: number) => number) | undefined;
}

/** What the air does to one antenna and its path. Times are since the start. */
export class Weather {
  private readonly scintillation: GaussMarkov | SteepScintillation;
  private readonly windRight: GaussMarkov;
  private readonly windUp: GaussMarkov;
  private fades: Fade[] = [];
  private gustDeg = 0;

  constructor(
    random: Random,
    private readonly climate: Climate,
  ) {
    const { scintillationStepMs: stepMs, scintillationCornerHz: cornerHz } = climate;
    const path = random.fork('scintillation');
    this.scintillation = cornerHz
      ? new SteepScintillation(path, cornerHz, stepMs)
      : new GaussMarkov(path, SCINTILLATION_MS, stepMs);
    this.windRight = new GaussMarkov(random.fork('wind right'), WIND_MS, WIND_STEP_MS);
    this.windUp = new GaussMarkov(random.fork('wind up'), WIND_MS, WIND_STEP_MS);
  }

  addFade(fade: Fade): Cancel {
    this.fades = [...this.fades, fade];
    return () => (this.fades = this.fades.filter((other) => other !== fade));
  }

  /** Adds to the RMS deflection by wind, until cancelled. */
  addGust(rmsDeg: number): Cancel {
    this.gustDeg += rmsDeg;
    return () => (this.gustDeg -= rmsDeg);
  }

  rainDb(elapsedMs: number): number {
    let totalDb = 0 - (this.climate.recordedDb?.(elapsedMs) ?? 0);
    for (const { fromMs, durationMs, rampMs, depthDb } of this.fades) {
      const insideMs = Math.min(elapsedMs - fromMs, fromMs + durationMs - elapsedMs);
      if (insideMs < 0) continue;
      totalDb +=
        depthDb * (insideMs >= rampMs ? 1 : Math.sin((Math.PI * insideMs) / rampMs / 2) ** 2);
    }
    return totalDb;
  }

  /** The noise over that of a clear sky, as a ratio of powers. */
  noiseRise(elapsedMs: number): number {
    const { systemNoiseK } = this.climate;
    if (systemNoiseK === undefined) return 1;
    return 1 + (RAIN_K * (1 - fromDb(-Math.max(0, this.rainDb(elapsedMs))))) / systemNoiseK;
  }

  /** How many times as noisy as in clear sky a measured level is. */
  jitterRise(elapsedMs: number): number {
    if (this.climate.systemNoiseK === undefined) return 1;
    return Math.sqrt(this.noiseRise(elapsedMs) * fromDb(Math.max(0, this.rainDb(elapsedMs))));
  }

  /** Rain and scintillation together, as a gain. */
  pathDb(elapsedMs: number): number {
    const { scintillationDb } = this.climate;
    const twinkleDb = scintillationDb && scintillationDb * this.scintillation.at(elapsedMs);
    return twinkleDb - this.rainDb(elapsedMs);
  }

  deflectionRightDeg(elapsedMs: number): number {
    const rmsDeg = this.climate.windDeg + this.gustDeg;
    return rmsDeg && rmsDeg * this.windRight.at(elapsedMs);
  }

  deflectionUpDeg(elapsedMs: number): number {
    const rmsDeg = this.climate.windDeg + this.gustDeg;
    return rmsDeg && rmsDeg * this.windUp.at(elapsedMs);
  }
}
