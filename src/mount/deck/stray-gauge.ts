import { type Direction, offsetBetween, separationDeg } from '../../core/angles.js';
import { toDeck } from '../../core/attitude.js';
import type { RotatorCapabilities } from '../../equipment/rotator.js';
import { RATE_SPAN_MS, TICK_MS } from '../types.js';
import type { DeckFrame } from './deck-frame.js';

/** An error that is growing is carried on for this long: half a poll, and the mute. */
const GROWTH_MS = 70;
/** A reading is overdue after this many polls. */
const OVERDUE_POLLS = 1.5;

/** At sea the beam leaves its target within a poll, so the interlocks are told what is coming. */
export class StrayGauge {
  private growthDeg = 0;
  private last: { beam?: Direction; offDeg: number; atMs: number } = {
    offDeg: NaN,
    atMs: -Infinity,
  };

  constructor(
    private readonly deck: DeckFrame,
    private readonly rotator: Pick<RotatorCapabilities, 'pollMs' | 'takesRate'>,
  ) {}

  /** `demand` is `null` while the axes follow nothing, and all motion of the beam is then an error. */
  read(beam: Direction, demand: Direction | null, atMs: number): void {
    const { last } = this;
    if (atMs === last.atMs) return;
    const offDeg = demand ? separationDeg(beam, demand) : NaN;
    const share = GROWTH_MS / Math.max(atMs - last.atMs, GROWTH_MS);
    const grownDeg = demand ? offDeg - last.offDeg : separationDeg(beam, last.beam ?? beam);
    this.growthDeg = Math.max(0, share * grownDeg) || 0;
    this.last = { beam, offDeg, atMs };
  }

  strayDeg(beam: Direction, nowMs: number): number {
    const { deck, rotator, growthDeg } = this;
    const { atMs } = this.last;
    if (nowMs - atMs < OVERDUE_POLLS * rotator.pollMs) return growthDeg;
    // Set-points may be lost too. A servo then runs on as it was, and any other drive stops.
    const onDeckAt = (ms: number): Direction => toDeck(deck.attitudeAt(ms), beam);
    const then = onDeckAt(atMs);
    const needed = offsetBetween(then, onDeckAt(nowMs + TICK_MS));
    const step = offsetBetween(then, onDeckAt(atMs + RATE_SPAN_MS));
    const steps = rotator.takesRate ? (nowMs + TICK_MS - atMs) / RATE_SPAN_MS : 0;
    const acrossDeg = needed.crossElDeg - steps * step.crossElDeg;
    return growthDeg + Math.hypot(acrossDeg, needed.elDeg - steps * step.elDeg);
  }
}
