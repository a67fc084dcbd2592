import { clamp } from '../core/angles.js';
import type { AmplifierUnit } from './amplifier-unit.js';
import type { PowerControlConfig } from './chain-config.js';

/** Amplifiers refuse settings that come too close together. */
const WRITE_EVERY_MS = 500;
/** Longer than any driver takes between two power readings. */
const POWER_SPAN_MS = 2500;
const DEFAULT_STEP_DB = 0.1;

export const eirpDbw = (powerDbm: number, pathGainDb: number): number => powerDbm - 30 + pathGainDb;

/** The most output that back-off and the EIRP limit allow: `Infinity` for none, `null` if unknown. */
export function powerLimitDbm(
  config: PowerControlConfig,
  pathGainDb: number | null,
): number | null {
  const { saturatedPowerDbm = Infinity, minBackOffDb, maxEirpDbw = Infinity } = config;
  if (pathGainDb === null && maxEirpDbw < Infinity) return null;
  return Math.min(saturatedPowerDbm - minBackOffDb, maxEirpDbw + 30 - (pathGainDb ?? 0));
}

/** Sets the attenuator of the amplifier on line against the uplink's fade. */
export class PowerControl {
  /** More power is needed than the limits allow. */
  limited = false;
  /** What the output would be with no attenuation, by the amplifier's own meter. */
  private fullPowerDbm: number | null = null;
  private unit: AmplifierUnit | null = null;
  /** The range of the attenuation since the start of the span. */
  private leastDb = NaN;
  private mostDb = NaN;
  private spanStartMs = 0;
  private writeAtMs = 0;
  private writing = false;

  constructor(private readonly config: PowerControlConfig) {}

  /** A fade of `null` returns to the clear-sky setting. */
  update(
    unit: AmplifierUnit,
    clearSkyDb: number,
    fadeDb: number | null,
    limitDbm: number | null,
    nowMs: number,
  ): void {
    const { device } = unit;
    const presentDb = device.values.attenuationDb ?? null;
    this.measure(unit, presentDb, nowMs);
    const { min = 0, max = Infinity, step = DEFAULT_STEP_DB } = device.points.attenuationDb ?? {};
    const leastDb = Math.max(
      min,
      clearSkyDb - this.config.maxBoostDb,
      this.floorDb(limitDbm, clearSkyDb),
    );
    const idealDb = clearSkyDb - Math.max(0, fadeDb ?? 0);
    this.limited = idealDb < leastDb - step;
    if (presentDb === null || this.writing || nowMs < this.writeAtMs) return;
    const floorDb = Math.ceil(leastDb / step - 1e-6) * step;
    const wantedDb = Math.min(Math.max(idealDb, floorDb), max);
    if (presentDb >= Math.min(floorDb, max) - 1e-6 && Math.abs(wantedDb - presentDb) < 0.75 * step)
      return;
    this.writeAtMs = nowMs + WRITE_EVERY_MS;
    this.writing = true;
    // A setting that is lost is sent again, since the read-back still differs.
    const done = (): void => void (this.writing = false);
    const settingDb = clamp(Number((Math.round(wantedDb / step) * step).toFixed(3)), min, max);
    device.set('attenuationDb', settingDb).then(done, done);
  }

  /** Nothing is added to a power that has a limit but has not been measured yet. */
  private floorDb(limitDbm: number | null, clearSkyDb: number): number {
    if (limitDbm === Infinity) return -Infinity;
    return this.fullPowerDbm === null || limitDbm === null
      ? clearSkyDb
      : this.fullPowerDbm - limitDbm;
  }

  private measure(unit: AmplifierUnit, presentDb: number | null, nowMs: number): void {
    const { rfOn, forwardPowerDbm } = unit.device.values;
    if (unit !== this.unit || !rfOn || presentDb === null) {
      if (unit !== this.unit) this.fullPowerDbm = null;
      this.unit = unit;
      this.spanStartMs = nowMs;
      this.leastDb = this.mostDb = presentDb ?? NaN;
      return;
    }
    this.leastDb = Math.min(this.leastDb, presentDb);
    this.mostDb = Math.max(this.mostDb, presentDb);
    if (nowMs - this.spanStartMs < POWER_SPAN_MS) return;
    // The reading is from some time in the span, so it bounds the estimate rather than gives it.
    const readDbm = forwardPowerDbm ?? NaN;
    const fullDbm = clamp(
      this.fullPowerDbm ?? Infinity,
      readDbm + this.leastDb,
      readDbm + this.mostDb,
    );
    this.fullPowerDbm = Number.isNaN(readDbm + this.leastDb) ? null : fullDbm;
    this.spanStartMs = nowMs;
    this.leastDb = this.mostDb = presentDb;
  }
}
