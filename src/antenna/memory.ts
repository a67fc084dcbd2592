import { z } from 'zod';
import type { Json } from '../core/values.js';
import { TRACKING_MODES } from '../tracking/types.js';
import type { Store } from '../station/store.js';

const stateSchema = z.object({
  version: z.literal(1),
  order: z.object({ target: z.string(), mode: z.enum(TRACKING_MODES) }).nullable(),
  lockOut: z.string().nullable(),
  fault: z.string().nullable(),
});

const learntSchema = z.object({ version: z.literal(1), learntFor: z.string(), model: z.json() });

export type RememberedState = Omit<z.output<typeof stateSchema>, 'version'>;

/** What one antenna keeps across a restart. */
export class AntennaMemory {
  state: RememberedState;

  constructor(
    private readonly store: Store,
    private readonly id: string,
  ) {
    const stored = store.read(`antenna.${id}`);
    // A record that cannot be read may have held a lock-out, so nothing moves until a reset.
    const fault =
      stored === undefined
        ? null
        : 'its stored state could not be read, and may have held a lock-out; make sure that nobody works on it';
    this.state = stateSchema.safeParse(stored).data ?? { order: null, lockOut: null, fault };
  }

  update(change: Partial<RememberedState>): void {
    const next = { ...this.state, ...change };
    if (JSON.stringify(next) !== JSON.stringify(this.state)) {
      this.state = next;
      void this.store.write(`antenna.${this.id}`, { version: 1, ...next });
    }
  }

  /** `learntFor` describes the target, so that a model outlives no edit of it. */
  learnt(targetId: string, learntFor: string): Json | undefined {
    const stored = learntSchema.safeParse(this.store.read(this.learntKey(targetId))).data;
    return stored?.learntFor === learntFor ? stored.model : undefined;
  }

  saveLearnt(targetId: string, learntFor: string, model: Json): Promise<void> {
    return this.store.write(this.learntKey(targetId), { version: 1, learntFor, model });
  }

  private learntKey(targetId: string): string {
    return `learnt.${this.id}.${targetId}`;
  }
}
