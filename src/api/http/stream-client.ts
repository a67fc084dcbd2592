import type { Duplex } from 'node:stream';
import type { WebSocket } from 'ws';
import type { Source } from '../../station/types.js';
import type { Station } from '../../assembly/types.js';
import { type Caller, sourceOf } from '../access/access.js';
import { LIMITS } from '../limits.js';
import type { Command, CommandResult, StreamMessage } from '../types.js';
import { submitBytes } from '../wire.js';

/**
 * A pulled cable does not close the socket, so a client is dropped after this many heartbeats
 * without a pong.
 */
const MOST_SILENT_BEATS = 30;
const BEATS_A_PING = 10;
const POLICY_VIOLATION = 1008;

export const encode = (message: StreamMessage): Buffer => Buffer.from(JSON.stringify(message));

/** One WebSocket client: what it is sent, what it commands, and what must end when it goes. */
export class StreamClient {
  /** Counts the times that a state which was already on its way has been outdated. */
  lapses = 0;
  private behind = true;
  private corked = false;
  private mostUnsentBytes: number = LIMITS.unsentBytes;
  private silentBeats = 0;
  /**
   * For each antenna, the jog order that this client started, so that it can be stopped when the
   * client goes.
   */
  private readonly jogs = new Map<string, unknown>();
  private readonly source: Source;

  constructor(
    private readonly socket: WebSocket,
    private readonly connection: Duplex,
    private readonly caller: Caller,
    private readonly station: Station,
  ) {
    this.source = sourceOf('websocket', caller);
    socket.on('error', () => this.stopJogs());
    socket.on('close', () => this.stopJogs());
    socket.on('pong', () => {
      this.silentBeats = 0;
    });
    socket.on('message', (bytes: Buffer) => void this.command(bytes));
    // The state must be the first message, so commands wait for it.
    socket.pause();
  }

  get needsState(): boolean {
    const { readyState, OPEN, bufferedAmount } = this.socket;
    return this.behind && readyState === OPEN && bufferedAmount === 0;
  }

  /** A slow client misses messages, and is sent the whole state once it has caught up. */
  offer(bytes: Buffer): void {
    this.behind ||= this.socket.bufferedAmount > this.mostUnsentBytes;
    if (!this.behind) this.send(bytes);
  }

  fallBehind(): void {
    this.behind = true;
    this.lapses++;
  }

  /** `lapses` is this client's count from when the state was taken. */
  catchUp(state: Buffer, since: readonly Buffer[], lapses: number): void {
    if (lapses !== this.lapses) return;
    this.behind = false;
    // A large state must not itself make the client count as slow.
    this.mostUnsentBytes = LIMITS.unsentBytes + state.length;
    for (const bytes of [state, ...since]) this.send(bytes);
    this.socket.resume();
  }

  beat(): void {
    if (++this.silentBeats > MOST_SILENT_BEATS) this.socket.terminate();
    else if (this.isAllowed() && this.silentBeats % BEATS_A_PING === 0) this.socket.ping();
  }

  /** The messages of one turn leave in one write, since a burst of alarms brings hundreds. */
  private send(bytes: Buffer): void {
    if (!this.corked) {
      this.corked = true;
      this.connection.cork();
      setImmediate(() => {
        this.corked = false;
        this.connection.uncork();
      });
    }
    this.socket.send(bytes, { binary: false });
  }

  private isAllowed(): boolean {
    if (this.caller.isCurrent()) return true;
    this.socket.close(POLICY_VIOLATION, 'the credentials have ended');
    this.stopJogs();
    return false;
  }

  private async command(bytes: Buffer): Promise<void> {
    this.silentBeats = 0;
    if (!this.isAllowed()) return;
    const result = await submitBytes({ submit: (given) => this.submit(given) }, bytes, this.source);
    if (this.socket.bufferedAmount > 4 * this.mostUnsentBytes) this.socket.terminate();
    else this.socket.send(encode({ type: 'result', ...result }), { binary: false });
  }

  private async submit(given: unknown): Promise<CommandResult> {
    const result = await this.station.gate.submit(given, this.source);
    if (!result.ok) return result;
    const { type, antenna } = given as Command;
    if (type === 'jog' && typeof antenna === 'string') {
      const { order } = this.station.antennas.get(antenna);
      if (order.kind === 'jog') this.jogs.set(antenna, order);
      if (this.socket.readyState !== this.socket.OPEN) this.stopJogs();
    }
    return result;
  }

  private stopJogs(): void {
    for (const [antenna, order] of this.jogs) {
      if (this.station.antennas.get(antenna).order !== order) continue;
      void this.station.gate.submit({ type: 'stop', antenna }, this.source);
    }
    this.jogs.clear();
  }
}
