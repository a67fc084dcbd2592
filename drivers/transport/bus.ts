import type { Cancel, Clock } from '../../src/core/clock.js';
import { BoresightError } from '../../src/core/errors.js';
import { Listeners } from '../../src/core/listeners.js';
import { Link } from './link.js';
import type { Transport } from './transport.js';

/** `urgent` is for stop and mute. */
export type Priority = 'urgent' | 'command' | 'poll';

export interface Exchange<T> {
  /** A function is called as the request leaves, for bytes that depend on the time. */
  readonly request: Buffer | (() => Buffer);
  /**
   * Given all bytes received since the request: the answer, or `undefined` to wait for more. It
   * throws for a refusal, and skips noise and other units' frames. Left out, no answer is awaited.
   */
  readonly parse?: (received: Buffer) => T | undefined;
  /** From the request's last byte to the answer's last. */
  readonly timeoutMs?: number;
  /** Silence to keep on the line afterwards. */
  readonly pauseMs?: number;
  readonly priority?: Priority;
  /** The address on a shared line, so that one unit's silence does not hold up the others. */
  readonly unit?: number | string;
  /** A waiting request of the same unit and key is dropped, as `superseded`. */
  readonly replaces?: string;
}

interface Job {
  readonly exchange: Exchange<unknown>;
  readonly rank: number;
  readonly resolve: (answer: never) => void;
  readonly reject: (error: unknown) => void;
}

const RANKS: Record<Priority, number> = { urgent: 0, command: 1, poll: 2 };
const DEFAULT_TIMEOUT_MS = 300;
const MAX_REPLY_BYTES = 4096;
const MAX_WAITING = 256;

/** The one queue of a port: one exchange at a time, the urgent first, nothing kept for later. */
export class Bus {
  /** When the request that was answered last had left the line. */
  answeredRequestMs = 0;
  private readonly link: Link;
  private readonly waiting: Job[] = [];
  private current: Job | null = null;
  private currentSentMs = 0;
  private received: Buffer | null = null;
  private timer: unknown;
  private freeAtMs = 0;
  private heardAtMs = 0;
  /** A unit that did not answer is left alone this long, so its late answer meets no request. */
  private readonly restingUntilMs = new Map<unknown, number>();
  private readonly dataListeners = new Listeners<Buffer>();
  private readonly writeListeners = new Listeners<Buffer>();
  private readonly stateListeners = new Listeners();

  constructor(
    private readonly transport: Transport,
    private readonly clock: Clock,
  ) {
    this.link = new Link(transport, clock, {
      opened: () => {
        this.heardAtMs = clock.monotonicMs();
        this.stateListeners.emit();
      },
      data: (bytes) => this.receive(bytes),
      closed: () => this.failAll(),
    });
  }

  get name(): string {
    return this.transport.name;
  }

  get byteMs(): number {
    return this.transport.byteMs;
  }

  /** Why the port is not open; `null` while it is. */
  get problem(): string | null {
    return this.link.problem;
  }

  start(): void {
    this.link.start();
  }

  stop(): Promise<void> {
    return this.link.stop();
  }

  /** Every byte received, asked for or not. */
  onData(listener: (bytes: Buffer) => void): Cancel {
    return this.dataListeners.add(listener);
  }

  onWrite(listener: (bytes: Buffer) => void): Cancel {
    return this.writeListeners.add(listener);
  }

  /** The port opened or closed, or failed to open. */
  onState(listener: () => void): Cancel {
    return this.stateListeners.add(listener);
  }

  reopen(reason: string): void {
    this.link.recycle(reason);
  }

  /** A port can die with no event, and only opening it again shows that. */
  reopenIfSilent(forMs: number): void {
    if (this.clock.monotonicMs() - this.heardAtMs >= forMs) this.reopen('no answer');
  }

