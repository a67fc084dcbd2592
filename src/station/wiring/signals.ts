import type { Device } from '../../equipment/device.js';

const RETRY_MS = 1000;

/** A number that a device reads. */
export class Gauge {
  constructor(
    readonly device: Device,
    readonly point: string,
  ) {}

  get value(): number | null {
    const value = this.device.values[this.point];
    return typeof value === 'number' ? value : null;
  }
}

/** A true-or-false point of a device, in the sense that the config gives it. */
export class Contact {
  constructor(
    readonly device: Device,
    readonly point: string,
    protected readonly inverted = false,
  ) {}

  get value(): boolean | null {
    const value = this.device.values[this.point];
    return typeof value === 'boolean' ? value !== this.inverted : null;
  }
}

/** A relay that is written until it reads back as wanted, and again if its module loses power. */
export class Output extends Contact {
  private written: boolean | null = null;
  private retryAtMs = 0;
  private writes = 0;

  /** Reads back as off, with no write under way that could change that. */
  get released(): boolean {
    return this.value === false && this.written !== true && this.writes === 0;
  }

  keep(on: boolean, nowMs: number): void {
    const reverses = this.written === !on;
    if (!reverses && (this.value === on || this.writes > 0 || nowMs < this.retryAtMs)) return;
    if (!this.device.online) return;
    this.written = on;
    this.retryAtMs = nowMs + RETRY_MS;
    this.writes++;
    // A failed write shows as a wrong read-back, or as the module going offline.
    const done = (): void => void this.writes--;
    this.device.set(this.point, on !== this.inverted).then(done, done);
  }
}
