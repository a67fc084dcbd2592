import { BoresightError } from '../core/errors.js';
import type { Hold, HoldKind } from './interface.js';

/** The highest first. */
const WORDS: Record<HoldKind, string> = {
  'emergency-stop': 'is under an emergency stop',
  'lock-out': 'is locked out for maintenance',
  'wind-stow': 'is stowed for wind',
  procedure: 'is busy with a procedure',
};
const RANKS = Object.keys(WORDS) as HoldKind[];

/** The holds on one antenna, of which the highest has the say. */
export class Holds {
  highest: HoldKind | null = null;
  /** The highest hold that ends the order, and does not just interrupt it. */
  ending: HoldKind | null = null;
  private readonly placed = new Map<HoldKind, Hold>();

  constructor(private readonly antennaId: string) {}

  get reason(): string | null {
    return this.get(this.highest)?.reason ?? null;
  }

  /** Nothing may move, not even to stow. */
  get halting(): boolean {
    return this.highest === 'emergency-stop' || this.highest === 'lock-out';
  }

  get(kind: HoldKind | null): Hold | undefined {
    return kind === null ? undefined : this.placed.get(kind);
  }

  describe(kind: HoldKind): string {
    return `${this.antennaId} ${WORDS[kind]}: ${this.get(kind)?.reason}`;
  }

  /** Tells whether that changes what the antenna must do. */
  set(kind: HoldKind, hold: Hold | null): boolean {
    const { highest, ending, placed } = this;
    if (hold === null) placed.delete(kind);
    else placed.set(kind, hold);
    const inForce = RANKS.filter((rank) => placed.has(rank));
    this.highest = inForce[0] ?? null;
    this.ending =
      inForce.find((rank) => rank !== 'wind-stow' && !placed.get(rank)?.passing) ?? null;
    return this.highest !== highest || (this.ending !== ending && this.ending !== null);
  }

  refuseUnless(allowed: HoldKind | null): void {
    const { highest } = this;
    if (highest === null || highest === allowed) return;
    throw new BoresightError('refused', this.describe(highest));
  }
}