  exchange<T = void>(exchange: Exchange<T>): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      if (this.problem !== null) return reject(this.offline());
      const { waiting } = this;
      const rank = RANKS[exchange.priority ?? 'command'];
      if (exchange.replaces !== undefined) this.supersede(exchange, rank);
      if (rank > RANKS.urgent && waiting.length >= MAX_WAITING) {
        return reject(new BoresightError('refused', `${this.name}: too many requests are waiting`));
      }
      const job = { exchange, rank, resolve, reject };
      let at = waiting.length;
      while (at > 0 && (waiting[at - 1] as Job).rank > rank) at--;
      if (at === waiting.length) waiting.push(job);
      else waiting.splice(at, 0, job);
      this.sendNext();
    });
  }

  private supersede({ unit, replaces }: Exchange<unknown>, rank: number): void {
    // A stop that waits is never displaced by a set-point.
    const at = this.waiting.findIndex(
      (job) => job.exchange.replaces === replaces && job.exchange.unit === unit && job.rank >= rank,
    );
    if (at < 0) return;
    const [job] = this.waiting.splice(at, 1);
    job?.reject(new BoresightError('superseded', 'a newer request took its place'));
  }

  private readonly sendNext = (): void => {
    if (this.current !== null || this.waiting.length === 0) return;
    this.clearTimer();
    const nowMs = this.clock.monotonicMs();
    let soonestMs = Infinity;
    for (let at = 0; at < this.waiting.length; at++) {
      const job = this.waiting[at] as Job;
      const restMs = job.rank === RANKS.urgent ? 0 : this.restingUntilMs.get(job.exchange.unit);
      const readyMs = Math.max(this.freeAtMs, restMs ?? 0);
      if (readyMs <= nowMs + 1e-3) {
        if (at === 0) this.waiting.shift();
        else this.waiting.splice(at, 1);
        return this.send(job, nowMs);
      }
      soonestMs = Math.min(soonestMs, readyMs);
    }
    this.timer = this.clock.setTimeout(this.sendNext, soonestMs - nowMs);
  };

  private send(job: Job, nowMs: number): void {
    const { request, parse, timeoutMs = DEFAULT_TIMEOUT_MS } = job.exchange;
    this.current = job;
    this.received = null;
    let bytes: Buffer;
    try {
      bytes = typeof request === 'function' ? request() : request;
    } catch (error) {
      this.finish(job, nowMs);
      return job.reject(error);
    }
    this.currentSentMs = nowMs + bytes.length * this.byteMs;
    if (parse)
      this.timer = this.clock.setTimeout(this.expire, this.currentSentMs - nowMs + timeoutMs);
    this.link.write(bytes);
    this.writeListeners.emit(bytes);
    if (parse || this.current !== job) return;
    this.finish(job, this.currentSentMs);
    job.resolve(undefined as never);
  }

  private receive(bytes: Buffer): void {
    const nowMs = this.clock.monotonicMs();
    this.heardAtMs = nowMs;
    const job = this.current;
    this.dataListeners.emit(bytes);
    if (!job?.exchange.parse || job !== this.current) return;
    this.received = this.received === null ? bytes : Buffer.concat([this.received, bytes]);
    let answer: unknown;
    try {
      if (this.received.length > MAX_REPLY_BYTES) {
        throw new BoresightError('protocol', 'the line carries only noise; check the baud rate');
      }
      answer = job.exchange.parse(this.received);
    } catch (error) {
      this.finish(job, nowMs);
      return job.reject(error);
    }
    if (answer === undefined) return;
    this.answeredRequestMs = Math.min(nowMs, this.currentSentMs);
    this.finish(job, nowMs);
    job.resolve(answer as never);
  }

  private readonly expire = (): void => {
    const job = this.current;
    if (job === null) return;
    const { unit, timeoutMs = DEFAULT_TIMEOUT_MS } = job.exchange;
    const nowMs = this.clock.monotonicMs();
    const error = this.received
      ? new BoresightError('protocol', 'its answer was garbled or cut off')
      : new BoresightError('timeout', 'no answer');
    this.restingUntilMs.set(unit, nowMs + timeoutMs);
    this.finish(job, nowMs);
    job.reject(error);
  };

  private finish(job: Job, endMs: number): void {
    this.clearTimer();
    this.current = null;
    this.freeAtMs = endMs + (job.exchange.pauseMs ?? 0);
    this.sendNext();
  }

  private clearTimer(): void {
    if (this.timer !== undefined) this.clock.clearTimeout(this.timer);
    this.timer = undefined;
  }

  private failAll(): void {
    this.clearTimer();
    const jobs = [this.current, ...this.waiting.splice(0)];
    this.current = null;
    for (const job of jobs) job?.reject(this.offline());
    this.stateListeners.emit();
  }

  private offline(): BoresightError {
    return new BoresightError('offline', `${this.name}: ${this.problem}`);
  }
}
