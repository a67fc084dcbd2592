import { z } from 'zod';
import type { Store } from '../station/store.js';
import { StoredRecord } from '../station/stored-record.js';

const storedSchema = z.object({ doubt: z.string() });

/** Carries a jump, a leap or a freeze across a restart, after which the sensor would look sound. */
export class KeptDoubt {
  /** What an earlier run left. Only a person ends it. */
  inherited: string | null = null;
  private readonly stored: StoredRecord<z.output<typeof storedSchema>>;

  constructor(store: Store) {
    this.stored = new StoredRecord(store, 'platform-doubt', storedSchema);
    const { value, damaged } = this.stored;
    if (value) this.inherited = `${value.doubt}, before the last restart`;
    if (damaged) this.inherited = 'a doubt from before the last restart could not be read';
  }

  note(doubt: string | null): void {
    if (this.inherited === null) this.stored.save(doubt === null ? null : { doubt });
  }

  end(): void {
    this.inherited = null;
    this.stored.save(null);
  }
}
