import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { WebSocketServer } from 'ws';
import { type Cancel, every, isoTime } from '../../core/clock.js';
import { BoresightError } from '../../core/errors.js';
import { outsideTick } from '../../core/slack.js';
import { forEachInSlices, jsonInSlices } from '../../core/slices.js';
import type { Point } from '../../station/points.js';
import type { Station } from '../../assembly/types.js';
import type { Caller } from '../access/access.js';
import { LIMITS } from '../limits.js';
import type { StreamMessage } from '../types.js';
import { encode, StreamClient } from './stream-client.js';

const COALESCE_MS = 80;
const HEARTBEAT_MS = 1000;
const GOING_AWAY = 1001;
/** How much of the state is written to sockets in one turn. */
const STATE_BYTES_A_TURN = 500_000;

/** The live feed. Each message is serialised once, whatever the number of clients. */
export class LiveFeed {
  // Larger than the limit of a command, so that one a little too large gets an error instead of a
  // disconnection.
  private readonly server = new WebSocketServer({
    noServer: true,
    maxPayload: 2 * LIMITS.commandBytes,
  });
  private readonly clients = new Set<StreamClient>();
  private readonly changed = new Set<Point>();
  private alarmsChanged = false;
  private flushTimer: unknown;
  /** While a state is on its way to clients: each message since that state was taken. */
  private sinceState: Buffer[] | undefined;
  private readonly cancels: Cancel[];

  constructor(private readonly station: Station) {
    this.cancels = [
      station.points.onChange((point) => {
        if (this.flushSoon()) this.changed.add(point);
      }),
      station.points.onLayout(() => {
        // These would name points that the new state no longer has.
        for (const point of this.changed) {
          if (station.points.get(point.name) !== point) this.changed.delete(point);
        }
        for (const client of this.clients) client.fallBehind();
        void this.catchUp();
      }),
      station.alarms.onChange(() => {
        if (this.flushSoon()) this.alarmsChanged = true;
      }),
      station.journal.onEntry((entry) => this.broadcast({ type: 'journal', entry })),
      every(station.clock, HEARTBEAT_MS, () => outsideTick(() => this.beat())),
    ];
  }

  accept(request: IncomingMessage, socket: Duplex, head: Buffer, caller: Caller): void {
    if (this.clients.size >= LIMITS.streamClients) {
      throw new BoresightError(
        'rate-limited',
        `the stream has its limit of ${this.clients.size} clients`,
      );
    }
    this.server.handleUpgrade(request, socket, head, (webSocket) => {
      const client = new StreamClient(webSocket, socket, caller, this.station);
      this.clients.add(client);
      webSocket.on('close', () => this.clients.delete(client));
      void this.catchUp();
    });
  }

  close(): void {
    for (const cancel of this.cancels) cancel();
    this.station.clock.clearTimeout(this.flushTimer);
    for (const socket of this.server.clients) {
      socket.close(GOING_AWAY, 'the daemon is stopping');
      socket.terminate();
    }
    this.server.close();
  }

  /** Sends the whole state to each client that needs it. With many points, that takes many turns. */
  private async catchUp(): Promise<void> {
    const needy = (): StreamClient[] => [...this.clients].filter((client) => client.needsState);
    while (!this.sinceState && needy().length > 0) {
      const since: Buffer[] = [];
      this.sinceState = since;
      const clients = needy().map((client) => ({ client, lapses: client.lapses }));
      const message: StreamMessage = { type: 'state', state: this.station.snapshot() };
      const state = await jsonInSlices(message);
      await forEachInSlices(
        clients,
        ({ client, lapses }) => client.catchUp(state, since, lapses),
        Math.ceil(STATE_BYTES_A_TURN / state.length),
      );
      this.sinceState = undefined;
    }
  }

  private flushSoon(): boolean {
    if (this.clients.size === 0) return false;
    this.flushTimer ??= this.station.clock.setTimeout(
      () => outsideTick(() => this.flush()),
      COALESCE_MS,
    );
    return true;
  }

  private flush(): void {
    const points = [...this.changed];
    const unknown = points.filter(({ value }) => value === null);
    if (points.length > 0) {
      this.broadcast({
        type: 'changes',
        time: isoTime(this.station.clock.utcMs()),
        changes: Object.fromEntries(points.map(({ name, value }) => [name, value])),
        quality: Object.fromEntries(unknown.map(({ name, quality }) => [name, quality])),
      });
    }
    if (this.alarmsChanged) this.broadcast({ type: 'alarms', alarms: this.station.alarms.list() });
    this.changed.clear();
    this.alarmsChanged = false;
    this.flushTimer = undefined;
  }

  private beat(): void {
    for (const client of this.clients) client.beat();
    void this.catchUp();
    this.broadcast({ type: 'heartbeat', time: isoTime(this.station.clock.utcMs()) });
  }

  private broadcast(message: StreamMessage): void {
    if (this.clients.size === 0) return;
    const bytes = encode(message);
    this.sinceState?.push(bytes);
    for (const client of this.clients) client.offer(bytes);
  }
}
