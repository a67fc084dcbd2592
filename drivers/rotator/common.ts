import { z } from 'zod';
import { BoresightError } from '../../src/core/errors.js';
import type { PointSpec } from '../../src/core/values.js';
import type { RotatorCapabilities, SetPoint } from '../../src/equipment/rotator.js';

export type Position = { azDeg: number; elDeg?: number };

/** Set-points and stops share this key, so that the newest takes the place of one that waits. */
export const MOTION = 'motion';

export const azimuthOnlyOption = z
  .boolean()
  .default(false)
  .describe('The rotator has no elevation axis');

export const reportsBearingOption = z
  .boolean()
  .default(false)
  .describe('Azimuth reads 0 to 359 wherever the travel lies, as on K3NG or with a south stop');

export const DRIVE_FAULT_POINT: PointSpec = { label: 'Drive fault', type: 'text' };

export function positionPoints(hasElevation: boolean): Record<string, PointSpec> {
  return {
    azDeg: { label: 'Azimuth axis', type: 'number', unit: '°' },
    ...(hasElevation && { elDeg: { label: 'Elevation axis', type: 'number', unit: '°' } }),
  };
}

const inside = (deg: number, [min, max]: readonly [number, number], slackDeg = 0): boolean =>
  deg >= min - slackDeg && deg <= max + slackDeg;

/** The last guard before the wire: a field that overflows, or NaN, would point elsewhere. */
export function checkSetPoint({ azDeg, elDeg }: SetPoint, can: RotatorCapabilities): void {
  if (inside(azDeg, can.azRangeDeg) && (!can.hasElevation || inside(elDeg, can.elRangeDeg))) return;
  throw new BoresightError('out-of-range', `this rotator cannot be sent to ${azDeg}°, ${elDeg}°`);
}

/** A sensor may read a little past the travel that can be commanded. */
const OVERTRAVEL_DEG = 20;

export function checkPosition({ azDeg, elDeg = 0 }: Position, can: RotatorCapabilities): void {
  const possible =
    inside(azDeg, can.azRangeDeg, OVERTRAVEL_DEG) && inside(elDeg, can.elRangeDeg, OVERTRAVEL_DEG);
  if (!possible) throw new BoresightError('protocol', `impossible position ${azDeg}°, ${elDeg}°`);
}

export function garbled(): BoresightError {
  return new BoresightError('protocol', 'its answer was garbled or cut off');
}

/** A number that a pattern has already matched, with a decimal point or comma. */
export const decimal = (text: string): number => Number(text.replace(',', '.'));

export const ascii = (text: string): Buffer => Buffer.from(text, 'latin1');

export const CHECKED_WITH_ROTCTL = "our emulator, which Hamlib's rotctl also drives";

/** Both axes' faults as one `driveFault`. */
export const faultsOf = (az = '', el = ''): string =>
  [az && `azimuth: ${az}`, el && `elevation: ${el}`].filter(Boolean).join('; ');

/** Waits for every axis, so that one drive's failure keeps no stop from another. Then it throws. */
export async function onEveryAxis<T>(
  axes: readonly T[],
  act: (axis: T) => Promise<void>,
): Promise<void> {
  const acts = axes.map(act);
  await Promise.allSettled(acts);
  await Promise.all(acts);
}
