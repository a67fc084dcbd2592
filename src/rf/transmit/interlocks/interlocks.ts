import type { Verdict } from './verdict.js';

export interface Interlock {
  /** As it appears among a chain's `inhibits`. */
  readonly name: string;
  /** What it means when it is active. */
  readonly reason: string;
  /** The carrier returns by itself after a passing inhibit; any other withdraws the request. */
  readonly passing?: boolean | undefined;
  /** How long a carrier that is asked for rides it out. */
  readonly graceMs?: number;
  /** Which of its causes the grace is for; by default all. */
  readonly graceCovers?: (verdict: Verdict) => boolean;
  readonly alarmOnly?: boolean | undefined;
  /** Its cause cannot flicker, so the carrier returns with no delay. */
  readonly steady?: boolean;
  /** `active` is whether it inhibits now, for a check that clears at a lower threshold. */
  check(active: boolean, nowMs: number): Verdict;
}

/**
 * `clearing`: its cause has gone, and it is waiting out the delay. `waived`: its cause is there, but
 * the config lets the carrier go on.
 */
export type InterlockState = Exclude<Verdict, 'masked'> | 'clearing' | 'waived';

export interface InterlockStatus {
  readonly interlock: Interlock;
  state: InterlockState;
  active: boolean;
  /** When it last held back a carrier that was asked for. */
  heldBackAtMs: number;
  /** When a carrier that was asked for last had it clear. Its grace runs from then. */
  soundAtMs: number;
}

function inGrace(
  status: InterlockStatus,
  verdict: Verdict,
  requested: boolean,
  nowMs: number,
): boolean {
  const { graceMs = 0, graceCovers } = status.interlock;
  return requested && nowMs - status.soundAtMs < graceMs && (graceCovers?.(verdict) ?? true);
}

/** All the interlocks of one chain. Evaluating them allocates nothing unless the list changes. */
export class Interlocks {
  readonly all: readonly InterlockStatus[];
  /** The active ones by name; a new list whenever it changes. */
  inhibits: readonly string[] = [];
  /** The first active one that is not passing. */
  withdrawing: InterlockStatus | null = null;

  constructor(
    interlocks: readonly Interlock[],
    private readonly resumeAfterMs: number,
  ) {
    this.all = interlocks.map((interlock) => ({
      interlock,
      state: 'unknown',
      active: false,
      heldBackAtMs: -Infinity,
      soundAtMs: -Infinity,
    }));
  }

  get active(): InterlockStatus[] {
    return this.all.filter(({ active }) => active);
  }

  /** Nothing inhibits but a changeover, if that. */
  get onlySteady(): boolean {
    return this.all.every(({ active, interlock }) => !active || interlock.steady);
  }

  evaluate(requested: boolean, nowMs: number): void {
    let changed = false;
    this.withdrawing = null;
    for (const status of this.all) {
      const { interlock } = status;
      const verdict = interlock.check(status.active && requested, nowMs);
      const present = verdict === 'tripped' || verdict === 'unknown';
      const waived = present && (interlock.alarmOnly || inGrace(status, verdict, requested, nowMs));
      const unsafe = present && !waived;
      if (!waived) status.soundAtMs = requested && !unsafe ? nowMs : -Infinity;
      if (!requested) status.heldBackAtMs = -Infinity;
      else if (unsafe && !interlock.steady) status.heldBackAtMs = nowMs;
      const clearing = !unsafe && nowMs - status.heldBackAtMs < this.resumeAfterMs;
      const active = unsafe || clearing;
      if (clearing || waived) status.state = clearing ? 'clearing' : 'waived';
      else status.state = verdict === 'masked' ? 'unknown' : verdict;
      changed ||= active !== status.active;
      status.active = active;
      if (unsafe && !interlock.passing) this.withdrawing ??= status;
    }
    if (changed) this.inhibits = this.active.map(({ interlock }) => interlock.name);
  }
}

export function describeInterlock({ interlock, state }: InterlockStatus): string {
  if (state === 'unknown') return `${interlock.name} (no reading)`;
  return `${interlock.name} (${state === 'clearing' ? 'clearing' : interlock.reason})`;
}
