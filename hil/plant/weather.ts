import type { Cancel } from '../../src/core/clock.js';
import type { Random } from '../../src/core/random.js';
import { GaussMarkov } from './gauss-markov.js';

const SCINTILLATION_MS = 1000;
const WIND_MS = 2000;
const WIND_STEP_MS = 100;

export interface Fade {
  readonly fromMs: number;
  readonly durationMs: number;
  /** The time that it takes to set in, and again to lift. */
  readonly rampMs: number;
  readonly depthDb: number;
}

/** What the air does to one antenna and its path. Times are since the start. */
export class Weather {
  private readonly scintillation: GaussMarkov;
  private readonly windRight: GaussMarkov;
  private readonly windUp: GaussMarkov;
  private fades: Fade[] = [];
  private gustDeg = 0;

  constructor(
    random: Random,
    private readonly scintillationDb: number,
    scintillationStepMs: number,
    private readonly windDeg: number,
  ) {
    const path = random.fork('scintillation');
    this.scintillation = new GaussMarkov(path, SCINTILLATION_MS, scintillationStepMs);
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
    let totalDb = 0;
    for (const { fromMs, durationMs, rampMs, depthDb } of this.fades) {
      const insideMs = Math.min(elapsedMs - fromMs, fromMs + durationMs - elapsedMs);
      if (insideMs < 0) continue;
      totalDb +=
        depthDb * (insideMs >= rampMs ? 1 : Math.sin((Math.PI * insideMs) / rampMs / 2) ** 2);
    }
    return totalDb;
  }

  /** Rain and scintillation together, as a gain. */
  pathDb(elapsedMs: number): number {
    const { scintillationDb } = this;
    const twinkleDb = scintillationDb && scintillationDb * this.scintillation.at(elapsedMs);
    return twinkleDb - this.rainDb(elapsedMs);
  }

  deflectionRightDeg(elapsedMs: number): number {
    const rmsDeg = this.windDeg + this.gustDeg;
    return rmsDeg && rmsDeg * this.windRight.at(elapsedMs);
  }

  deflectionUpDeg(elapsedMs: number): number {
    const rmsDeg = this.windDeg + this.gustDeg;
    return rmsDeg && rmsDeg * this.windUp.at(elapsedMs);
  }
}
