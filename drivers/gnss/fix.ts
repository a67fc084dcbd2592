import type { PointSpec } from '../../src/core/values.js';
import type { GnssReadings } from '../../src/equipment/gnss.js';

/** What one message says. A key that it does not speak of is left out. */
export interface Fix {
  readonly valid: boolean;
  readonly latitudeDeg?: number;
  readonly longitudeDeg?: number;
  readonly altitudeM?: number;
  readonly utcMs?: number;
}

export const GNSS_POINTS: Record<keyof GnssReadings, PointSpec> = {
  fix: { label: 'Fix', type: 'boolean' },
  latitudeDeg: { label: 'Latitude', type: 'number', unit: '°' },
  longitudeDeg: { label: 'Longitude', type: 'number', unit: '°' },
  altitudeM: { label: 'Height above the ellipsoid', type: 'number', unit: 'm' },
  clockErrorS: { label: 'System clock error', type: 'number', unit: 's' },
};

/** These receivers speak once a second. */
export const GNSS_OFFLINE_AFTER_MS = 5000;

const inRange = (value: number | undefined, min: number, max: number): number | null =>
  value !== undefined && value >= min && value <= max ? value : null;

export function readingsOf(fix: Fix, nowUtcMs: number): Partial<GnssReadings> {
  const latitudeDeg = inRange(fix.latitudeDeg, -90, 90);
  const longitudeDeg = inRange(fix.longitudeDeg, -180, 180);
  if (!fix.valid || latitudeDeg === null || longitudeDeg === null) {
    return {
      fix: false,
      latitudeDeg: null,
      longitudeDeg: null,
      altitudeM: null,
      clockErrorS: null,
    };
  }
  return {
    fix: true,
    latitudeDeg,
    longitudeDeg,
    ...(fix.altitudeM !== undefined && { altitudeM: inRange(fix.altitudeM, -500, 9000) }),
    ...(fix.utcMs !== undefined && { clockErrorS: Math.round(nowUtcMs - fix.utcMs) / 1000 }),
  };
}
