import { z } from 'zod';
import type { Store } from '../../../station/store.js';
import { StoredRecord } from '../../../station/stored-record.js';

const goalSchema = z.object({
  /** The EIRP that each carrier is ramped to, if it was set that way. */
  eirpDbw: z.number().nullable(),
  /** The attenuation to go back to, while the carrier is held lower until its gain is known. */
  attenuationDb: z.number().nullable(),
});

export type LevelGoal = z.output<typeof goalSchema>;

/** What a chain's level was asked to be, as far as its equipment does not remember that. */
export function levelGoal(store: Store, chainId: string): StoredRecord<LevelGoal> {
  return new StoredRecord(store, `level.${chainId}`, goalSchema);
}
