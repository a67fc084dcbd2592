import { type Cancel, type Clock, every } from '../../src/core/clock.js';
import type { PlantAntenna } from './antenna.js';
import type { Metrics } from './score.js';

/** It divides no controller's period, so the looks fall in every part of a tick. */
const STEP_MS = 9;

export interface AirRules {
  readonly offAimDeg: number;
  readonly radiates: () => boolean;
  readonly isScored: () => boolean;
}

/** Watches a beam that moves too fast for one look a second, and the carrier in it. */
export class AirScore {
  readonly stop: Cancel;
  private looks = 0;
  private looksOnAir = 0;
  private squaresDeg2 = 0;
  private peakDeg = 0;
  private offAimSinceMs: number | null = null;
  private longestOffAimMs = 0;

  constructor(
    private readonly clock: Clock,
    private readonly antenna: PlantAntenna,
    private readonly rules: AirRules,
  ) {
    this.stop = every(clock, STEP_MS, () => this.look());
  }

  metrics(): Metrics {
    const { looks } = this;
    const ifScored = (value: number): number | null => (looks > 0 ? value : null);
    return {
      fineRmsErrorDeg: ifScored(Math.sqrt(this.squaresDeg2 / looks)),
      finePeakErrorDeg: ifScored(this.peakDeg),
      onAirFraction: ifScored(this.looksOnAir / looks),
      longestOffAimS: this.longestOffAimMs / 1000,
    };
  }

  private look(): void {
    const { offAimDeg, radiates, isScored } = this.rules;
    const errorDeg = this.antenna.errorDeg();
    if (errorDeg === null) return;
    const isOnAir = radiates();
    this.timeOffAim(isOnAir && errorDeg > offAimDeg);
    if (!isScored()) return;
    this.looks++;
    this.looksOnAir += Number(isOnAir);
    this.squaresDeg2 += errorDeg * errorDeg;
    this.peakDeg = Math.max(this.peakDeg, errorDeg);
  }

  /** It counts from the last good look to the next one, so it never says less than the truth. */
  private timeOffAim(isOffAim: boolean): void {
    const nowMs = this.clock.monotonicMs();
    this.offAimSinceMs = isOffAim ? (this.offAimSinceMs ?? nowMs - STEP_MS) : null;
    if (this.offAimSinceMs === null) return;
    this.longestOffAimMs = Math.max(this.longestOffAimMs, nowMs + STEP_MS - this.offAimSinceMs);
  }
}
