import { BoresightError } from '../../../src/core/errors.js';
import type { TubeState } from '../../../src/equipment/rf.js';
import { flagged } from '../common.js';

const [STX, ETX, ACK, NAK] = [0x02, 0x03, 0x06, 0x15];

export interface Reply {
  readonly accepted: boolean;
  readonly data: string;
}

const xorOf = (bytes: Uint8Array): number => bytes.reduce((check, byte) => check ^ byte, 0);

/** `command` is its letter and any data, as in `D=120`. */
export function encode(address: number, command: string): Buffer {
  const frame = Buffer.from([STX, address, ...Buffer.from(command, 'latin1'), ETX, 0]);
  frame[frame.length - 1] = xorOf(frame);
  return frame;
}

export function decode(received: Buffer, address: number, command: string): Reply | undefined {
  for (let at = 0; at + 5 <= received.length; at++) {
    if (received[at] !== ACK && received[at] !== NAK) continue;
    if (received[at + 1] !== address || received[at + 2] !== command.charCodeAt(0)) continue;
    const end = received.indexOf(ETX, at + 3);
    if (end < 0 || received[end + 1] !== xorOf(received.subarray(at, end + 1))) continue;
    return { accepted: received[at] === ACK, data: received.toString('latin1', at + 3, end) };
  }
  return undefined;
}

/** The number in a reply such as `12.4mA`. The layout of most is not documented. */
export function leadingNumber(data: string): number | null {
  const digits = /^[=\s]*(\d+(\.\d+)?)/.exec(data)?.[1];
  return digits === undefined ? null : Number(digits);
}

export interface Status {
  readonly tubeState: TubeState;
  readonly rfEnabled: boolean;
  readonly remote: boolean;
  readonly toAntenna: boolean;
  readonly fault: string;
}

const STATES = ['off', 'warm-up', 'standby', 'transmit', 'fault'] as const;
const FAULTS = [
  ['power factor corrector', '', 'high-voltage overload', 'heater current'],
  ['peak helix current', 'mean helix current', 'reflected power', 'interlock'],
  ['upconverter', 'case temperature'],
  ['fan 1', 'fan 2', 'tube temperature', 'baseplate temperature'],
];

export function decodeStatus(data: string): Status {
  const bytes = [...data].map((character) => character.charCodeAt(0));
  const [state = 0, routing = 0, control = 0, ...faults] = bytes;
  const tubeState = STATES.findLast((_, bit) => (state >> bit) & 1);
  if (bytes.length < 7 || !tubeState) {
    throw new BoresightError('protocol', 'its status does not have the layout of a Stellar');
  }
  const causes = FAULTS.flatMap((names, index) => flagged(faults[index] ?? 0, names));
  return {
    tubeState,
    rfEnabled: (control & 2) !== 0,
    remote: (control & 1) !== 0,
    toAntenna: (routing & 8) !== 0,
    fault: tubeState === 'fault' ? causes.join(', ') || 'summary fault' : '',
  };
}
