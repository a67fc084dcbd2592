import { BoresightError } from '../../src/core/errors.js';

const CRC_TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0xa001 : crc >> 1;
  return crc;
});

function crcOf(bytes: Buffer, from: number, to: number): number {
  let crc = 0xffff;
  for (let at = from; at < to; at++) {
    crc = (crc >> 8) ^ (CRC_TABLE[(crc ^ (bytes[at] as number)) & 0xff] as number);
  }
  return crc;
}

/** Fills in the last two bytes of an RTU frame. */
export function seal(frame: Buffer): Buffer {
  frame.writeUInt16LE(crcOf(frame, 0, frame.length - 2), frame.length - 2);
  return frame;
}

export const EXCEPTION_FLAG = 0x80;
const EXCEPTION_BYTES = 5;
const WRITE_REPLY_BYTES = 8;
const MBAP_BYTES = 6;

export const isRead = (request: Buffer): boolean => (request[1] as number) <= 4;

/** The length of the RTU reply to an RTU request. */
export function replyBytes(request: Buffer): number {
  if (!isRead(request)) return WRITE_REPLY_BYTES;
  const count = request.readUInt16BE(4);
  return 5 + ((request[1] as number) <= 2 ? Math.ceil(count / 8) : 2 * count);
}

/** The length of the frame at `at` if it begins as an answer to `request` does, else 0. */
function answerBytes(request: Buffer, received: Buffer, at: number): number {
  if (received[at] !== request[0]) return 0;
  if (received[at + 1] === ((request[1] as number) | EXCEPTION_FLAG)) return EXCEPTION_BYTES;
  if (received[at + 1] !== request[1]) return 0;
  const length = replyBytes(request);
  if (isRead(request)) return received[at + 2] === length - 5 ? length : 0;
  // A write is answered by its own address and its value or count.
  for (let byte = 2; byte < 6; byte++) if (received[at + byte] !== request[byte]) return 0;
  return length;
}

/** How RTU frames travel on a line. Requests go in, and replies come out, in RTU form. */
export interface Framing {
  /** True if a reply says which request it answers. */
  readonly numbersReplies: boolean;
  wrap(request: Buffer): Buffer;
  /** The answer to the request that was wrapped last; noise and other frames are skipped. */
  unwrap(request: Buffer, received: Buffer): Buffer | undefined;
}

export const rtuFraming: Framing = {
  numbersReplies: false,
  wrap: (request) => request,
  unwrap(request, received) {
    for (let at = 0; at + EXCEPTION_BYTES <= received.length; at++) {
      const length = answerBytes(request, received, at);
      const end = at + length;
      if (length === 0) continue;
      // Data may hold what looks like a short frame, so the long one is awaited first.
      if (end > received.length) return undefined;
      // Over a whole frame the CRC comes to zero.
      if (crcOf(received, at, end) !== 0) continue;
      return length === received.length ? received : received.subarray(at, end);
    }
    return undefined;
  },
};

/** Each unit numbers its own transactions, so the unit is checked along with the number. */
export function tcpFraming(): Framing {
  let id = 0;
  return {
    numbersReplies: true,
    wrap(request) {
      id = (id + 1) & 0xffff;
      const frame = Buffer.alloc(MBAP_BYTES + request.length - 2);
      frame.writeUInt16BE(id, 0);
      frame.writeUInt16BE(request.length - 2, 4);
      request.copy(frame, MBAP_BYTES);
      return frame;
    },
    unwrap(request, received) {
      for (let at = 0; at + MBAP_BYTES < received.length; at++) {
        if (received.readUInt16BE(at) !== id || received.readUInt16BE(at + 2) !== 0) continue;
        const start = at + MBAP_BYTES;
        const length = received.readUInt16BE(at + 4);
        if (received[start] !== request[0] || length < 3 || length > 254) continue;
        if (start + length > received.length) return undefined;
        const reply = Buffer.alloc(length + 2);
        received.copy(reply, 0, start, start + length);
        if (answerBytes(request, reply, 0) === reply.length) return seal(reply);
        throw new BoresightError('protocol', 'its answer does not fit the request');
      }
      return undefined;
    },
  };
}
