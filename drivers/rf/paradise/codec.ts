import { byteSum, flagged } from '../common.js';

export const SETTINGS = 0;
export const CONDITIONS = 3;
export const MUTE_SETTING = 4;
export const ATTENUATION_SETTING = 5;
export const TRANSMIT = 255;
export const MUTED = 0;
/** Temperature, flags, attenuation, power and current: two bytes each. */
export const FIRST_CONDITION = 2;
export const CONDITION_BYTES = 10;
export const FRAME_OVERHEAD_BYTES = 11;
const BROADCAST = 0xff;

const [SET, GET] = [0, 1];
const REPLY = 2;
const HEAD = Buffer.from([0xaa, 0x55]);
const DATA_AT = 10;

export const REFUSALS: readonly string[] = [
  '',
  'too much data',
  'it has no such data',
  'the value is not valid',
  'the data is read-only',
  'the request arrived with a bad checksum',
];

export interface Request {
  readonly destination: number;
  readonly source: number;
  readonly id: number;
  readonly tag: number;
  readonly address: number;
  /** The bytes to set, or how many to get. */
  readonly data: readonly number[] | number;
}

export interface Reply {
  /** 0, or an index into {@link REFUSALS}. */
  readonly error: number;
  readonly data: Buffer;
}

export function encode({ destination, source, id, tag, address, data }: Request): Buffer {
  const body =
    typeof data === 'number'
      ? [destination, source, 0, id, GET, tag, address, data]
      : [destination, source, 0, id, SET, tag, address, data.length, ...data];
  return Buffer.from([...HEAD, ...body, byteSum(body)]);
}

export function decode(received: Buffer, request: Request): Reply | undefined {
  const isGet = typeof request.data === 'number';
  for (let at = received.indexOf(HEAD); at >= 0; at = received.indexOf(HEAD, at + 1)) {
    const [to, from, , id, command, tag, error = 0, length = 0] = received.subarray(at + 2);
    if (to !== request.source || id !== request.id || tag !== request.tag) continue;
    if (from !== request.destination && request.destination !== BROADCAST) continue;
    if (command !== REPLY + (isGet ? GET : SET)) continue;
    if (error === 0 && isGet && length !== request.data) continue;
    // Whether a refusal carries the data that its length announces is not documented.
    for (const size of error === 0 ? [length] : [length, 0]) {
      const end = at + DATA_AT + size;
      if (received[end] !== byteSum(received.subarray(at + 2, end))) continue;
      return { error, data: received.subarray(at + DATA_AT, end) };
    }
  }
  return undefined;
}

const SUMMARY = 1 << 0;
const EXTERNAL_MUTE = 1 << 4;
const FAULTS = {
  1: 'high temperature',
  2: 'low current',
  3: 'low voltage',
  6: 'forward power',
  8: 'BUC',
  9: 'spare input',
  10: 'auxiliary input',
};

export interface Conditions {
  readonly temperatureC: number;
  readonly fault: string;
  readonly hardwareMuted: boolean;
  readonly forwardPowerDbm: number;
  readonly currentA: number;
}

export function decodeConditions(data: Buffer): Conditions {
  const flags = data.readUInt16LE(2);
  return {
    temperatureC: data.readInt16LE(0),
    fault: flags & SUMMARY ? flagged(flags, FAULTS).join(', ') || 'summary fault' : '',
    hardwareMuted: (flags & EXTERNAL_MUTE) !== 0,
    forwardPowerDbm: data.readInt16LE(6) / 10,
    currentA: data.readUInt16LE(8) / 10,
  };
}
