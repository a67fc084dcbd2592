import type { AxisAngles } from '../../../src/equipment/rotator.js';
import { ascii, type Position } from '../common.js';

const START = 0x57;
const START_FINE = 0x58;
const END = 0x20;
const OFFSET_DEG = 360;
const PULSES_PER_DEG = [1, 2, 4, 10];

export const LONG_REPLY_BYTES = 12;

export interface Status extends Position {
  /** Pulses per degree, azimuth then elevation, as set in the controller's menu. */
  readonly pulses?: readonly [number, number];
}

function command(code: number, fields = ''): Buffer {
  const frame = Buffer.alloc(13);
  frame[0] = START;
  ascii(fields).copy(frame, 1);
  frame[11] = code;
  frame[12] = END;
  return frame;
}

export const STOP = command(0x0f);
export const ASK = command(0x1f);
export const ASK_FINE = command(0x6f);

const digits = (deg: number, perDeg: number, width: number): string =>
  String(Math.round((deg + OFFSET_DEG) * perDeg)).padStart(width, '0');

export const encodeAzimuthMove = (azDeg: number): Buffer =>
  command(0x2f, `${digits(azDeg, 1, 3)}0`);

/** The controller ignores the pulse counts that it is sent, so they must be the ones it reported. */
export function encodeMove(to: AxisAngles, [az, el]: readonly [number, number]): Buffer {
  const field = (deg: number, perDeg: number): string =>
    digits(deg, perDeg, 4) + String.fromCharCode(perDeg);
  return command(0x2f, field(to.azDeg, az) + field(to.elDeg, el));
}

export const encodeFineMove = ({ azDeg, elDeg }: AxisAngles): Buffer =>
  command(0x5f, digits(azDeg, 100, 5) + digits(elDeg, 100, 5));

/** Units send raw digits and the vendor's document shows ASCII; a mixture is noise. Else NaN. */
function angleAt(bytes: Buffer, at: number, width: number, perDeg: number, zero: number): number {
  let count = 0;
  for (const byte of bytes.subarray(at, at + width)) {
    count = byte >= zero && byte <= zero + 9 ? 10 * count + byte - zero : NaN;
  }
  return (count - OFFSET_DEG * perDeg) / perDeg;
}

const zeroAt = (bytes: Buffer, at: number): number => ((bytes[at + 1] ?? 0) >= 0x30 ? 0x30 : 0);

/** The first whole frame, past any log lines and noise. */
export function parseStatus(received: Buffer): Status | undefined {
  for (let at = 0; at + LONG_REPLY_BYTES <= received.length; at++) {
    if (received[at + LONG_REPLY_BYTES - 1] !== END) continue;
    const zero = zeroAt(received, at);
    if (received[at] === START_FINE) {
      const azDeg = angleAt(received, at + 1, 5, 100, zero);
      const elDeg = angleAt(received, at + 6, 5, 100, zero);
      if (!Number.isNaN(azDeg + elDeg)) return { azDeg, elDeg };
    } else if (received[at] === START) {
      const azDeg = angleAt(received, at + 1, 4, 10, zero);
      const elDeg = angleAt(received, at + 6, 4, 10, zero);
      const pulses = [received.readUInt8(at + 5), received.readUInt8(at + 10)] as const;
      const known = pulses.every((count) => PULSES_PER_DEG.includes(count));
      if (known && !Number.isNaN(azDeg + elDeg)) return { azDeg, elDeg, pulses };
    }
  }
  return undefined;
}

/** The five bytes of a Rot1Prog. */
export function parseAzimuthStatus(received: Buffer): Status | undefined {
  for (let at = 0; at + 5 <= received.length; at++) {
    if (received[at] !== START || received[at + 4] !== END) continue;
    const azDeg = angleAt(received, at + 1, 3, 1, zeroAt(received, at));
    if (!Number.isNaN(azDeg)) return { azDeg };
  }
  return undefined;
}
