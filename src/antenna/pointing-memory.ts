import { z } from 'zod';
import type { Frame } from '../mount/geometry/frame.js';
import type { Store } from '../station/store.js';
import { StoredRecord } from '../station/stored-record.js';
import type { Controller, Order, Trust } from '../tracking/types.js';

const words = z.string().nullable();
const trustSchema = z.object({
  target: z.enum(['untested', 'unheard', 'doubted', 'vouched']),
  subject: words,
  targetDoubt: words,
  declaresBeacon: z.literal(true).optional(),
  mount: z.enum(['trusted', 'doubted', 'compensated']),
  mountDoubt: words,
});
const lobeSchema = z.object({
  subject: z.string(),
  levelDbm: z.number(),
  /** Its peak, from the prediction. The dish itself may be left in mid-probe. */
  at: z.object({ crossElDeg: z.number(), elDeg: z.number() }).optional(),
});

type Lobe = z.output<typeof lobeSchema>;

const LEVEL_CHECK_MS = 60_000;
const SETTLE_MS = 1000;
const LEVEL_STEP_DB = 1.5;
/** In beamwidths. */
const PLACE_STEP = 0.08;

function doubtOfMount(mountDoubt: string, trust: Trust | null): Trust {
  return {
    target: 'untested',
    subject: null,
    targetDoubt: null,
    ...trust,
    mount: 'doubted',
    mountDoubt,
  };
}

/** Keeps across a restart what speaks against an antenna's pointing, and what speaks for it. */
export class PointingMemory {
  private readonly doubts: StoredRecord<Trust>;
  private readonly lobe: StoredRecord<Lobe>;
  private checkAtMs = 0;
  private tickedAtMs = 0;
  private changedAtMs = 0;
  private jump: string | null = null;

  constructor(
    store: Store,
    antennaId: string,
    private readonly beamwidthDeg: number,
    private readonly axes: Frame,
  ) {
    this.doubts = new StoredRecord(store, `doubt.${antennaId}`, trustSchema);
    this.lobe = new StoredRecord(store, `lobe.${antennaId}`, lobeSchema);
  }

  get trust(): Trust | null {
    return this.doubts.damaged
      ? doubtOfMount('The stored doubt about the pointing could not be read.', null)
      : this.doubts.value;
  }

  /** The level and the place of this target's main lobe, if the dish was left on it. */
  lobeOf(subject: string | undefined): Lobe | undefined {
    const { value } = this.lobe;
    return value !== null && value.subject === subject ? value : undefined;
  }

  /** The chart has changed. Its estimate follows only later, so the lobe's place waits for that. */
  save(controller: Controller, order: Order): void {
    this.checkAtMs = Math.min(this.checkAtMs, this.tickedAtMs + SETTLE_MS);
    this.changedAtMs = this.tickedAtMs;
    this.saveAll(controller, order);
  }

  tick(controller: Controller, order: Order, jump: string | null, nowMs: number): void {
    this.tickedAtMs = nowMs;
    if (nowMs < this.checkAtMs && jump === this.jump) return;
    this.jump = jump;
    this.checkAtMs = nowMs + (this.settled ? LEVEL_CHECK_MS : SETTLE_MS);
    this.saveAll(controller, order);
  }

  private get settled(): boolean {
    return this.tickedAtMs - this.changedAtMs >= SETTLE_MS;
  }

  private saveAll(controller: Controller, order: Order): void {
    const trust = controller.trust();
    // A jump counts as a slip only once it has lasted. Until then it is stored as a doubt, or a
    // restart would take the new reading for the truth.
    const jumped =
      this.jump === null
        ? null
        : doubtOfMount(`A position sensor may have slipped: ${this.jump}`, trust);
    this.doubts.save(jumped ?? trust);
    this.saveLobe(controller, order);
  }

  private saveLobe(controller: Controller, order: Order): void {
    const { phase, probing, estimate, prediction } = controller.status;
    const levelDbm = controller.lobeDbm();
    const subject = order.kind === 'track' ? order.subject : undefined;
    const stored = this.lobeOf(subject);
    // A resumed order that has yet to confirm its lobe has not moved the dish.
    if (stored && phase === 'acquiring' && !probing && order.kind === 'track' && order.lobeDbm)
      return;
    if (levelDbm === null || subject === undefined) return this.lobe.save(null);
    const at =
      this.settled && estimate && prediction
        ? this.axes.offsetBetween(prediction, estimate)
        : stored?.at;
    const movedDeg =
      at && stored?.at
        ? Math.hypot(at.crossElDeg - stored.at.crossElDeg, at.elDeg - stored.at.elDeg)
        : Infinity;
    const near = Math.abs(levelDbm - (stored?.levelDbm ?? Infinity)) < LEVEL_STEP_DB;
    if (near && (!at || movedDeg < PLACE_STEP * this.beamwidthDeg)) return;
    this.lobe.save({ subject, levelDbm, at: at && { crossElDeg: at.crossElDeg, elDeg: at.elDeg } });
  }
}
