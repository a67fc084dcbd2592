import { pointingLossDb } from '../../../link/antenna.js';

/** Long enough to smooth scintillation, short enough to follow 0.5 dB/s of rain. */
const SMOOTHING_MS = 1200;
/** Rain does not take this much away within the smoothing time; a failing receiver does. */
const SUDDEN_DB = 5;
const RECOVERED_WITHIN_DB = 2;
const FASTEST_RAIN_DB_S = 0.6;
const QUICK_MS = 300;
/** A loss that outruns rain by this much is the wind on the dish, which no encoder sees. */
const GUST_DB = 1.5;
/** Nothing is added for this long after a gust. A push that lasts longer is tracked out by then. */
const GUST_HOLD_MS = 30_000;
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
  private believedDb: number | null = null;
  private quickDb = 0;
  private smoothedDb = 0;
  /** The smoothed loss, but rising no faster than rain can. */
  private rainDb = 0;
  private calmDb = 0;
  private gustAtMs = -Infinity;
  private sampledAtMs = -Infinity;
  private usedAtMs = -Infinity;
  private lastLevelDbm = NaN;
  private changedAtMs = 0;
  private dropped = false;

  /** `null` when there is no estimate to be trusted. */
  fadeDb(nowMs: number): number | null {
    return nowMs - this.usedAtMs > KEPT_MS ? null : this.believedDb;
  }

  /** `offsetHpbw` is how far the beam is known to be from the target, whether on purpose or not. */
  add(levelDbm: number, clearSkyDbm: number, offsetHpbw: number, nowMs: number): void {
    if (levelDbm !== this.lastLevelDbm) this.changedAtMs = nowMs;
    this.lastLevelDbm = levelDbm;
    if (offsetHpbw > MOST_OFFSET_HPBW || nowMs - this.changedAtMs > FROZEN_MS) return;
    const fadeDb = clearSkyDbm - levelDbm - pointingLossDb(offsetHpbw, 1);
    const sinceMs = nowMs - this.sampledAtMs;
    this.sampledAtMs = nowMs;
    // After a gap the weather may really have changed, unless the gap began with a sudden drop.
    if (this.believedDb === null || (sinceMs > KEPT_MS && !this.dropped))
      return this.begin(fadeDb, nowMs);
    this.quickDb += (fadeDb - this.quickDb) * (1 - Math.exp(-sinceMs / QUICK_MS));
    this.dropped = fadeDb - this.smoothedDb > (this.dropped ? RECOVERED_WITHIN_DB : SUDDEN_DB);
    if (this.dropped) return;
    const riseDb = (FASTEST_RAIN_DB_S * Math.min(sinceMs, SMOOTHING_MS)) / 1000;
    const towardDb = (fadeDb - this.smoothedDb) * (1 - Math.exp(-sinceMs / SMOOTHING_MS));
    this.smoothedDb += towardDb;
    this.rainDb = Math.min(this.smoothedDb, this.rainDb + riseDb);
    this.usedAtMs = nowMs;
    // It rises slowly, so it still knows the fade from before a gust began.
    this.calmDb = Math.min(this.believedDb, this.calmDb + riseDb / 3);
    if (this.quickDb - this.rainDb > GUST_DB) {
      if (nowMs - this.gustAtMs > GUST_HOLD_MS)
        this.believedDb = Math.max(this.calmDb, this.believedDb - GUST_DB);
      this.gustAtMs = nowMs;
    }
    const mostDb =
      nowMs - this.gustAtMs > GUST_HOLD_MS ? this.believedDb + riseDb : this.believedDb;
    this.believedDb = Math.min(this.smoothedDb, mostDb);
  }

  forget(): void {
    this.believedDb = null;
    this.usedAtMs = -Infinity;
    this.dropped = false;
  }

  private begin(fadeDb: number, nowMs: number): void {
    this.quickDb = this.smoothedDb = this.rainDb = fadeDb;
    // Even a deep fade is made up for gradually, so that a gust is recognised before power is added.
    this.believedDb = this.calmDb = Math.min(fadeDb, 0);
    this.usedAtMs = nowMs;
  }
}
