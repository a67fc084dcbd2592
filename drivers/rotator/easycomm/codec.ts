import type { AxisAngles } from '../../../src/equipment/rotator.js';
import { ascii, decimal, garbled, type Position } from '../common.js';

/** SatNOGS firmware takes a bare `AZ` or `EL` for a move to 0, so both go on one line. */
export const ASK_BOTH = ascii('AZ EL \n');
export const ASK_AZIMUTH = ascii('AZ\n');
export const ASK_ELEVATION = ascii('EL\n');
export const ASK_ERROR = ascii('GE\n');
export const STOP = ascii('SA SE \n');

const tenths = (deg: number): string => (Math.round(deg * 10) / 10 + 0).toFixed(1);

/** Level I has fixed fields, so it needs the radio's too. */
export function encodeMove({ azDeg, elDeg }: AxisAngles, level: 1 | 2 | 3): Buffer {
  const radio = level === 1 ? ' UP000 XXX DN000 XXX' : '';
  return ascii(`AZ${tenths(azDeg)} EL${tenths(elDeg)}${radio}\n`);
}

const ANGLE = String.raw`([+-]?\d{1,3}(?:[.,]\d{1,8})?)`;
/** K3NG firmware leaves the word out, and always gives a sign and decimals. */
const BARE_ANGLE = String.raw`([+-]\d{1,3}\.\d{1,8})`;
const END = String.raw`[ \r\n]`;
const BOTH = new RegExp(`AZ${ANGLE}${END}*(?:AL\\S*${END}+)?EL${ANGLE}${END}`);
const BOTH_BARE = new RegExp(`(?:^|[\\r\\n])${BARE_ANGLE}${END}+${BARE_ANGLE}${END}`);
const SPOILT = /AZ[^ ].*EL.*[\r\n]/;

const hasDecimals = (text: string): boolean => text.includes('.') || text.includes(',');

/** The answer to {@link ASK_BOTH}. It counts only with both words, each of them finished. */
export function parsePosition(received: Buffer): Position | undefined {
  const text = received.toString('latin1');
  const match = BOTH.exec(text) ?? BOTH_BARE.exec(text);
  if (match === null) {
    if (SPOILT.test(text)) throw garbled();
    return undefined;
  }
  const az = match[1] as string;
  const el = match[2] as string;
  // A controller prints both angles in one format, so if only one has decimals the other was cut.
  if (hasDecimals(az) !== hasDecimals(el)) throw garbled();
  return { azDeg: decimal(az), elDeg: decimal(el) };
}

function axisParser(word: string): (received: Buffer) => number | undefined {
  const pattern = new RegExp(`(?:${word}([+-]?\\d{1,3}[.,]\\d{1,8})|^\\s*${BARE_ANGLE})${END}`);
  return (received) => {
    const match = pattern.exec(received.toString('latin1'));
    return match ? decimal(match[1] ?? (match[2] as string)) : undefined;
  };
}

export const parseAzimuth = axisParser('AZ');
export const parseElevation = axisParser('EL');

export function parseError(received: Buffer): number | undefined {
  const match = /GE ?(\d{1,3})[ \r\n]/.exec(received.toString('latin1'));
  return match ? Number(match[1]) : undefined;
}

export function parseAlarm(line: string): string | undefined {
  return /(?:^| )AL([!-~][ -~]*)$/.exec(line)?.[1];
}

export type ErrorCoding = 'bits' | 'satnogs';

const ERROR_BITS = ['sensor error', 'jammed', 'homing error'];
const SATNOGS_ERRORS: Record<number, string> = {
  1: '',
  2: 'sensor error',
  4: 'homing error',
  8: 'motor error',
  12: 'over-temperature',
  16: 'watchdog error',
};

/** The error register in words; `''` for none. */
export function describeError(code: number, coding: ErrorCoding): string {
  if (code === 0) return '';
  if (coding === 'satnogs') return SATNOGS_ERRORS[code] ?? `error ${code}`;
  return ERROR_BITS.filter((_, bit) => code & (1 << bit)).join(', ') || `error ${code}`;
}
