import type { Clock } from '../../src/core/clock.js';
import {
  byteMsOf,
  type Connection,
  type ConnectionEvents,
  isNetworkPort,
  type LineSettings,
  type Transport,
} from './transport.js';

/**
 * `cut` loses bytes with no event. `unplugged` takes the port itself away. `half-open` loses the
 * bytes of the present connection, and ends when a new one is made.
 */
export type CableState = 'connected' | 'cut' | 'unplugged' | 'half-open';

/** A serial line in memory: bytes take their time at the baud rate, and the cable can be pulled. */
export class MemoryLine {
  readonly transport: Transport;
  /** The controller hears its own bytes, as through a two-wire RS-485 adapter. */
  echoes = false;
  /** Added to the time that bytes take in each direction. Their order is kept. */
  readonly delayMs = { requests: 0, replies: 0 };
  /** What noise leaves of a request. */
  spoilRequest: ((bytes: Buffer) => Buffer) | null = null;
  private state: CableState = 'connected';
  private controller: ConnectionEvents | null = null;
  private readonly devices: ((bytes: Buffer) => void)[] = [];
  private toDeviceFreeMs = 0;
  private toControllerFreeMs = 0;

  constructor(
    private readonly clock: Clock,
    line: LineSettings,
    name = 'memory',
  ) {
    this.transport = {
      name,
      byteMs: byteMsOf(line),
      open: (events) =>
        this.state === 'unplugged'
          ? Promise.reject(new Error('no such port'))
          : Promise.resolve(this.connect(events, !isNetworkPort(name))),
    };
  }

  get isOpen(): boolean {
    return this.controller !== null;
  }

  /** Adds a device to the line. Every device hears all that the controller sends. */
  attach(receive: (bytes: Buffer) => void): void {
    this.devices.push(receive);
  }

  /** Sends from a device to the controller, starting after `delayMs`. */
  reply(bytes: Buffer, delayMs = 0): void {
    const nowMs = this.clock.monotonicMs();
    const startMs = Math.max(nowMs + delayMs + this.delayMs.replies, this.toControllerFreeMs);
    this.toControllerFreeMs = startMs + bytes.length * this.transport.byteMs;
    this.clock.setTimeout(() => {
      if (this.state === 'connected') this.controller?.data(bytes);
    }, this.toControllerFreeMs - nowMs);
  }

  setState(state: CableState): void {
    this.state = state;
    if (state === 'unplugged') this.controller?.lost('the port was disconnected');
  }

  /** A new connection has been made. */
  reconnected(): void {
    if (this.state === 'half-open') this.state = 'connected';
  }

  private connect(events: ConnectionEvents, isLocal: boolean): Connection {
    this.controller = events;
    this.reconnected();
    return {
      write: (bytes) => this.state === 'half-open' || this.sendToDevices(bytes),
      close: () => {
        if (this.controller === events) this.controller = null;
        return Promise.resolve();
      },
      ...(isLocal && { isIntact: () => this.state !== 'half-open' }),
    };
  }

  private sendToDevices(bytes: Buffer): void {
    const nowMs = this.clock.monotonicMs();
    const startMs = Math.max(nowMs + this.delayMs.requests, this.toDeviceFreeMs);
    const arriving = this.spoilRequest?.(bytes) ?? bytes;
    this.toDeviceFreeMs = startMs + bytes.length * this.transport.byteMs;
    this.clock.setTimeout(() => {
      if (this.state !== 'connected') return;
      if (this.echoes) this.controller?.data(bytes);
      if (arriving.length > 0) for (const receive of this.devices) receive(arriving);
    }, this.toDeviceFreeMs - nowMs);
  }
}
