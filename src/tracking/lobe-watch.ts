import { clamp } from '../core/angles.js';

/** Rain takes the level down more slowly than this. */
const FASTEST_FADE_DB_S = 1;
/** The loss at 0.7 beamwidths off the peak. Probing and scintillation cost far less. */
const SUDDEN_DB = 6;
const RECOVERED_DB = 3;

/** Notices a fall of the level that no weather explains, as when the dish is knocked off its target. */
export class LobeWatch {
  private expectedDbm = -Infinity;
  private atMs = 0;

  /** The beam has just been found on the peak, so the level is as it should be. */
  anchor(levelDbm: number): void {
    this.expectedDbm = levelDbm;
  }

  isWeak(levelDbm: number, wasWeak: boolean, nowMs: number): boolean {
    const stepDb = wasWeak ? 0 : (FASTEST_FADE_DB_S * Math.min(nowMs - this.atMs, 1000)) / 1000;
    // It rises as slowly, so that a burst of interference does not make the usual level look weak.
    this.expectedDbm += clamp(levelDbm - this.expectedDbm, -stepDb, stepDb);
    this.atMs = nowMs;
    return this.expectedDbm - levelDbm > (wasWeak ? RECOVERED_DB : SUDDEN_DB);
  }
}
