import type { Cancel, Clock } from '../../src/core/clock.js';
import { BoresightError } from '../../src/core/errors.js';
import { Listeners } from '../../src/core/listeners.js';
import { EchoFilter } from './echo.js';
import type { Exchange } from './exchange.js';
import { Link } from './link.js';
import { isUrgent, type Job, JobQueue } from './queue.js';
import { SilenceWatch } from './silence-watch.js';
import type { Transport } from './transport.js';

export type { Exchange, Priority } from './exchange.js';

const DEFAULT_TIMEOUT_MS = 300;
const MAX_REPLY_BYTES = 4096;
/** A time-out that fires this late was held up with the process, and the answer may be waiting. */
const HELD_UP_MS = 50;

/** The one queue of a port: one exchange at a time, the urgent first, nothing kept for later. */
export class Bus {
  /** When the request that was answered last had left the line. */
  answeredRequestMs = 0;
  /** The least silence between frames: the most that any device on the line needs. */
  gapMs = 0;
  private readonly link: Link;
  private readonly queue = new JobQueue();
  private readonly echo = new EchoFilter();
  private readonly silence: SilenceWatch;
  private current: Job | null = null;
  private currentBytes: Buffer = Buffer.alloc(0);
  private currentSentMs = 0;
  private received: Buffer | null = null;
  private reprieved = false;
  private timer: unknown;
  private freeAtMs = 0;
  private readonly dataListeners = new Listeners<Buffer>();
  private readonly writeListeners = new Listeners<Buffer>();
  private readonly stateListeners = new Listeners();

