import { BoresightError } from '../core/errors.js';
import type { Polarisation } from '../equipment/polarisation.js';

/** A range of sky frequencies, and the local oscillator that mixes it to or from the IF. */
export interface Band {
  readonly fromMHz: number;
  readonly toMHz: number;
  readonly loMHz: number;
  /** The 22 kHz tone selects this band. */
  readonly tone?: boolean;
}

export const LNB_TYPES = {
  universal: [
    { fromMHz: 10700, toMHz: 11700, loMHz: 9750 },
    { fromMHz: 11700, toMHz: 12750, loMHz: 10600, tone: true },
  ],
  'ku-10000': [{ fromMHz: 10945, toMHz: 11450, loMHz: 10000 }],
  'ku-10700': [{ fromMHz: 11750, toMHz: 12750, loMHz: 10700 }],
  'ku-10750': [{ fromMHz: 11700, toMHz: 12200, loMHz: 10750 }],
  'ku-11250': [{ fromMHz: 12200, toMHz: 12700, loMHz: 11250 }],
  'ku-11300': [{ fromMHz: 12250, toMHz: 12750, loMHz: 11300 }],
  'c-5150': [{ fromMHz: 3700, toMHz: 4200, loMHz: 5150 }],
} as const satisfies Record<string, readonly Band[]>;

export type LnbType = keyof typeof LNB_TYPES;

export interface Conversion {
  readonly band: Band;
  readonly ifMHz: number;
  /** An oscillator above the signal mirrors the spectrum. */
  readonly inverted: boolean;
}

const LIGHT_KM_S = 299_792.458;

/** What is heard over what is sent, across a range that grows at this rate. */
export const dopplerRatio = (rangeRateKmS: number): number => 1 - rangeRateKmS / LIGHT_KM_S;

export const toHertz = (mHz: number): number => Math.round(mHz * 1e6) / 1e6;

/** Where two bands meet, the later one is taken. Throws for a frequency that none covers. */
export function convert(bands: readonly Band[], skyMHz: number): Conversion {
  const band = bands.findLast(({ fromMHz, toMHz }) => skyMHz >= fromMHz && skyMHz <= toMHz);
  if (band === undefined) {
    const ranges = bands.map(({ fromMHz, toMHz }) => `${fromMHz} to ${toMHz}`).join(' and ');
    throw new BoresightError('out-of-range', `${skyMHz} MHz is outside ${ranges} MHz`);
  }
  return { band, ifMHz: toHertz(Math.abs(skyMHz - band.loMHz)), inverted: inverts(band) };
}

export const inverts = (band: Band): boolean => band.loMHz > band.toMHz;

export function skyFrequencyMHz(band: Band, ifMHz: number): number {
  return toHertz(inverts(band) ? band.loMHz - ifMHz : band.loMHz + ifMHz);
}

export function supplyVolts(polarisation: Polarisation): 13 | 18 {
  return polarisation === 'horizontal' || polarisation === 'left' ? 18 : 13;
}
