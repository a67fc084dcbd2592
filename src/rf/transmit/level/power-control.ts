import type { PowerControlConfig } from '../config.js';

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
