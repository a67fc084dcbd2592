import { z } from 'zod';
import { BoresightError, hasCode } from '../../src/core/errors.js';
import type { Bus, Exchange, Priority } from '../transport/bus.js';
import {
  EXCEPTION_FLAG,
  type Framing,
  isRead,
  replyBytes,
  rtuFraming,
  seal,
  tcpFraming,
} from './framing.js';
import { type Transaction, transaction } from './master.js';

/** The config keys of every Modbus driver. */
export const modbusOptions = {
  address: z.int().min(0).max(255).default(1).describe('The Modbus unit number'),
  framing: z
    .enum(['rtu', 'tcp'])
    .optional()
    .describe('By default tcp on TCP port 502, and rtu on any other port'),
  timeoutMs: z.int().min(10).max(10_000).default(100).describe('How long it may take to answer'),
};

export type ModbusOptions = z.output<z.ZodObject<typeof modbusOptions>>;

export type Table = 'coil' | 'discrete' | 'holding' | 'input';

export interface RequestOptions {
  readonly priority?: Priority;
  /** A waiting request of this unit with the same key is dropped, as `superseded`. */
  readonly replaces?: string;
  /** Called as the request leaves. It throws if the request must not. */
  readonly guard?: () => void;
}

/** Where the data begins in the reply to a read, and in a write of several registers. */
export const READ_DATA_AT = 3;
export const WRITE_DATA_AT = 7;

const READS = {
  coil: 'writeFC1',
  discrete: 'writeFC2',
  holding: 'writeFC3',
  input: 'writeFC4',
} as const;

const SHORTEST_GAP_MS = 1.75;
/** An answer that has not come after this many more reads is taken as lost. */
const MOST_OWED = 8;
const IN_STEP_AGAIN = Buffer.alloc(0);

const WRITE_COIL = 5;
const WRITE_REGISTER = 6;

/** These are answered with the very bytes of the request, so an echo looks like an answer. */
const answerRepeats = (request: Buffer): boolean =>
  request[1] === WRITE_COIL || request[1] === WRITE_REGISTER;

/** All that tells one RTU read's answer from another's. */
const shapeOf = (request: Buffer): number => ((request[1] as number) << 9) | replyBytes(request);

/** One Modbus unit on a bus. Addresses are as sent on the wire, from 0. */
export class ModbusClient {
  private readonly unit: number;
  private readonly timeoutMs: number;
  private readonly framing: Framing;
  private readonly gapMs: number;
  /** The shapes of reads that got no answer, and may yet get one. */
  private readonly owed = new Set<number>();
  private unanswered: Buffer | null = null;

  constructor(
    private readonly bus: Bus,
    { address, framing, timeoutMs }: ModbusOptions,
  ) {
    const tcp = framing ? framing === 'tcp' : bus.name.endsWith(':502');
    if (!tcp && (address < 1 || address > 247)) {
      throw new BoresightError('invalid', `a Modbus RTU address is 1 to 247, not ${address}`);
    }
    this.unit = address;
    this.timeoutMs = timeoutMs;
    this.framing = tcp ? tcpFraming() : rtuFraming;
    this.gapMs = tcp ? 0 : Math.max(SHORTEST_GAP_MS, 3.5 * bus.byteMs);
  }

  /** The registers' bytes, high byte first; or bits, eight to a byte from the lowest. */
  read(table: Table, address: number, count: number, options?: RequestOptions): Promise<Buffer> {
    return this.reader(
      table,
      address,
      count,
      (reply) => reply.subarray(READ_DATA_AT, -2),
      options,
    )();
  }

  /**
   * A read that is encoded once and made many times. `use` gets the reply, with its data at
   * {@link READ_DATA_AT}, and the monotonic time at which the unit took the values.
   */
  reader<T>(
    table: Table,
    address: number,
    count: number,
    use: (reply: Buffer, atMs: number) => T,
    options: RequestOptions = { priority: 'poll' },
  ): () => Promise<T> {
    let exchange: Exchange<Buffer> | undefined;
    const answered = (reply: Buffer): T | Promise<T> =>
      reply === IN_STEP_AGAIN ? read() : use(reply, this.bus.answeredRequestMs);
    const read = (): Promise<T> => {
      exchange ??= this.exchangeOf(this.readOf(table, address, count), options);
      return this.bus.exchange(exchange).then(answered);
    };
    return read;
  }

  writeCoil(address: number, on: boolean, options?: RequestOptions): Promise<void> {
    return this.write(
      transaction((master, done) => master.writeFC5(this.unit, address, on, done)),
      options,
    );
  }

  /** Function 5 with a value other than on and off, which some relay modules take as a time. */
  writeCoilValue(address: number, value: number, options?: RequestOptions): Promise<void> {
    const write = transaction((master, done) => master.writeFC5(this.unit, address, false, done));
    write.request.writeUInt16BE(value, 4);
    seal(write.request);
    return this.write(write, options);
  }

