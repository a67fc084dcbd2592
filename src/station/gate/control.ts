import { z } from 'zod';
import type { Journal } from '../journal.js';
import type { Store } from '../store.js';
import { StoredRecord } from '../stored-record.js';

const storedSchema = z.object({ holders: z.record(z.string(), z.string()) });

/** Who holds control of each antenna. It outlives a restart. */
export class Control {
  readonly holders: Map<string, string>;
  private readonly record: StoredRecord<z.output<typeof storedSchema>>;

  constructor(
    store: Store,
    private readonly journal: Journal,
  ) {
    this.record = new StoredRecord(store, 'control', storedSchema);
    this.holders = new Map(Object.entries(this.record.value?.holders ?? {}));
  }

  /** Says in the journal what the restart has done to control. */
  start(): void {
    if (this.record.damaged) {
      const message = 'Who had control could not be read, so nobody has it now';
      this.journal.event('station', 'control-released', message);
      this.save();
    }
    for (const [antenna, name] of this.holders) {
      const message = `${name} keeps control of ${antenna} after the restart`;
      this.journal.event(antenna, 'control-kept', message);
    }
  }

  /** `null` lets the antenna obey anyone. */
  give(antenna: string, name: string | null): void {
    const before = this.holders.get(antenna);
    if (name === null) this.holders.delete(antenna);
    else this.holders.set(antenna, name);
    this.save();
    if (name === null || before === undefined || before === name) return;
    this.journal.event(
      antenna,
      'control-taken',
      `${name} took control of ${antenna} from ${before}`,
    );
  }

  release(name: string, why: string): void {
    for (const [antenna, holder] of this.holders) {
      if (holder !== name) continue;
      this.give(antenna, null);
      const message = `${name} no longer has control of ${antenna}: ${why}`;
      this.journal.event(antenna, 'control-released', message);
    }
  }

  private save(): void {
    const { holders } = this;
    this.record.save(holders.size > 0 ? { holders: Object.fromEntries(holders) } : null);
  }
}
