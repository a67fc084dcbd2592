import { messageOf } from '../core/errors.js';
import type { Journal } from '../station/journal.js';
import type { Source } from '../station/types.js';
import type { TrackingMode } from '../tracking/types.js';

const AGAIN_MS = 5000;

export interface OwedOrder {
  readonly target: string;
  readonly mode: TrackingMode;
  /** Whose it is, if the antenna has not stored it itself. */
  readonly source?: Source;
}

export interface ResumptionSetup {
  readonly antennaId: string;
  readonly journal: Journal;
  nowMs(): number;
  /** The tracking order that should be in force and is not, or `null`. */
  owed(): OwedOrder | null;
  /** Rejects if the order cannot be carried out now. */
  carryOut(order: OwedOrder, atStart: boolean): Promise<void>;
  /** Stops tracking by an outdated order, and tells whether a stored one is still owed. */
  giveUp(): boolean;
}

/** Brings a tracking order back after a start, a passing hold or an edit of its target. */
export class Resumption {
  /** Why the stored order is not in force, while that is being tried again. */
  problem: string | null = null;
  private dueMs = Infinity;

  constructor(private readonly setup: ResumptionSetup) {}

  /** Something has changed, so that an order may be owed or have become possible. */
  review(): void {
    this.dueMs = 0;
  }

  isDue(nowMs: number): boolean {
    return nowMs >= this.dueMs;
  }

  /** The clock may be wrong or the elements missing for a while, so a failure is tried again. */
  async attempt(atStart: boolean): Promise<void> {
    const { setup } = this;
    const { antennaId: id, journal } = setup;
    const owed = setup.owed();
    this.dueMs = Infinity;
    if (owed === null) return;
    try {
      await setup.carryOut(owed, atStart);
      journal.event(id, 'resumed', `${id} resumes ${owed.mode} tracking of ${owed.target}`);
    } catch (error) {
      this.dueMs = setup.nowMs() + AGAIN_MS;
      // An order or a hold has come meanwhile, and has the say.
      if (setup.owed()?.target !== owed.target) return;
      const problem = `Cannot resume ${owed.target}: ${messageOf(error)}`;
      if (this.problem === null) journal.event(id, 'not-resumed', problem);
      if (setup.giveUp()) this.problem = problem;
    }
  }
}
