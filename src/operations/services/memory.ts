import { z } from 'zod';
import type { Store } from '../../station/store.js';
import { StoredRecord } from '../../station/stored-record.js';
import type { Job } from '../interface.js';
import type { ServiceState } from './machine.js';

const storedSchema = z.object({
  run: z.enum(['off', 'starting', 'lining-up', 'running', 'failed']),
  startedBy: z.string().nullable(),
  wanted: z.boolean(),
  failure: z.object({ step: z.string(), reason: z.string() }).nullable(),
  stoppedBy: z.string().nullable(),
});

type Stored = z.output<typeof storedSchema>;
export type ServiceMemory = StoredRecord<Stored>;

/** How far a run by hand had got, and who stopped the last. A booking stores its own run. */
export function serviceMemory(store: Store, serviceId: string): ServiceMemory {
  return new StoredRecord(store, `service.${serviceId}`, storedSchema);
}

export function reachedBy(job: Job | null, state: ServiceState): Stored['run'] {
  if (job?.booking !== null || state === 'stopping') return 'off';
  if (state === 'failed') return 'failed';
  if (job.trial) return 'lining-up';
  return state === 'on' || state === 'interrupted' ? 'running' : 'starting';
}
