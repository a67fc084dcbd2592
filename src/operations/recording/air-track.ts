import type { Ledger } from '../../station/ledger.js';
import { type Finding, RAIN_RECOVERY_MS, type Surroundings } from './causes.js';
import type { AirState } from './topics.js';

/** Within this time of an outage's start, a surer cause replaces the first. */
const SETTLING_MS = 3000;
/** A booked carrier that takes longer than this to come on is late. */
const KEYING_MS = 2000;

/** Writes the state of one chain or service to the ledger. An outage keeps the cause that began it. */
export class AirTrack {
  state: AirState | null = null;
  private rank = 0;
  private sinceMs = 0;

  constructor(
    private readonly ledger: Ledger,
    private readonly topic: string,
  ) {}

  get wanted(): boolean {
    return this.state?.state === 'up' || this.state?.state === 'down';
  }

  up(): void {
    this.hold(this.state?.state === 'up' ? this.state : { state: 'up' });
  }

  planned(afterLoss = false): void {
    const { state } = this;
    if (state?.state === 'planned') this.hold(state);
    else this.hold(afterLoss ? { state: 'planned', afterLoss } : { state: 'planned' });
  }

  down({ rank, ...cause }: Finding, sky: Surroundings | undefined, nowMs: number): void {
    const { state } = this;
    const found = { state: 'down', ...cause } as const;
    if (state?.state !== 'down') {
      const keying = state?.state === 'planned' && rank === 0;
      return this.begin(keying ? { ...found, keying } : found, rank, nowMs);
    }
    const ageMs = nowMs - this.sinceMs;
    const surer = rank > this.rank;
    // The words for a changeover or a loss are filled in over its first moments.
    const better = ageMs < SETTLING_MS && (surer || (rank === this.rank && rank >= 2));
    if (state.keying ? surer || ageMs > KEYING_MS : better) {
      this.state = found;
      this.rank = rank;
      this.ledger.amend(this.topic, found);
    } else if (surer && cause.category !== state.category) this.begin(found, rank, nowMs);
    else if (state.category === 'rain' && cause.category !== 'rain') {
      const dryForMs = sky?.rain.dryForMs(nowMs) ?? Infinity;
      if (dryForMs > RAIN_RECOVERY_MS) this.begin(found, rank, nowMs);
    }
    this.hold(this.state as AirState);
  }

  private begin(state: AirState, rank: number, nowMs: number): void {
    this.rank = rank;
    this.sinceMs = nowMs;
    this.hold(state);
  }

  private hold(state: AirState): void {
    if (state !== this.state || !this.ledger.isOpen(this.topic)) {
      this.ledger.begin(this.topic, state);
    }
    this.state = state;
  }
}
