import { pointingLossDb } from '../../link/antenna.js';

/** Long enough to smooth scintillation, short enough to follow 0.5 dB/s of rain. */
const SMOOTHING_MS = 1200;
/** Rain does not take this much away within the smoothing time; a failing receiver does. */
const SUDDEN_DB = 5;
const RECOVERED_WITHIN_DB = 2;
/** A live level always carries noise, if only in its last digit now and then. */
const FROZEN_MS = 60_000;
/** Further off the peak, the loss is too steep to correct for. */
const MOST_OFFSET_HPBW = 0.35;
/** An estimate is kept this long without a usable sample. */
const KEPT_MS = 15_000;

/** Rain attenuation grows about as frequency to this power between 4 and 30 GHz. */
export const fadeRatio = (uplinkMHz: number, beaconMHz: number): number =>
  (uplinkMHz / beaconMHz) ** 1.72;

/** How far the beacon is below its clear-sky level because of the weather, and nothing else. */
export class FadeEstimator {
  private smoothedDb: number | null = null;
  private usedAtMs = -Infinity;
  private lastLevelDbm = NaN;
  private changedAtMs = 0;
  private dropped = false;

  /** `null` when there is no estimate to be trusted. */
  fadeDb(nowMs: number): number | null {
    return nowMs - this.usedAtMs > KEPT_MS ? null : this.smoothedDb;
  }

  /** `offsetHpbw` is how far the beam is known to be from the target, whether on purpose or not. */
  add(levelDbm: number, clearSkyDbm: number, offsetHpbw: number, nowMs: number): void {
    if (levelDbm !== this.lastLevelDbm) this.changedAtMs = nowMs;
    this.lastLevelDbm = levelDbm;
    if (offsetHpbw > MOST_OFFSET_HPBW || nowMs - this.changedAtMs > FROZEN_MS) return;
    const fadeDb = clearSkyDbm - levelDbm - pointingLossDb(offsetHpbw, 1);
    const previousDb = this.smoothedDb ?? fadeDb;
    const sinceMs = nowMs - this.usedAtMs;
    // After a gap the weather may really have changed, unless the gap began with a sudden drop.
    if (this.dropped) this.dropped = fadeDb - previousDb > RECOVERED_WITHIN_DB;
    else this.dropped = sinceMs <= KEPT_MS && fadeDb - previousDb > SUDDEN_DB;
    if (this.dropped) return;
    this.smoothedDb = previousDb + (fadeDb - previousDb) * (1 - Math.exp(-sinceMs / SMOOTHING_MS));
    this.usedAtMs = nowMs;
  }

  forget(): void {
    this.smoothedDb = null;
    this.usedAtMs = -Infinity;
    this.dropped = false;
  }
}
