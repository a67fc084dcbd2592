import { z } from 'zod';

const sumOf = (bytes: Buffer): number => bytes.reduce((sum, byte) => sum + byte, 0);

function crcModbus(bytes: Buffer): number {
  let crc = 0xffff;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0xa001 : crc >> 1;
  }
  return crc;
}

function crcCcitt(bytes: Buffer, first: number): number {
  let crc = first;
  for (const byte of bytes) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
  return crc;
}

const SUMS = {
  sum: (bytes: Buffer): number => sumOf(bytes) & 0xff,
  'negated-sum': (bytes: Buffer): number => -sumOf(bytes) & 0xff,
  xor: (bytes: Buffer): number => bytes.reduce((sum, byte) => sum ^ byte, 0),
  mod95: (bytes: Buffer): number => 32 + ((((sumOf(bytes) - 32 * bytes.length) % 95) + 95) % 95),
  'crc16-modbus': crcModbus,
  'crc16-ccitt': (bytes: Buffer): number => crcCcitt(bytes, 0xffff),
  'crc16-xmodem': (bytes: Buffer): number => crcCcitt(bytes, 0),
};

const skip = z.int().min(0).max(16).default(0);

export const checksumSchema = z.strictObject({
  type: z.enum(Object.keys(SUMS) as (keyof typeof SUMS)[]),
  radix: z.literal([10, 16]).default(16).describe('How it is written; mod95 is one character'),
  skipFirst: skip.describe('Characters at the start of the line that it does not cover'),
  skipLast: skip.describe('Characters just before it that it does not cover'),
});

/** The check characters of a line, which have a fixed width. */
export class Checksum {
  readonly width: number;

  constructor(private readonly keys: z.output<typeof checksumSchema>) {
    const most = keys.type.startsWith('crc16') ? 0xffff : 0xff;
    this.width = keys.type === 'mod95' ? 1 : most.toString(keys.radix).length;
  }

  /** `head` is all of the line that stands before the checksum. */
  of(head: string): string {
    const { type, radix, skipFirst, skipLast } = this.keys;
    const covered = head.slice(skipFirst, Math.max(0, head.length - skipLast));
    const sum = SUMS[type](Buffer.from(covered, 'latin1'));
    if (type === 'mod95') return String.fromCharCode(sum);
    return sum.toString(radix).toUpperCase().padStart(this.width, '0');
  }

  fits(head: string, given: string): boolean {
    return this.of(head) === (this.keys.type === 'mod95' ? given : given.toUpperCase());
  }
}
