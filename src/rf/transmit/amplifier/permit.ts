import type { Clock } from '../../../core/clock.js';
import { OnDelay } from '../../../core/on-delay.js';
import { type Verdict, verdictOf } from '../interlocks/verdict.js';
import type { Contact } from '../../../station/wiring/signals.js';
import type { Wiring } from '../../../station/wiring/wiring.js';
import type { PermitConfig } from '../config.js';

const PULSES_A_HOLD = 4;
const CLOSE_LIMIT_MS = 2000;
const OPEN_AGAIN_MS = 500;
/** For the module's own timer, and the relay's release. */
const LAPSE_MARGIN_MS = 300;

/** A relay in series with the amplifier's enable line, closed only by repeated timed pulses. */
export class PermitRelay {
  wanted = false;
  private pulsing = false;
  /** The module has taken an order to open since the last pulse. */
  private opened = false;
  private pulsedAtMs: number;
  private sendAtMs = 0;
  private failed = false;
  /** Until when the last pulse that got through holds it; `Infinity` before the first. */
  private heldUntilMs = Infinity;
  private seenClosed = false;
  private readonly stillOpen = new OnDelay(CLOSE_LIMIT_MS);

  constructor(
    readonly relay: Contact,
    private readonly pulse: () => Promise<void>,
    private readonly holdMs: number,
    private readonly clock: Clock,
  ) {
    // The daemon before this one may have just sent a pulse.
    this.pulsedAtMs = clock.monotonicMs();
  }

  get closed(): boolean {
    return this.relay.value === true;
  }

  /** Known to be open: read back so after an order, or its last pulse has run out. */
  get open(): boolean {
    if (this.wanted || this.pulsing || this.closed) return false;
    if (this.opened && this.relay.value === false) return true;
    return this.clock.monotonicMs() > this.pulsedAtMs + this.holdMs + LAPSE_MARGIN_MS;
  }

  get verdict(): Verdict {
    const { value } = this.relay;
    // A relay that has dropped has ended the carrier, and closing it again would key the amplifier.
    const lapsed = this.clock.monotonicMs() > this.heldUntilMs;
    const dropped = this.wanted && (lapsed || (this.seenClosed && value === false));
    return verdictOf(dropped || (value === null ? null : this.failed));
  }

  keep(closed: boolean, nowMs: number): void {
    const changed = closed !== this.wanted;
    this.wanted = closed;
    if (!closed) this.heldUntilMs = Infinity;
    this.seenClosed = this.heldUntilMs < Infinity && (this.seenClosed || this.closed);
    this.failed = this.stillOpen.holds(closed && !this.closed, nowMs);
    if (!changed && nowMs < this.sendAtMs) return;
    if (closed && !this.pulsing) {
      this.sendAtMs = nowMs + this.holdMs / PULSES_A_HOLD;
      void this.sendPulse();
    } else if (!closed && (changed || this.closed)) {
      this.sendAtMs = nowMs + OPEN_AGAIN_MS;
      void this.sendOpen();
    }
  }

  private async sendPulse(): Promise<void> {
    this.pulsing = true;
    this.opened = false;
    try {
      await this.pulse();
      if (this.wanted) this.heldUntilMs = this.clock.monotonicMs() + this.holdMs;
    } catch {
      // The next pulse may get through before this one's time is up.
    }
    this.pulsing = false;
    this.pulsedAtMs = this.clock.monotonicMs();
    // An order to open overtakes a pulse that waits on the bus.
    if (!this.wanted) await this.sendOpen();
  }

  private async sendOpen(): Promise<void> {
    const afterLastPulse = !this.pulsing;
    const { device, point } = this.relay;
    try {
      await device.set(point, false, { urgent: true });
      this.opened = afterLastPulse && !this.wanted && !this.pulsing;
    } catch {
      // The pulse runs out by itself.
    }
  }
}

export function wirePermit(config: PermitConfig, wiring: Wiring, clock: Clock): PermitRelay {
  const [relay, closeFor] = wiring.pulsedRelay(config, 'permit');
  const holdMs = Math.round(config.holdS * 10) * 100;
  return new PermitRelay(relay, () => closeFor(holdMs), holdMs, clock);
}
