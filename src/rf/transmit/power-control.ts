import { clamp } from '../../core/angles.js';
import type { AmplifierUnit } from './amplifier-unit.js';
import type { PowerControlConfig } from './config.js';

/** Amplifiers refuse settings that come too close together. */
const WRITE_EVERY_MS = 500;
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

/** The least attenuation within a limit. Nothing is added to a power that has not been measured. */
function limitedDb(
  fullPowerDbm: number | null,
  limitDbm: number | null,
  clearSkyDb: number,
): number {
  if (limitDbm === Infinity) return -Infinity;
  return fullPowerDbm === null || limitDbm === null ? clearSkyDb : fullPowerDbm - limitDbm;
}

/** Sets the attenuator of the amplifier on line against the uplink's fade. */
export class PowerControl {
  /** More power is needed than the limits allow. */
  limited = false;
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

    const { min = 0, max = Infinity, step = DEFAULT_STEP_DB } = device.points.attenuationDb ?? {};
    const leastDb = Math.max(
      min,
      clearSkyDb - this.config.maxBoostDb,
      limitedDb(unit.fullPowerDbm, limitDbm, clearSkyDb),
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
}
