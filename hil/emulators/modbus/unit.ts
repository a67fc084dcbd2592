import type { Emulator, EmulatorContext } from '../emulator.js';

export type Table = 'coil' | 'discrete' | 'holding' | 'input';

export const ILLEGAL_FUNCTION = 1;
export const ILLEGAL_ADDRESS = 2;
export const ILLEGAL_VALUE = 3;
export const DEVICE_FAILURE = 4;
export const COIL_ON = 0xff00;

/** What stands behind a Modbus unit. */
export interface RegisterBank {
  /** Called once before each request to this unit is served: to take a snapshot, or feed a watchdog. */
  addressed?(): void;
  /** A register (only its low 16 bits count) or a bit; `undefined` where there is none. */
  read(table: Table, address: number): number | undefined;
  /** A coil's value is as on the wire, {@link COIL_ON} or 0. Gives an exception code to refuse. */
  write(table: 'coil' | 'holding', address: number, values: readonly number[]): number | void;
}

const READ_TABLES: readonly Table[] = ['coil', 'discrete', 'holding', 'input'];
const LONGEST_FRAME = 260;

const NIBBLES = [
  0x0000, 0xcc01, 0xd801, 0x1400, 0xf001, 0x3c00, 0x2800, 0xe401, 0xa001, 0x6c00, 0x7800, 0xb401,
  0x5000, 0x9c01, 0x8801, 0x4400,
];

function checksum(bytes: Buffer, start: number, end: number): number {
  let sum = 0xffff;
  for (let at = start; at < end; at++) {
    sum ^= bytes[at] as number;
    sum = (sum >> 4) ^ (NIBBLES[sum & 15] as number);
    sum = (sum >> 4) ^ (NIBBLES[sum & 15] as number);
  }
  return sum;
}

/** Serves one bank in RTU or TCP framing, by the options `address` and `framing`. */
export class ModbusUnit implements Emulator {
  private readonly address: number;
  private readonly tcp: boolean;
  private rest: Buffer | null = null;

  constructor(
    private readonly context: Pick<EmulatorContext, 'options' | 'send'>,
    private readonly bank: RegisterBank,
  ) {
    const { address = 1, framing, port } = context.options;
    this.address = Number(address);
    this.tcp = framing ? framing === 'tcp' : String(port).endsWith(':502');
  }

  connected(): void {
    this.rest = null;
  }

  receive(bytes: Buffer): void {
    const heard = this.rest ? Buffer.concat([this.rest, bytes]) : bytes;
    let used = 0;
    for (let at = 0; at + 4 <= heard.length; at++) {
      const end = this.tcp ? this.takeTcp(heard, at) : this.takeRtu(heard, at);
      if (end === 0) continue;
      used = end;
      at = end - 1;
    }
    const keepFrom = Math.max(used, heard.length - LONGEST_FRAME);
    this.rest = keepFrom < heard.length ? heard.subarray(keepFrom) : null;
  }

  /** Serves the request at `at`, if there is a whole one, and gives its end; else 0. */
  private takeRtu(heard: Buffer, at: number): number {
    const code = heard[at + 1] as number;
    let end: number;
    if (code >= 1 && code <= 6) end = at + 8;
    else if (code === 15 || code === 16) end = at + 9 + (heard[at + 6] ?? 0);
    else if (heard[at] === this.address && code < 0x80) end = heard.length;
    else return 0;
    if (end > heard.length || checksum(heard, at, end - 2) !== heard.readUInt16LE(end - 2))
      return 0;
    if (heard[at] !== this.address) return end;
    const reply = this.serve(heard, at, end - 2, 0, 2);
    reply.writeUInt16LE(checksum(reply, 0, reply.length - 2), reply.length - 2);
    this.context.send(reply);
    return end;
  }

  private takeTcp(heard: Buffer, at: number): number {
    if (at + 8 > heard.length || heard.readUInt16BE(at + 2) !== 0) return 0;
    const length = heard.readUInt16BE(at + 4);
    const end = at + 6 + length;
    if (length < 2 || end > heard.length || heard[at + 6] !== this.address || !heard[at + 7])
      return 0;
    const reply = this.serve(heard, at + 6, end, 6, 0);
    heard.copy(reply, 0, at, at + 4);
    reply.writeUInt16BE(reply.length - 6, 4);
    this.context.send(reply);
    return end;
  }

  /** The reply from its unit byte on, with room for the framing before and after. */
  private serve(heard: Buffer, at: number, end: number, before: number, after: number): Buffer {
    const code = heard[at + 1] as number;
    const known = (code >= 1 && code <= 6) || code === 15 || code === 16;
    let refusal = known ? ILLEGAL_VALUE : ILLEGAL_FUNCTION;
    this.bank.addressed?.();
    if (known && end - at >= 6) {
      const address = heard.readUInt16BE(at + 2);
      const count = heard.readUInt16BE(at + 4);
      if (code > 4) {
        refusal = this.write(code, address, count, heard, at + 7, end);
        if (!refusal) {
          const reply = Buffer.allocUnsafe(before + 6 + after);
          for (let byte = 0; byte < 6; byte++) reply[before + byte] = heard[at + byte] as number;
          return reply;
        }
      } else if (count >= 1 && count <= (code <= 2 ? 2000 : 125)) {
        const size = code <= 2 ? (count + 7) >> 3 : 2 * count;
        const reply = Buffer.allocUnsafe(before + 3 + size + after);
        reply[before] = this.address;
        reply[before + 1] = code;
        reply[before + 2] = size;
        if (this.read(code, address, count, reply, before + 3)) return reply;
        refusal = ILLEGAL_ADDRESS;
      }
    }
    const reply = Buffer.alloc(before + 3 + after);
    reply.set([this.address, code | 0x80, refusal], before);
    return reply;
  }

  private read(code: number, address: number, count: number, reply: Buffer, at: number): boolean {
    const table = READ_TABLES[code - 1] as Table;
    for (let index = 0; index < count; index++) {
      const value = this.bank.read(table, address + index);
      if (value === undefined) return false;
      if (code > 2) {
        reply[at + 2 * index] = value >> 8;
        reply[at + 2 * index + 1] = value;
      } else {
        const earlier = index & 7 ? (reply[at + (index >> 3)] as number) : 0;
        reply[at + (index >> 3)] = earlier | ((value ? 1 : 0) << (index & 7));
      }
    }
    return true;
  }

  private write(
    code: number,
    address: number,
    count: number,
    heard: Buffer,
    dataAt: number,
    end: number,
  ): number {
    const values: number[] = [];
    if (code <= 6) values.push(count);
    else if (count < 1 || end - dataAt !== (code === 15 ? (count + 7) >> 3 : 2 * count)) {
      return ILLEGAL_VALUE;
    } else {
      for (let index = 0; index < count; index++) {
        if (code === 16) values.push(heard.readUInt16BE(dataAt + 2 * index));
        else values.push(heard.readUInt8(dataAt + (index >> 3)) & (1 << (index & 7)) ? COIL_ON : 0);
      }
    }
    return this.bank.write(code === 5 || code === 15 ? 'coil' : 'holding', address, values) ?? 0;
  }
}
