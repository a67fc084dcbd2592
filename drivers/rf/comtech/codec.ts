import { parseDecimal } from '../../../src/core/text.js';

export interface Target {
  readonly address: number;
  /** Such as `A1`, on a chassis with several modules. */
  readonly subUnit?: string | undefined;
}

export interface Reply {
  /** `=` is success; the others are refusals. */
  readonly qualifier: string;
  readonly value: string;
}

export const BUSY = '#';

export const REFUSALS: Readonly<Record<string, string>> = {
  '?': 'the value is not valid',
  '!': 'it does not know this command',
  '*': 'not allowed in its present mode, as on the offline unit of a pair',
  [BUSY]: 'its hardware is busy',
};

/** A setting if `value` is given, and otherwise a query. */
export function encode({ address, subUnit = '' }: Target, code: string, value?: string): Buffer {
  const to = String(address).padStart(4, '0') + subUnit;
  return Buffer.from(`<${to}/${code}${value === undefined ? '?' : `=${value}`}\r`, 'latin1');
}

const REPLY = />(\d{1,4})([A-Z]\d)?\/(\w{3})([=?!*#])((?:[^\n>]|>(?!\d+\w*\/))*)\n/gi;

/** The reply to that request, among noise, echoes and replies to others. */
export function decode(
  received: Buffer,
  target: Target,
  code: string,
  value?: string,
): Reply | undefined {
  for (const match of received.toString('latin1').matchAll(REPLY)) {
    const [, address, subUnit, replyCode = '', qualifier = '', rest = ''] = match;
    // On RS-232 the address is 0, and the unit may answer with its own.
    if (target.address !== 0 && Number(address) !== target.address) continue;
    if (subUnit && subUnit.toUpperCase() !== target.subUnit) continue;
    if (replyCode.toUpperCase() !== code) continue;
    const text = rest.trim();
    const fits = value === undefined ? text !== '' : text === '' || text === value;
    if (fits || qualifier !== '=') return { qualifier, value: text };
  }
  return undefined;
}

/** As in `05.25`. */
export const fixed = (value: number, width: number, decimals: number): string =>
  value.toFixed(decimals).padStart(width, '0');

export interface Measurements {
  readonly forwardPowerDbm: number | null;
  readonly temperatureC: number | null;
}

const CMS_FIELDS = 20;

/** From `CMS` or `RMS`. An absent field (`XXXXX`) and one under range (`<24.0`) are `null`. */
export function decodeMeasurements(text: string): Measurements {
  const fields = text.split(';');
  const field = (name: string, position: number): number | null => {
    const named = new RegExp(`${name}=([^\\r;]*)`, 'i').exec(text)?.[1];
    return parseDecimal(named ?? (fields.length >= CMS_FIELDS ? (fields[position - 1] ?? '') : ''));
  };
  return { forwardPowerDbm: field('FWPWR', 16), temperatureC: field('ATEMP', 19) };
}

const CAS_FAULTS = [
  ...Array<string>(12).fill('power supply'),
  'fan',
  'fan',
  'heat sink temperature',
  'over-temperature shutdown',
  'internal bus',
  'forward power',
  'flash memory',
  'FPGA',
  'BUC unlocked',
  'reference unlocked',
  'LNB current',
  'redundancy switch',
  'redundancy link',
];
const CAS_REFERENCE = 21;

export interface Alarms {
  readonly faults: readonly string[];
  readonly referenceLocked: boolean | null;
}

/** From `CAS` in the LPOD's layout, where 0 is a fault, 1 is good and 2 an alarm. */
export function decodeAlarms(text: string): Alarms {
  const digits = text.split(';').map((digit) => digit.trim());
  if (digits.length <= CAS_REFERENCE) return { faults: [], referenceLocked: null };
  const reference = digits[CAS_REFERENCE] ?? '';
  return {
    faults: [...new Set(CAS_FAULTS.filter((_, index) => digits[index] === '0'))],
    referenceLocked: /^[012]$/.test(reference) ? reference === '1' : null,
  };
}
