import { z } from 'zod';
import type { AimRecord } from '../../antenna/interface.js';
import type { Store } from '../../station/store.js';
import { StoredRecord } from '../../station/stored-record.js';

const aimSchema = z.object({
  target: z.string().optional(),
  rest: z.object({ azDeg: z.number(), elDeg: z.number() }).optional(),
  utcMs: z.number().optional(),
  streamed: z.boolean().optional(),
});

const storedSchema = z.object({
  state: z.enum(['off', 'requested', 'lost']),
  /** What it is asked for; `null` while the dish has yet to come to rest. */
  aim: aimSchema.nullable(),
  lost: z.object({ cause: z.string(), time: z.string(), aim: z.string() }).nullable(),
  mutedBy: z.string().nullable(),
  /** Tells one person's mute from the next. */
  muteStamp: z.number().default(0),
  /** The amplifiers that may be on, and that no permit relay would cut off. */
  live: z.array(z.string()).default([]),
});

export type CarrierMemory = StoredRecord<z.output<typeof storedSchema>>;

/** What a chain's carrier was asked for, or why it is off. There is none until its first command. */
export function carrierMemory(store: Store, chainId: string): CarrierMemory {
  return new StoredRecord(store, `carrier.${chainId}`, storedSchema);
}

export function describeAim(aim: AimRecord | null): string {
  if (aim?.target !== undefined) return aim.target;
  if (aim?.rest === undefined) return 'where the antenna pointed';
  return `azimuth ${aim.rest.azDeg.toFixed(2)}°, elevation ${aim.rest.elDeg.toFixed(2)}°`;
}
