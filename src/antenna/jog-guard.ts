import { BoresightError } from '../core/errors.js';
import type { Source } from '../station/types.js';
import type { Order } from '../tracking/types.js';

type Jog = Extract<Order, { kind: 'jog' }>;

/** A jog that comes after a longer gap than this, or than its own duration, is a new one. */
const RELEASED_MS = 1000;

const senderOf = (source: Source | null): string => `${source?.channel} ${source?.name}`;

/** Keeps a jog that is being repeated from undoing a stop that has come in between. */
export class JogGuard {
  private last: { sender: string; jog: Jog; untilMs: number; repeated: boolean } | null = null;
  /** Until when each sender's further jogs count as the one that was cut off. */
  private readonly barredUntilMs = new Map<string, number>();

  /** Throws for a jog that goes on with one which was cut off. False for its release. */
  admits(jog: Jog, begins: boolean, source: Source, nowMs: number): boolean {
    const sender = senderOf(source);
    const untilMs = nowMs + Math.max(RELEASED_MS, jog.durationMs);
    const barred = !begins && nowMs < (this.barredUntilMs.get(sender) ?? -Infinity);
    const still = jog.azRateDegS === 0 && jog.elRateDegS === 0;
    if (barred && !still) {
      this.barredUntilMs.set(sender, untilMs);
      throw new BoresightError('refused', 'the jog was stopped; let go, and begin it again');
    }
    this.barredUntilMs.delete(sender);
    if (barred) return false;
    const { last } = this;
    const repeated = last?.sender === sender && nowMs < last.untilMs && isSame(last.jog, jog);
    this.last = still ? null : { sender, jog, untilMs, repeated };
    return true;
  }

  /** Some other order has taken effect. */
  cutOff(by: Source | null, nowMs: number): void {
    const { last, barredUntilMs } = this;
    this.last = null;
    for (const [sender, untilMs] of barredUntilMs)
      if (nowMs >= untilMs) barredUntilMs.delete(sender);
    // Two people may share a name. But one jog, a stop and another jog from one sender is a script.
    if (last !== null && (last.repeated || last.sender !== senderOf(by))) {
      barredUntilMs.set(last.sender, last.untilMs);
    }
  }
}

const isSame = (a: Jog, b: Jog): boolean =>
  a.azRateDegS === b.azRateDegS && a.elRateDegS === b.elRateDegS;
