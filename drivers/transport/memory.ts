import type { Clock } from '../../src/core/clock.js';
import { byteMsOf, type ConnectionEvents, type LineSettings, type Transport } from './transport.js';

/** A serial line in memory: bytes take their time at the baud rate, and the cable can be pulled. */
export class MemoryLine {
  readonly transport: Transport;
  /** `cut` loses bytes with no event; `unplugged` takes the port itself away. */
  private state: 'connected' | 'cut' | 'unplugged' = 'connected';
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
      open: (events) => {
        if (this.state === 'unplugged') return Promise.reject(new Error('no such port'));
        this.controller = events;
        return Promise.resolve({
          write: (bytes) => this.sendToDevices(bytes),
          close: () => {
            if (this.controller === events) this.controller = null;
            return Promise.resolve();
          },
        });
      },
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
    const startMs = Math.max(nowMs + delayMs, this.toControllerFreeMs);
    this.toControllerFreeMs = startMs + bytes.length * this.transport.byteMs;
    this.clock.setTimeout(() => {
      if (this.state === 'connected') this.controller?.data(bytes);
    }, this.toControllerFreeMs - nowMs);
  }

  setState(state: 'connected' | 'cut' | 'unplugged'): void {
    this.state = state;
    if (state === 'unplugged') this.controller?.lost('the port was disconnected');
  }

  private sendToDevices(bytes: Buffer): void {
    const nowMs = this.clock.monotonicMs();
    this.toDeviceFreeMs =
      Math.max(nowMs, this.toDeviceFreeMs) + bytes.length * this.transport.byteMs;
    this.clock.setTimeout(() => {
      if (this.state === 'connected') for (const receive of this.devices) receive(bytes);
    }, this.toDeviceFreeMs - nowMs);
  }
}
