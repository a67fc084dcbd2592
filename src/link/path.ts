import { BoresightError } from '../core/errors.js';
import { fromDb, toDb, wavelengthM } from './units.js';

/** Nearer than a wavelength, the free-space formula would give a gain. */
export function checkFarField(rangeKm: number, frequencyMHz: number): void {
  if (rangeKm * 1000 >= wavelengthM(frequencyMHz)) return;
  const problem = `a range of ${rangeKm} km is under a wavelength at a frequency of ${frequencyMHz} MHz`;
  throw new BoresightError('out-of-range', `${problem}; check the units of both`);
}

export function freeSpaceLossDb(rangeKm: number, frequencyMHz: number): number {
  return 2 * toDb((4 * Math.PI * rangeKm * 1000) / wavelengthM(frequencyMHz));
}

/** Of hops in series, or of noise and interference together: their noise powers add. */
export function combinedCn0DbHz(...partsDbHz: number[]): number {
  return -toDb(partsDbHz.reduce((sum, partDbHz) => sum + fromDb(-partDbHz), 0));
}

export function ebN0Db(cn0DbHz: number, bitRateBps: number): number {
  return cn0DbHz - toDb(bitRateBps);
}
