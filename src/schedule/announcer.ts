import { isoTime } from '../core/clock.js';
import type { Journal } from '../station/journal.js';
import type { Slot } from './slots.js';

/** An order that is only on its way is no miss. */
const ON_ITS_WAY_MS = 10_000;

/** Puts the AOS and the LOS of one antenna's passes in the journal, and those that it misses. */
export class Announcer {
  /** The pass whose AOS, or whose loss, has been announced. */
  announced: { slot: Slot; tracked: boolean } | null = null;

  constructor(
    private readonly antennaId: string,
    private readonly journal: Journal,
  ) {}

  /** `slot` is the one that is under way. */
  update(slot: Slot | null, tracked: boolean, standingBack: string | null, utcMs: number): void {
    const { announced } = this;
    const same =
      slot?.pass.target === announced?.slot.pass.target &&
      (slot?.fromUtcMs ?? 0) < (announced?.slot.toUtcMs ?? 1);
    if (same && slot && announced) announced.slot = slot;
    if (same && tracked === (announced?.tracked ?? false)) return;
    if (announced?.tracked) this.event('los', announced.slot, 'LOS of');
    this.announced = slot && (tracked || same) ? { slot, tracked } : null;
    if (slot === null) return;
    if (tracked) return this.event('aos', slot, 'AOS of');
    if (same || (standingBack === null && utcMs < slot.fromUtcMs + ON_ITS_WAY_MS)) return;
    this.announced = { slot, tracked };
    if (standingBack !== null) this.event('pass-missed', slot, `As ${standingBack}, it skips`);
  }

  private event(type: string, { pass, from, toUtcMs }: Slot, words: string): void {
    const id = this.antennaId;
    const { target, maxElDeg } = pass;
    const data = { antenna: id, target, aos: from, los: isoTime(toUtcMs), maxElDeg };
    this.journal.event(id, type, `${id}: ${words} ${target}`, data);
  }
}
