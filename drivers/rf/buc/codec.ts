import { byteSum, flagged } from '../common.js';

export const FRAME_BYTES = 7;
export const STATUS = 1;
export const TRANSMIT = 2;
export const CARRIER = 4;

const UNUSED = 0xaa;
const SUMMARY_ALARM = 0x9;

/** The manuals differ: the last byte is the sum of the others, or makes the frame sum to zero. */
export type Checksum = 'sum' | 'zero-sum';

export interface Target {
  readonly address: number;
  readonly checksum: Checksum;
}

export interface Status {
  readonly transmitting: boolean;
  /** The request that this answers arrived damaged, and was not carried out. */
  readonly damaged: boolean;
  readonly forwardPowerDbm: number;
  readonly temperatureC: number;
  readonly referenceLocked: boolean;
  readonly fault: string;
}

const checkOf = (bytes: Iterable<number>, checksum: Checksum): number =>
  checksum === 'sum' ? byteSum(bytes) : -byteSum(bytes) & 0xff;

export function encode(
  { address, checksum }: Target,
  command: number,
  data: readonly number[],
): Buffer {
  const body = [address, command, ...data, UNUSED, UNUSED, UNUSED, UNUSED].slice(
    0,
    FRAME_BYTES - 1,
  );
  return Buffer.from([...body, checkOf(body, checksum)]);
}

export function decode(received: Buffer, { address, checksum }: Target): Status | undefined {
  for (let at = 0; at + FRAME_BYTES <= received.length; at++) {
    const body = received.subarray(at, at + FRAME_BYTES - 1);
    if (body[0] !== address << 4 || received[at + body.length] !== checkOf(body, checksum))
      continue;
    const flags = body.readUInt8(4);
    const faults = flagged(flags, ['temperature out of range', 'PLL unlocked']).join(', ');
    return {
      transmitting: (flags & 8) !== 0,
      damaged: (flags & 4) !== 0,
      forwardPowerDbm: body.readUInt16BE(1) / 100,
      temperatureC: body.readInt8(3),
      referenceLocked: (flags & 2) === 0,
      fault: faults || ((body.readUInt8(5) & 0xf) === SUMMARY_ALARM ? 'summary alarm' : ''),
    };
  }
  return undefined;
}
