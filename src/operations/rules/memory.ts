import { z } from 'zod';
import type { Store } from '../../station/store.js';
import { StoredRecord } from '../../station/stored-record.js';

const utcMs = z.number().min(0).max(1e13);

const storedSchema = z.object({
  state: z.enum(['watching', 'running', 'done', 'disabled', 'looping']),
  /** Who disabled it; `null` where a damaged file did. */
  disabledBy: z.string().nullable(),
  /** Why its last run failed, until someone has acknowledged that. */
  failure: z.string().nullable(),
  /** When its latest runs began, so that a loop through a restart is found too. */
  runsUtcMs: z.array(utcMs),
  lastRunUtcMs: utcMs.nullable(),
});

export type Remembered = z.output<typeof storedSchema>;

const FRESH: Remembered = {
  state: 'watching',
  disabledBy: null,
  failure: null,
  runsUtcMs: [],
  lastRunUtcMs: null,
};

/** What a restart must not forget of one rule. */
export class RuleMemory {
  value: Remembered;
  private readonly record: StoredRecord<Remembered>;

  constructor(store: Store, ruleId: string) {
    this.record = new StoredRecord(store, `rule.${ruleId}`, storedSchema);
    // A damaged file may have said that it was disabled.
    this.value =
      this.record.value ?? (this.record.damaged ? { ...FRESH, state: 'disabled' } : FRESH);
  }

  update(changes: Partial<Remembered>): void {
    const value = { ...this.value, ...changes };
    if (JSON.stringify(value) === JSON.stringify(this.value)) return;
    this.value = value;
    this.record.save(value);
  }
}
