import { type Clock, within } from '../../src/core/clock.js';
import { messageOf } from '../../src/core/errors.js';
import type { Connection, Transport } from './transport.js';

/** The least time from one opening to the next. */
const RETRY_MS = 500;
/** For a last stop or mute to be taken by the other end. */
const LINGER_MS = 500;
/** A port that hangs as it closes must not keep us from opening the next. */
const CLOSE_LIMIT_MS = 5000;

export interface LinkEvents {
  opened(): void;
  data(bytes: Buffer): void;
  closed(reason: string): void;
}

/** Keeps one transport connected for as long as it is wanted. */
export class Link {
  /** Why there is no connection; `null` while there is one. */
  problem: string | null = 'not opened yet';
  private connection: Connection | null = null;
  /** Tells the current connection's events from those of the ones before it. */
  private attempt = 0;
  private retry: unknown;
  private triedAtMs = -Infinity;
  private wanted = false;
  private pending: Promise<void> = Promise.resolve();

  constructor(
    private readonly transport: Transport,
    private readonly clock: Clock,
    private readonly events: LinkEvents,
  ) {}

  /** False also while `renew` is at work, when there is no `problem`. */
  get isOpen(): boolean {
    return this.connection !== null;
  }

  /** Whether a new connection could end a silence. */
  mayBeDead(): boolean {
    return this.connection !== null && this.connection.isIntact?.() !== true;
  }

  start(): void {
    if (this.wanted) return;
    this.wanted = true;
    this.pending = this.connect();
  }

  async stop(): Promise<void> {
    this.wanted = false;
    this.clock.clearTimeout(this.retry);
    const { connection } = this;
    this.disown('closed');
    if (connection) await within(this.clock, LINGER_MS, connection.close('done'));
    await connection?.close('lost');
    await this.pending;
  }

  write(bytes: Buffer): void {
    this.connection?.write(bytes);
  }

  /** Closes the connection and makes a new one. */
  recycle(reason: string): void {
    if (this.connection === null) return;
    this.renew();
    this.disown(reason);
  }

  /** The same, but it is a problem only if the new one cannot be made. */
  renew(): void {
    const { connection } = this;
    if (connection === null) return;
    this.attempt++;
    this.connection = null;
    const closed = within(this.clock, CLOSE_LIMIT_MS, connection.close('lost'));
    this.pending = closed.then(() => this.retryLater());
  }

  private disown(reason: string): void {
    this.attempt++;
    this.connection = null;
    this.problem = reason;
    this.events.closed(reason);
  }

  private retryLater(): void {
    if (!this.wanted) return;
    const waitMs = Math.max(0, this.triedAtMs + RETRY_MS - this.clock.monotonicMs());
    this.retry = this.clock.setTimeout(() => {
      this.pending = this.connect();
    }, waitMs);
  }

  private async connect(): Promise<void> {
    const attempt = ++this.attempt;
    this.triedAtMs = this.clock.monotonicMs();
    let connection: Connection;
    try {
      connection = await this.transport.open({
        data: (bytes) => attempt === this.attempt && this.events.data(bytes),
        lost: (reason) => attempt === this.attempt && this.recycle(reason),
      });
    } catch (error) {
      this.disown(messageOf(error));
      this.retryLater();
      return;
    }
    if (attempt !== this.attempt) return connection.close('lost');
    this.connection = connection;
    this.problem = null;
    this.events.opened();
  }
}
