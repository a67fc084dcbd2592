import { BoresightError } from '../core/errors.js';
import { RecentMap } from '../station/gate/recent.js';
import type { Source } from '../station/types.js';
import type { Order } from '../tracking/types.js';

type Jog = Extract<Order, { kind: 'jog' }>;

interface Press {
  readonly sender: string;
  /** `null` once its own sender has given another order. */
  jog: Jog | null;
  untilMs: number;
  readonly repeated: boolean;
}

/** A jog that comes after a longer gap than this, or than its own duration, is a new one. */
const RELEASED_MS = 1000;

const MARKED_GAP_MS = 30_000;

const senderOf = (source: Source | null): string => `${source?.channel} ${source?.name}`;

/** Keeps a jog that is being repeated from undoing a stop that has come in between. */
export class JogGuard {
  private last: Press | null = null;
  /** Until when each sender's further jogs count as the one that was cut off. */
  private readonly barredUntilMs = new Map<string, number>();

  /** Senders that mark the first jog of each press. A gap in theirs is only a slow network. */
  private readonly marking = new RecentMap<true>(100);
  private tickedAtMs = Infinity;

  /** While this process stood still, the sender did not. */
  tick(nowMs: number): void {
    const pausedMs = nowMs - this.tickedAtMs;
    this.tickedAtMs = nowMs;
    if (pausedMs > RELEASED_MS / 2) this.prolong(pausedMs);
  }

  /** Throws for a jog that goes on with one which was cut off. False for its release. */
  admits(jog: Jog, begins: boolean, source: Source, nowMs: number): boolean {
    const sender = senderOf(source);
    this.tick(nowMs);
    if (begins) this.marking.set(sender, true);
    const gapMs = this.marking.has(sender) ? MARKED_GAP_MS : RELEASED_MS;
    const untilMs = nowMs + Math.max(gapMs, jog.durationMs);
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

  private prolong(byMs: number): void {
    if (this.last !== null) this.last.untilMs += byMs;
    for (const [sender, untilMs] of this.barredUntilMs)
      this.barredUntilMs.set(sender, untilMs + byMs);
  }

  /** Some other order has taken effect. */
  cutOff(by: Source | null, nowMs: number): void {
    const { last, barredUntilMs } = this;
    for (const [sender, untilMs] of barredUntilMs)
      if (nowMs >= untilMs) barredUntilMs.delete(sender);
    // Two people may share a name, so a sender's own stop bars it only if it was repeating its jog.
    // A single jog, a stop and another jog is what a script sends.
    if (last === null) return;
    if (last.repeated || last.sender !== senderOf(by)) {
      barredUntilMs.set(last.sender, last.untilMs);
      this.last = null;
    } else last.jog = null;
  }
}

const isSame = (a: Jog | null, b: Jog): boolean =>
  a?.azRateDegS === b.azRateDegS && a.elRateDegS === b.elRateDegS;
