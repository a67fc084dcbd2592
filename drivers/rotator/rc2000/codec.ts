import { BoresightError } from '../../../src/core/errors.js';
import { ascii, garbled } from '../common.js';

const STX = '\x02';
const ETX = '\x03';
const ACK = '\x06';
const NAK = '\x15';
const STATUS_BYTES = 38;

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

const checkOf = (text: string): string =>
  String.fromCharCode(ascii(text).reduce((check, byte) => check ^ byte, 0));

function frame(address: number, command: string): Buffer {
  const text = STX + String.fromCharCode(address) + command + ETX;
  return ascii(text + checkOf(text));
}

const digits = (count: number): string => String(count).padStart(5, '0');

export const encodeAsk = (address: number): Buffer => frame(address, '1');
export const encodeStop = (address: number): Buffer => frame(address, '3XS0000');
export const encodeMove = (address: number, azCount: number, elCount: number): Buffer =>
  frame(address, `2 ${digits(azCount)}${digits(elCount)}`);

function axisStatus(field: string, motion: number): AxisStatus {
  const text = field.trim();
  if (/^(CW|CCW|UP|DOWN)$/.test(text)) return { count: null, fault: `at the ${text} limit` };
  if (!/^\d+$/.test(text) || Number(text) > HIGHEST_COUNT) throw garbled();
  return { count: Number(text), fault: MOTION_FAULTS[motion & 0xf] ?? '' };
}

/** The status frame that answers `request`. Echoes, noise and other units' frames are skipped. */
export function parseStatus(received: Buffer, request: Buffer): Status | undefined {
  const text = received.toString('latin1');
  const heading = request.toString('latin1', 1, 3);
  for (let at = text.indexOf(heading, 1); at > 0; at = text.indexOf(heading, at + 1)) {
    const end = text.indexOf(ETX, at);
    const reply = text.slice(at - 1, end + 1);
    if (end < 0 || text[end + 1] !== checkOf(reply)) continue;
    if (reply[0] === NAK) {
      throw new BoresightError('rejected', 'the controller refused; check its own limits');
    }
    if (reply[0] !== ACK) continue;
    if (reply.slice(3, -1) === 'F') {
      throw new BoresightError('rejected', 'remote control is off; enable it on the front panel');
    }
    if (reply.length + 1 !== STATUS_BYTES) throw garbled();
    return {
      az: axisStatus(reply.slice(14, 19), reply.charCodeAt(27)),
      el: axisStatus(reply.slice(19, 24), reply.charCodeAt(28)),
      alarmCode: (reply.charCodeAt(30) & 0xf) | ((reply.charCodeAt(31) & 0xf) << 4),
    };
  }
  return undefined;
}
