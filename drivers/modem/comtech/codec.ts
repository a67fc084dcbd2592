import { BoresightError } from '../../../src/core/errors.js';
import { quote } from '../../../src/core/text.js';

export interface ModemModel {
  /** The test mode that gives CW. On the other model, the same code loops the traffic back. */
  readonly cwCode: number;
  readonly rateWidth: number;
  /** What each of the first characters of `FLT` is about. */
  readonly faultSubjects: readonly string[];
}

export const MODELS = {
  'cdm-570': {
    cwCode: 5,
    rateWidth: 8,
    faultSubjects: ['unit', 'transmit', 'receive', 'outdoor unit'],
  },
  'cdm-625': {
    cwCode: 1,
    rateWidth: 9,
    faultSubjects: ['unit', 'transmit', 'receive', 'open network'],
  },
} as const satisfies Record<string, ModemModel>;

/** These differ from an amplifier's, where `#` means busy. A `+` is success, like `=`. */
const REFUSALS: Readonly<Record<string, string>> = {
  '?': 'the value is not valid',
  '!': 'it does not know this command',
  '*': 'not allowed in its present mode',
  '#': 'it is in local mode; choose remote control on its panel',
  '^': 'its serial control is locked out; choose serial remote control on its panel',
  '~': 'the far end is silent',
};

const REPLY = />(\d{1,4})\/([A-Z]{3})([=+?!*#^~])([^\r\n>]*)\r?\n/g;

/** The value in the reply to that request, which for a setting is empty. Throws for a refusal. */
export function decode(
  received: Buffer,
  address: number,
  code: string,
  isSetting: boolean,
): string | undefined {
  for (const [, from, replyCode, qualifier = '', value = ''] of received
    .toString('latin1')
    .matchAll(REPLY)) {
    // On RS-232 the address is 0, and the unit may answer with its own.
    if (replyCode !== code || (address !== 0 && Number(from) !== address)) continue;
    const refusal = REFUSALS[qualifier];
    if (refusal) throw new BoresightError('rejected', `the modem refused ${code}: ${refusal}`);
    if (isSetting === (value === '')) return value;
  }
  return undefined;
}

function garbled(code: string, text: string): never {
  throw new BoresightError('protocol', `it answered ${code}? with ${quote(text)}`);
}

export function digitOf(code: string, text: string): number {
  return /^\d{1,2}$/.test(text) ? Number(text) : garbled(code, text);
}

/** Frequencies, rates and levels all have decimals, so a number without them was cut short. */
export const decimalOf = (text: string): number | null =>
  /^\d+\.\d+$/.test(text) ? Number(text) : null;

/** `TPL` leaves out the minus sign, and is 99.9 under automatic power control. */
export function txLevelOf(text: string): number | null {
  const belowDb = decimalOf(text.replace(/^-/, ''));
  return belowDb === null || belowDb === 99.9 ? null : 0 - belowDb;
}

/** `==41` or `-45.5`. A level beyond the meter's range begins with `LT` or `GT`. */
export function rxLevelOf(text: string): number | null {
  const digits = /^(?:==|-)(\d{1,3}(?:\.\d)?)$/.exec(text)?.[1];
  return digits === undefined ? null : 0 - Number(digits);
}

/** 99.9 while unlocked. Above 16 dB the unit says only that, which is shown as 16. */
export function ebN0Of(text: string): number | null {
  if (text === '+016') return 16;
  return text === '99.9' ? null : decimalOf(text);
}

const RECEIVE_AT = 2;

/** `rxLocked` is `undefined` where another receive fault may hide a lost lock. */
export function faultsOf(
  text: string,
  model: ModemModel,
): { fault: string; rxLocked: boolean | undefined } {
  if (!/^[\dA-Za-z]{6,}$/.test(text)) garbled('FLT', text);
  const faults = model.faultSubjects.flatMap((subject, at) => {
    const isHealthy = text[at] === '0' || (at === RECEIVE_AT && text[at] === '1');
    return isHealthy ? [] : `${subject} fault ${text[at]}`;
  });
  const receive = text[RECEIVE_AT];
  return {
    fault: faults.join(', '),
    rxLocked: receive === '0' || (receive === '1' ? false : undefined),
  };
}
