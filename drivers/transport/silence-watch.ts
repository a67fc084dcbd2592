import type { Clock } from '../../src/core/clock.js';

/** How long a stop or a mute may go into a silent connection before a new one is made. */
const URGENT_SILENCE_MS = 1000;
/** Longer than a controller that restarts on every new connection takes to home its axes. */
const LONGEST_BACK_OFF_MS = 96_000;

/**
 * Decides when a silent connection is worth making again. It may be half open: the other end has
 * forgotten it, and no event says so. Each new one is given as long as the silence has lasted so far.
 */
export class SilenceWatch {
  private heardAtMs = 0;
  /** Since the last byte was heard, an answer has failed to come, and something urgent was asked. */
  private missed = false;
  private urgent = false;
  private silentSinceMs = Infinity;
  private backOffMs = 0;
  private timer: unknown;

  /** `renew` is called when an urgent request has waited long enough. */
  constructor(
    private readonly clock: Clock,
    private readonly renew: () => void,
  ) {}

  /** Bytes came, or the connection was opened or closed. */
  restart(): void {
    this.heardAtMs = this.clock.monotonicMs();
    this.missed = false;
    this.urgent = false;
    if (this.timer !== undefined) this.clock.clearTimeout(this.timer);
    this.timer = undefined;
  }

  /** A device works over this connection. Bytes alone do not prove that: they may be a greeting. */
  proven(): void {
    this.silentSinceMs = Infinity;
    this.backOffMs = 0;
  }

  answerMissed(): void {
    this.missed = true;
    this.arm();
  }

  urgentAsked(): void {
    this.urgent = true;
    this.arm();
  }

  hasLasted(forMs: number): boolean {
    return this.leftMs(forMs) <= 0;
  }

  /** The connection is being made again. */
  backOff(): void {
    this.silentSinceMs = Math.min(this.silentSinceMs, this.heardAtMs);
    this.backOffMs = Math.min(this.clock.monotonicMs() - this.silentSinceMs, LONGEST_BACK_OFF_MS);
  }

  private leftMs(forMs: number): number {
    return this.heardAtMs + Math.max(forMs, this.backOffMs) - this.clock.monotonicMs();
  }

  private arm(): void {
    if (!this.missed || !this.urgent || this.timer !== undefined) return;
    this.timer = this.clock.setTimeout(this.renew, Math.max(0, this.leftMs(URGENT_SILENCE_MS)));
  }
}
