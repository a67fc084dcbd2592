import type { Clock } from '../core/clock.js';
import { RecentMap } from './gate/recent.js';
import type { Journal, JournalEntry } from './journal.js';

export interface Allowance {
  /** How many entries a source may make at once. */
  readonly burst: number;
  /** How long it then takes to earn each further one. */
  readonly everyMs: number;
}

interface Account {
  readonly credit: number;
  readonly atMs: number;
  readonly leftOut: number;
}

/** Limits what each outside source adds to the journal, so that none can crowd out the rest. */
export class JournalQuota {
  private readonly accounts = new RecentMap<Account>(1000);

  constructor(
    private readonly clock: Clock,
    private readonly journal: Journal,
    private readonly allowance: Allowance,
  ) {}

  /** Past its allowance a source's entries are only counted, and its next one gives the count. */
  record(source: string, entry: Omit<JournalEntry, 'time'>): void {
    const { burst, everyMs } = this.allowance;
    const atMs = this.clock.monotonicMs();
    const last = this.accounts.get(source) ?? { credit: burst, atMs, leftOut: 0 };
    const credit = Math.min(burst, last.credit + (atMs - last.atMs) / everyMs);
    if (credit < 1) {
      this.accounts.set(source, { credit, atMs, leftOut: last.leftOut + 1 });
      return;
    }
    this.accounts.set(source, { credit: credit - 1, atMs, leftOut: 0 });
    let note = '';
    if (last.leftOut > 0) note = ` (${last.leftOut} more like it were left out of the journal)`;
    else if (credit < 2) note = ' (more like it may be left out of the journal)';
    this.journal.record({ ...entry, message: entry.message + note });
  }
}
