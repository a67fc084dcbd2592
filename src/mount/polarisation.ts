import { clamp } from '../core/angles.js';
import type { MountConfig } from './config.js';

/** A smaller turn gains less than 0.001 dB. */
const STEP_DEG = 0.5;

/** The feed's angle for a skew: the present one, unless a turn is worth making. */
export function feedAngleDeg(
  { minDeg, maxDeg, offsetDeg }: NonNullable<MountConfig['polarisation']>,
  skewDeg: number,
  presentDeg: number | undefined,
): number {
  // A linear feed is the same half a turn on, so it takes the nearest angle that it can reach.
  const wantedDeg = skewDeg - offsetDeg;
  const nearDeg = presentDeg ?? (minDeg + maxDeg) / 2;
  const nearestDeg = wantedDeg + 180 * Math.round((nearDeg - wantedDeg) / 180);
  const otherDeg = nearestDeg + (nearestDeg < minDeg ? 180 : -180);
  const excess = (deg: number): number => Math.abs(deg - clamp(deg, minDeg, maxDeg));
  const turnsOver = excess(otherDeg) + 4 * STEP_DEG < excess(nearestDeg);
  const angleDeg = clamp(turnsOver ? otherDeg : nearestDeg, minDeg, maxDeg);
  return presentDeg !== undefined && Math.abs(angleDeg - presentDeg) < STEP_DEG
    ? presentDeg
    : angleDeg;
}
