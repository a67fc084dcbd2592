import { cosDeg } from '../core/angles.js';
import { BoresightError } from '../core/errors.js';
import { toDb, wavelengthM } from './units.js';

export const DEFAULT_EFFICIENCY = 0.6;

/** The half-power beamwidth of a dish with a usual taper: 70 λ/D. */
export function beamwidthDeg(diameterM: number, frequencyMHz: number): number {
  return (70 * wavelengthM(frequencyMHz)) / diameterM;
}

/** The formulas for a dish fail below a wavelength across, which is mostly a slip of the unit. */
export function checkDish(diameterM: number, frequencyMHz: number): void {
  if (diameterM >= wavelengthM(frequencyMHz)) return;
  const problem = `a diameter of ${diameterM} m is under a wavelength at a frequency of ${frequencyMHz} MHz`;
  throw new BoresightError('out-of-range', `${problem}; check the units of both`);
}

export function gainDbi(
  diameterM: number,
  frequencyMHz: number,
  efficiency = DEFAULT_EFFICIENCY,
): number {
  return toDb(efficiency * ((Math.PI * diameterM) / wavelengthM(frequencyMHz)) ** 2);
}

/** Holds within the main lobe. */
export function pointingLossDb(errorDeg: number, halfPowerBeamwidthDeg: number): number {
  return 12 * (errorDeg / halfPowerBeamwidthDeg) ** 2;
}

/** Between two linear polarisations. */
export function polarisationLossDb(misalignmentDeg: number): number {
  return toDb(1 / cosDeg(misalignmentDeg) ** 2);
}

/** Ruze's formula for a reflector with random errors. */
export function surfaceLossDb(surfaceRmsMm: number, frequencyMHz: number): number {
  const phaseRad = (4 * Math.PI * surfaceRmsMm) / 1000 / wavelengthM(frequencyMHz);
  return toDb(Math.E) * phaseRad ** 2;
}
