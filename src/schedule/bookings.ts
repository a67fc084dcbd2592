import { z } from 'zod';
import { BoresightError } from '../core/errors.js';
import { DAY_MS } from '../sky/time.js';
import type { Store } from '../station/store.js';
import { TRACKING_MODES } from '../tracking/types.js';

export const MOST_ENTRIES = 1000;
/** What has ended is kept this long, so that a clock set wrongly for a while loses nothing. */
const KEPT_MS = 35 * DAY_MS;
/** A booking's priority unless it says otherwise. It beats the usual priorities of the config. */
export const BOOKED_PRIORITY = 100;
export const STATUSES = ['scheduled', 'active', 'completed', 'failed', 'cancelled'] as const;

const spanShape = {
  target: z.string(),
  fromUtcMs: z.number(),
  toUtcMs: z.number(),
  priority: z.number(),
  mode: z.enum(TRACKING_MODES),
};
const bookingSchema = z.object({
  ...spanShape,
  id: z.string(),
  /** `null` when it only points the dish. */
  service: z.string().nullable().default(null),
  /** `null` for one of version 1, which anyone may cancel. */
  owner: z.string().nullable().default(null),
  note: z.string().nullable().default(null),
  /** The first id of those that one command made. */
  series: z.string().nullable().default(null),
  /** Its times are those of one pass. */
  pass: z.boolean().default(false),
  /** Its target came with it, and goes with it. */
  uploaded: z.boolean().default(false),
  /** The mutes that stood when a person made or extended it. It is the later word. */
  overrules: z.record(z.string(), z.number()).default({}),
  status: z.enum(STATUSES).default('scheduled'),
  /** Its carrier has been asked for, which happens once; or the dish has been on it. */
  served: z.boolean().default(false),
  /** Why it failed or was cancelled. */
  reason: z.string().nullable().default(null),
  /** Whose word ended it; `null` when its time ran out. */
  endedBy: z.string().nullable().default(null),
  /** It has failed, and nobody has dealt with that yet. */
  alarm: z.boolean().default(false),
});
const skipSchema = z.object({ target: z.string(), atUtcMs: z.number() });
const stateShape = { paused: z.boolean(), skipped: z.array(skipSchema) };
const stateSchema = z.object({ ...stateShape, nextNumber: z.int(), added: z.array(bookingSchema) });
const version2 = stateSchema.extend({ version: z.literal(2) });
const version1 = z.object({
  ...stateShape,
  version: z.literal(1),
  added: z.array(z.object(spanShape)),
});

/** A span of time in which a target is wanted whenever it is up, with or without a service. */
export type Booking = Readonly<z.output<typeof bookingSchema>>;
export type BookingRequest = Omit<z.input<typeof bookingSchema>, 'id'>;
export type Skip = z.output<typeof skipSchema>;

export const isLive = ({ status }: Booking): boolean =>
  status === 'scheduled' || status === 'active';

/** Version 1 kept no outcome, so what has ended cannot be said to have failed. */
function migrate(
  stored: unknown,
  antennaId: string,
  nowUtcMs: number,
): z.output<typeof stateSchema> | undefined {
  const old = version1.safeParse(stored).data;
  if (old === undefined) return version2.safeParse(stored).data;
  const added = old.added.map((span, index) => {
    const status = span.toUtcMs <= nowUtcMs ? 'completed' : 'scheduled';
    return bookingSchema.parse({ ...span, id: `${antennaId}-${index + 1}`, status });
  });
  return { paused: old.paused, skipped: old.skipped, nextNumber: added.length + 1, added };
}

/** One antenna's bookings, and what commands have changed in its schedule. They outlive a restart. */
export class Bookings {
  paused: boolean;
  /** The passes that have been taken out of the schedule. */
  skipped: readonly Skip[];
  all: readonly Booking[];
  /** Those that have not ended, the earliest first. */
  live: readonly Booking[] = [];
  /** There was a file, but what it held is not known. */
  readonly damaged: boolean;
  private nextNumber: number;
  private readonly key: string;

  constructor(
    private readonly store: Store,
    private readonly antennaId: string,
    private readonly utcMs: () => number,
  ) {
    this.key = `schedule.${antennaId}`;
    const stored = store.read(this.key);
    const state = migrate(stored, antennaId, utcMs());
    this.damaged = stored !== undefined && state === undefined;
    // A record that cannot be read may have held a pause.
    this.paused = state?.paused ?? this.damaged;
    this.skipped = state?.skipped ?? [];
    this.all = state?.added ?? [];
    this.nextNumber = state?.nextNumber ?? 1;
    this.sort();
  }

  /** The id that the next booking will have. */
  get nextId(): string {
    return `${this.antennaId}-${this.nextNumber}`;
  }

  find(id: string): Booking | undefined {
    return this.all.find((booking) => booking.id === id);
  }

  add(requests: readonly BookingRequest[]): Booking[] {
    this.refusePast(this.live.length + requests.length, 'bookings');
    const series = requests.length > 1 ? this.nextId : null;
    const added = requests.map((request) => {
      const id = this.nextId;
      this.nextNumber++;
      return bookingSchema.parse({ ...request, id, series });
    });
    this.all = [...this.all, ...added];
    this.save();
    return added;
  }

  /** The changes are by id. */
  change(changes: ReadonlyMap<string, Partial<Booking>>): void {
    if (changes.size === 0) return;
    this.all = this.all.map((booking) =>
      changes.has(booking.id) ? { ...booking, ...changes.get(booking.id) } : booking,
    );
    this.save();
  }

  pause(paused: boolean): void {
    this.paused = paused;
    this.save();
  }

  skip(skipped: readonly Skip[]): void {
    const kept = skipped.filter(({ atUtcMs }) => atUtcMs > this.utcMs() - KEPT_MS);
    this.refusePast(kept.filter(({ atUtcMs }) => atUtcMs > this.utcMs()).length, 'removed passes');
    this.skipped = kept;
    this.save();
  }

  private refusePast(count: number, what: string): void {
    if (count <= MOST_ENTRIES) return;
    throw new BoresightError('too-large', `an antenna keeps at most ${MOST_ENTRIES} ${what}`);
  }

  private sort(): void {
    this.all = [...this.all].sort((a, b) => a.fromUtcMs - b.fromUtcMs);
    this.live = this.all.filter(isLive);
  }

  private save(): void {
    const { paused, skipped, nextNumber } = this;
    const keptFromUtcMs = this.utcMs() - KEPT_MS;
    const ended = this.all.filter((booking) => !isLive(booking));
    const recent = ended.filter(({ toUtcMs, alarm }) => alarm || toUtcMs > keptFromUtcMs);
    this.all = [...recent.slice(-MOST_ENTRIES), ...this.all.filter(isLive)];
    this.sort();
    void this.store.write(this.key, { version: 2, paused, skipped, nextNumber, added: this.all });
  }
}
