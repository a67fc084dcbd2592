import { BoresightError } from '../../../src/core/errors.js';
import { decode, encode } from '../../rf/stellar/codec.js';
import { garbled } from '../common.js';

// The frame is the SA-bus one, which the Stellar amplifiers have too.

/** A status is 38 bytes with its frame. */
const STATUS_DATA_BYTES = 33;

export const HIGHEST_COUNT = 65_535;

const MOTION_FAULTS: Record<number, string> = {
  0x8: 'runaway',
  0x9: 'jammed',
  0xa: 'at a limit',
  0xc: 'overcurrent',
};

export interface AxisStatus {
  /** `null` at a limit, where the controller shows the limit's name in its place. */
  readonly count: number | null;
  readonly fault: string;
}

export interface Status {
  readonly az: AxisStatus;
  readonly el: AxisStatus;
  readonly alarmCode: number;
}

const digits = (count: number): string => String(count).padStart(5, '0');

export const encodeAsk = (address: number): Buffer => encode(address, '1');
export const encodeStop = (address: number): Buffer => encode(address, '3XS0000');
export const encodeMove = (address: number, azCount: number, elCount: number): Buffer =>
  encode(address, `2 ${digits(azCount)}${digits(elCount)}`);

function axisStatus(field: string, motion: number): AxisStatus {
  const text = field.trim();
  if (/^(CW|CCW|UP|DOWN)$/.test(text)) return { count: null, fault: `at the ${text} limit` };
  if (!/^\d+$/.test(text) || Number(text) > HIGHEST_COUNT) throw garbled();
  return { count: Number(text), fault: MOTION_FAULTS[motion & 0xf] ?? '' };
}

/** The status frame that answers `request`. Echoes, noise and other units' frames are skipped. */
export function parseStatus(received: Buffer, request: Buffer): Status | undefined {
  const reply = decode(received, request.readUInt8(1), request.toString('latin1', 2, 3));
  if (reply === undefined) return undefined;
  const { accepted, data } = reply;
  if (!accepted)
    throw new BoresightError('rejected', 'the controller refused; check its own limits');
  if (data === 'F') {
    throw new BoresightError('rejected', 'remote control is off; enable it on the front panel');
  }
  if (data.length !== STATUS_DATA_BYTES) throw garbled();
  return {
    az: axisStatus(data.slice(11, 16), data.charCodeAt(24)),
    el: axisStatus(data.slice(16, 21), data.charCodeAt(25)),
    alarmCode: (data.charCodeAt(27) & 0xf) | ((data.charCodeAt(28) & 0xf) << 4),
  };
}
