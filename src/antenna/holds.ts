import { BoresightError } from '../core/errors.js';
import type { HoldKind } from './interface.js';

/** The highest first. */
const WORDS: Record<HoldKind, string> = {
  'emergency-stop': 'is under an emergency stop',
  'lock-out': 'is locked out for maintenance',
  'wind-stow': 'is stowed for wind',
  procedure: 'is busy with a procedure',
};
const RANKS = Object.keys(WORDS) as HoldKind[];

/** The holds on one antenna, of which only the highest counts. */
export class Holds {
  highest: HoldKind | null = null;
  private readonly reasons = new Map<HoldKind, string>();

  constructor(private readonly antennaId: string) {}

  get reason(): string | null {
    return (this.highest && this.reasons.get(this.highest)) ?? null;
  }

  /** Nothing may move, not even to stow. */
  get halting(): boolean {
    return this.highest === 'emergency-stop' || this.highest === 'lock-out';
  }

  /** Tells whether the highest has changed. */
  set(kind: HoldKind, reason: string | null): boolean {
    if (reason === null) this.reasons.delete(kind);
    else this.reasons.set(kind, reason);
    const before = this.highest;
    this.highest = RANKS.find((rank) => this.reasons.has(rank)) ?? null;
    return this.highest !== before;
  }

  refuseUnless(allowed: HoldKind | null): void {
    const { antennaId, highest, reason } = this;
    if (highest === null || highest === allowed) return;
    throw new BoresightError('refused', `${antennaId} ${WORDS[highest]}: ${reason}`);
  }
}
