import { z } from 'zod';
import type { Json } from '../core/values.js';
import type { Store } from './store.js';

const versionSchema = z.object({ version: z.literal(1) });

/** One small record of the store. It is written only when it changes, to spare an SD card. */
export class StoredRecord<Value extends Readonly<Record<string, Json | undefined>>> {
  /** `null` when there is none, or it is damaged. */
  value: Value | null;
  /** There is a file, but what it said is not known. Its owner must assume the worst. */
  damaged: boolean;

  constructor(
    private readonly store: Store,
    private readonly key: string,
    schema: z.ZodType<Value>,
  ) {
    const stored = store.read(key);
    const known = stored !== undefined && versionSchema.safeParse(stored).success;
    this.value = known ? (schema.safeParse(stored).data ?? null) : null;
    this.damaged = stored !== undefined && this.value === null;
  }

  /** `null` removes it. */
  save(value: Value | null): void {
    if (!this.damaged && JSON.stringify(value) === JSON.stringify(this.value)) return;
    this.value = value;
    this.damaged = false;
    void this.store.write(this.key, value && { version: 1, ...value });
  }
}