  constructor(
    private readonly transport: Transport,
    private readonly clock: Clock,
  ) {
    this.silence = new SilenceWatch(clock, () => {
      if (this.link.mayBeDead()) this.renew();
      else this.silence.restart();
    });
    this.link = new Link(transport, clock, {
      opened: () => {
        this.silence.restart();
        this.sendNext();
        this.stateListeners.emit();
      },
      data: (bytes) => this.receive(this.echo.strip(bytes)),
      closed: () => {
        this.silence.restart();
        this.echo.forget();
        for (const job of this.takeAll()) job.reject(this.offline());
        this.stateListeners.emit();
      },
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

  /** Whether the line gives back what is sent, which is then removed; `null` while unknown. */
  get echoes(): boolean | null {
    return this.echo.echoes;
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

  /** A connection can die with no event, and only making it again shows that. */
  reopenIfSilent(forMs: number): void {
    if (!this.silence.hasLasted(forMs) || !this.link.mayBeDead()) return;
    this.silence.backOff();
    this.reopen('no answer');
  }

  /** A device has given a good reading, so the next silence is a new one. */
  proveAlive(): void {
    this.silence.proven();
  }

  exchange<T = void>(exchange: Exchange<T>): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      const job = { exchange, resolve, reject };
      if (this.problem !== null || (!this.link.isOpen && !isUrgent(job))) {
        return reject(this.offline());
      }
      if (!this.queue.add(job)) {
        return reject(new BoresightError('refused', `${this.name}: too many requests are waiting`));
      }
      if (isUrgent(job)) this.silence.urgentAsked();
      this.sendNext();
    });
  }

  /** Takes the stops and mutes over to a new connection. The devices stay online meanwhile. */
  renew(): void {
    if (!this.link.isOpen) return;
    this.silence.backOff();
    this.silence.restart();
    this.link.renew();
    for (const job of this.takeAll()) {
      if (isUrgent(job)) this.queue.add(job);
      else job.reject(this.offline());
    }
  }

  private readonly sendNext = (): void => {
    if (this.current !== null || this.queue.isEmpty || !this.link.isOpen) return;
    this.clearTimer();
    const nowMs = this.clock.monotonicMs();
    const next = this.queue.take(nowMs, this.freeAtMs);
    if (typeof next === 'number') this.timer = this.clock.setTimeout(this.sendNext, next - nowMs);
    else this.send(next, nowMs);
  };

  private send(job: Job, nowMs: number): void {
    const { request, parse, timeoutMs = DEFAULT_TIMEOUT_MS } = job.exchange;
    this.current = job;
    this.received = null;
    this.reprieved = false;
    let bytes: Buffer;
    try {
      bytes = typeof request === 'function' ? request() : request;
    } catch (error) {
      this.finish(job, nowMs);
      return job.reject(error);
    }
    this.currentBytes = bytes;
    this.currentSentMs = nowMs + bytes.length * this.byteMs;
    if (parse) {
      this.timer = this.clock.setTimeout(this.expire, this.currentSentMs - nowMs + timeoutMs);
    }
    this.echo.written(bytes);
    this.link.write(bytes);
    this.writeListeners.emit(bytes);
    if (parse || this.current !== job) return;
    this.finish(job, this.currentSentMs);
    job.resolve(undefined as never);
  }

  private receive(bytes: Buffer): void {
    if (bytes.length === 0) return;
    const nowMs = this.clock.monotonicMs();
    const job = this.current;
    this.silence.restart();
    // An answer that nobody waits for is a frame too, and the gap counts from its end.
    if (this.gapMs > 0 && nowMs < this.currentSentMs + this.gapMs + DEFAULT_TIMEOUT_MS) {
      this.freeAtMs = Math.max(this.freeAtMs, nowMs + this.gapMs);
    }
    this.dataListeners.emit(bytes);
    if (!job?.exchange.parse || job !== this.current) return;
    const { showsEcho = false } = job.exchange;
    this.received = this.received === null ? bytes : Buffer.concat([this.received, bytes]);
    if (showsEcho) this.received = this.echo.detect(this.currentBytes, this.received);
    let answer: unknown;
    try {
      if (this.received.length > MAX_REPLY_BYTES) {
        throw new BoresightError('protocol', 'the line carries only noise; check the baud rate');
      }
      answer = job.exchange.parse(this.received);
    } catch (error) {
      this.echo.ended(showsEcho && error instanceof BoresightError && error.code === 'rejected');
      this.finish(job, nowMs);
      return job.reject(error);
    }
    if (answer === undefined) return;
    this.answeredRequestMs = Math.min(nowMs, this.currentSentMs);
    this.echo.ended(showsEcho);
    this.finish(job, nowMs);
    job.resolve(answer as never);
  }

  private readonly expire = (): void => {
    const job = this.current;
    if (job === null) return;
    const { unit, timeoutMs = DEFAULT_TIMEOUT_MS } = job.exchange;
    const nowMs = this.clock.monotonicMs();
    if (!this.reprieved && nowMs - this.currentSentMs - timeoutMs > HELD_UP_MS) {
      this.reprieved = true;
      this.timer = this.clock.setTimeout(this.expire, HELD_UP_MS);
      return;
    }
    const error = this.received?.length
      ? new BoresightError('protocol', 'its answer was garbled or cut off')
      : new BoresightError('timeout', 'no answer');
    this.queue.rest(unit, nowMs + timeoutMs);
    this.silence.answerMissed();
    this.echo.ended(false);
    // The wait was silence already, so it counts toward the gap.
    this.finish(job, nowMs, Math.max(0, this.gapMs - timeoutMs));
    job.reject(error);
  };

  private finish(job: Job, endMs: number, gapMs = this.gapMs): void {
    this.clearTimer();
    this.current = null;
    this.freeAtMs = endMs + Math.max(job.exchange.pauseMs ?? 0, gapMs);
    this.sendNext();
  }

  private clearTimer(): void {
    if (this.timer !== undefined) this.clock.clearTimeout(this.timer);
    this.timer = undefined;
  }

  private takeAll(): Job[] {
    const { current } = this;
    this.clearTimer();
    this.current = null;
    return [...(current ? [current] : []), ...this.queue.takeAll()];
  }

  private offline(): BoresightError {
    const problem = this.problem ?? 'no answer, so the connection is being made again';
    return new BoresightError('offline', `${this.name}: ${problem}`);
  }
}
