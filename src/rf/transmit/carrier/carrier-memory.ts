import { z } from 'zod';
import type { AimRecord } from '../../../antenna/interface.js';
import { describeDirection } from '../../../core/angles.js';
import { type Clock, isoTime } from '../../../core/clock.js';
import type { Store } from '../../../station/store.js';
import { StoredRecord } from '../../../station/stored-record.js';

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

type Stored = z.output<typeof storedSchema>;
export type CarrierMemory = StoredRecord<Stored>;

function describeAim(aim: AimRecord | null): string {
  if (aim?.target !== undefined) return aim.target;
  if (aim?.rest === undefined) return 'where the antenna pointed';
  return describeDirection(aim.rest, (deg) => `${deg.toFixed(2)}°`);
}

/** What a chain's carrier was asked for, or why it is off. Nothing is stored until its first command. */
export class CarrierRecord {
  readonly memory: CarrierMemory;
  /** What it was last asked for. */
  aim: AimRecord | null;
  muteStamp: number;

  constructor(
    store: Store,
    chainId: string,
    private readonly clock: Clock,
  ) {
    this.memory = new StoredRecord(store, `carrier.${chainId}`, storedSchema);
    this.aim = this.memory.value?.aim ?? null;
    this.muteStamp = this.memory.value?.muteStamp ?? 0;
  }

  /** The stamp is the time, so that one which a failed disk has lost is not given again. */
  stampMute(): void {
    this.muteStamp = Math.max(this.muteStamp + 1, Math.round(this.clock.utcMs()));
  }

  /** How a loss for this cause, at this moment, is shown and stored. */
  lossBy(cause: string): NonNullable<Stored['lost']> {
    return { cause, time: isoTime(this.clock.utcMs()), aim: describeAim(this.aim) };
  }

  /** A chain that has never been used gets no record, unless its amplifier `isShared`. */
  save({ state, lost, mutedBy, live }: Omit<Stored, 'aim' | 'muteStamp'>, isShared: boolean): void {
    const { memory, muteStamp } = this;
    const isAtRest = state === 'off' && live.length === 0 && mutedBy === null;
    if (isAtRest && !isShared && memory.value === null && !memory.damaged) return;
    const aim = state === 'requested' ? this.aim : null;
    memory.save({ state, aim, lost, mutedBy, muteStamp, live });
  }
}
