import { fromDb, toDb, wavelengthM } from './units.js';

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