  writeRegister(address: number, value: number, options?: RequestOptions): Promise<void> {
    return this.write(
      transaction((master, done) => master.writeFC6(this.unit, address, value, done)),
      options,
    );
  }

  writeRegisters(
    address: number,
    values: readonly number[],
    options?: RequestOptions,
  ): Promise<void> {
    return this.write(this.writeOf(address, values), options);
  }

  /**
   * A write of `count` registers that is encoded once and made many times. `fill` puts the data at
   * {@link WRITE_DATA_AT} as the request leaves, so that it can allow for the wait.
   */
  writer(
    address: number,
    count: number,
  ): (fill: (request: Buffer) => void, options: RequestOptions) => Promise<void> {
    let write: Transaction | undefined;
    return (fill, options) => {
      write ??= this.writeOf(address, Array<number>(count).fill(0));
      return this.bus.exchange(this.exchangeOf(write, options, fill)).then(ignore);
    };
  }

  private async write(write: Transaction, options: RequestOptions = {}): Promise<void> {
    const { bus } = this;
    const { request } = write;
    const exchange = this.exchangeOf(write, options);
    if (this.framing.numbersReplies || !answerRepeats(request)) {
      await bus.exchange(exchange);
      return;
    }
    // Until the line is known not to echo, the first copy of the request may be our own.
    let cameBack = false;
    const parse = (received: Buffer): Buffer | undefined => {
      const at = bus.echoes === null ? received.indexOf(request) : -1;
      cameBack = at >= 0;
      return exchange.parse?.(cameBack ? received.subarray(at + request.length) : received);
    };
    try {
      await bus.exchange({ ...exchange, parse });
    } catch (error) {
      if (!cameBack || !hasCode(error, 'protocol')) throw error;
      if (await this.lineEchoes(request, options)) throw new BoresightError('timeout', 'no answer');
    }
  }

  /** A read shows it, whether it is answered or not. */
  private async lineEchoes(write: Buffer, { priority }: RequestOptions): Promise<boolean> {
    if (this.bus.echoes === null) {
      const table = write[1] === WRITE_COIL ? 'coil' : 'holding';
      await this.read(table, write.readUInt16BE(2), 1, { priority }).catch((error: unknown) => {
        if (!hasCode(error, 'rejected', 'timeout')) throw error;
      });
    }
    return this.bus.echoes === true;
  }

  private readOf(table: Table, address: number, count: number): Transaction {
    return transaction((master, done) => master[READS[table]](this.unit, address, count, done));
  }

  private writeOf(address: number, values: readonly number[]): Transaction {
    return transaction((master, done) => master.writeFC16(this.unit, address, values, done));
  }

  private exchangeOf(
    { request, check }: Transaction,
    { priority, replaces, guard }: RequestOptions,
    fill?: (request: Buffer) => void,
  ): Exchange<Buffer> {
    const { framing } = this;
    let sent = request;
    return {
      request: () => {
        guard?.();
        if (fill) {
          sent = Buffer.allocUnsafe(request.length);
          sent.set(request);
          fill(sent);
          seal(sent);
        }
        if (!framing.numbersReplies) {
          if (this.unanswered) this.owe(this.unanswered);
          if (isRead(request)) sent = this.unambiguous(request);
          this.unanswered = isRead(sent) ? sent : null;
        }
        return framing.wrap(sent);
      },
      parse: (received) => {
        const reply = framing.unwrap(sent, received);
        if (reply === undefined) return undefined;
        this.unanswered = null;
        if (isRead(request)) {
          if (this.owed.size > 0) this.owed.clear();
          if (sent !== request) return IN_STEP_AGAIN;
        }
        if (((reply[1] as number) & EXCEPTION_FLAG) === 0) return reply;
        const register = request.readUInt16BE(2);
        const words = check(reply)?.message.replace(/slave device/gi, 'Device');
        throw new BoresightError('rejected', `the device refused address ${register}: ${words}`);
      },
      timeoutMs: this.timeoutMs + replyBytes(request) * this.bus.byteMs,
      pauseMs: this.gapMs,
      priority,
      unit: this.unit,
      replaces,
      showsEcho: !framing.numbersReplies && isRead(request),
    };
  }

  private owe(read: Buffer): void {
    const [oldest] = this.owed.add(shapeOf(read));
    if (this.owed.size > MOST_OWED) this.owed.delete(oldest as number);
  }

  /**
   * An RTU answer does not say which read it answers, and a late one may come at any time. So
   * while one of this shape is owed, a read of another length goes in its place. A unit answers in
   * order: once that read is answered or refused, nothing older is on its way.
   */
  private unambiguous(request: Buffer): Buffer {
    if (this.owed.size === 0 || !this.owed.has(shapeOf(request))) return request;
    const other = Buffer.from(request);
    for (let count = 1; this.owed.has(shapeOf(other)); count++) other.writeUInt16BE(count, 4);
    return seal(other);
  }
}

function ignore(): void {}
