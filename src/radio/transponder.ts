import type { RadioMode } from '../equipment/radio.js';
import type { TransponderConfig } from './config.js';

/** Frequencies are as the satellite has them, and at the centre of a passband. */
export type Transponder = {
  readonly id: string;
  readonly name: string;
  readonly downlinkHz: number | null;
  readonly uplinkHz: number | null;
  /** 0 for a single channel. */
  readonly widthHz: number;
  readonly inverting: boolean;
  /** `null` leaves the radio's mode as it is. */
  readonly mode: RadioMode | null;
  readonly uplinkMode: RadioMode | null;
  readonly toneHz: number | null;
};

const MIRRORED: Partial<Record<RadioMode, RadioMode>> = {
  USB: 'LSB',
  LSB: 'USB',
  PKTUSB: 'PKTLSB',
  PKTLSB: 'PKTUSB',
};

function bandOf(
  given: TransponderConfig['downlinkMHz'],
): [centreHz: number | null, widthHz: number] {
  if (given === undefined) return [null, Infinity];
  const [lowMHz, highMHz] = typeof given === 'number' ? [given, given] : given;
  return [Math.round(5e5 * (lowMHz + highMHz)), Math.round(1e6 * (highMHz - lowMHz))];
}

export function transponderOf(id: string, name: string, config: TransponderConfig): Transponder {
  const [downlinkHz, downlinkWidthHz] = bandOf(config.downlinkMHz);
  const [uplinkHz, uplinkWidthHz] = bandOf(config.uplinkMHz);
  const { inverting = false, toneHz = null } = config;
  // Where the two passbands differ, the narrower keeps the uplink inside its own.
  const widthHz = Math.min(downlinkWidthHz, uplinkWidthHz);
  const mode = config.mode ?? (widthHz > 0 ? 'USB' : toneHz === null ? null : 'FM');
  const mirrored = inverting && mode !== null ? MIRRORED[mode] : undefined;
  const uplinkMode = uplinkHz === null ? null : (config.uplinkMode ?? mirrored ?? mode);
  return { id, name, downlinkHz, uplinkHz, widthHz, inverting, mode, uplinkMode, toneHz };
}
