import { z } from 'zod';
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
const lobeSchema = z.object({ subject: z.string(), levelDbm: z.number() });

const LEVEL_CHECK_MS = 60_000;
const LEVEL_STEP_DB = 1.5;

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
  private readonly lobe: StoredRecord<z.output<typeof lobeSchema>>;
  private checkAtMs = 0;
  private jump: string | null = null;

  constructor(store: Store, antennaId: string) {
    this.doubts = new StoredRecord(store, `doubt.${antennaId}`, trustSchema);
    this.lobe = new StoredRecord(store, `lobe.${antennaId}`, lobeSchema);
  }

  get trust(): Trust | null {
    return this.doubts.damaged
      ? doubtOfMount('The stored doubt about the pointing could not be read.', null)
      : this.doubts.value;
  }

  /** The level of this target's main lobe, if the dish was left on it. */
  lobeDbm(subject: string | undefined): number | undefined {
    const { value } = this.lobe;
    return value?.subject === subject ? value?.levelDbm : undefined;
  }

  save(controller: Controller, order: Order): void {
    const trust = controller.trust();
    // A jump is not known for a slip until it has lasted, and a restart would take it for the truth.
    const jumped =
      this.jump === null
        ? null
        : doubtOfMount(`A position sensor may have slipped: ${this.jump}`, trust);
    this.doubts.save(jumped ?? trust);
    const levelDbm = controller.lobeDbm();
    const subject = order.kind === 'track' ? order.subject : undefined;
    if (levelDbm === null || subject === undefined) return this.lobe.save(null);
    const near = Math.abs(levelDbm - (this.lobeDbm(subject) ?? Infinity)) < LEVEL_STEP_DB;
    if (!near) this.lobe.save({ subject, levelDbm });
  }

  tick(controller: Controller, order: Order, jump: string | null, nowMs: number): void {
    if (nowMs < this.checkAtMs && jump === this.jump) return;
    this.jump = jump;
    this.checkAtMs = nowMs + LEVEL_CHECK_MS;
    this.save(controller, order);
  }
}
