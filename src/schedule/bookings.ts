import { z } from 'zod';
import { BoresightError } from '../core/errors.js';
import { TRACKING_MODES } from '../tracking/types.js';
import type { Store } from '../station/store.js';

const MOST_ENTRIES = 1000;
/** Kept this long past their time, so that a clock set wrongly for a while loses none. */
const KEPT_MS = 7 * 86_400_000;

const bookingSchema = z.object({
  target: z.string(),
  fromUtcMs: z.number(),
  toUtcMs: z.number(),
  priority: z.number(),
  mode: z.enum(TRACKING_MODES),
});
const skipSchema = z.object({ target: z.string(), atUtcMs: z.number() });
const storedSchema = z.object({
  version: z.literal(1),
  paused: z.boolean(),
  added: z.array(bookingSchema),
  skipped: z.array(skipSchema),
});

/** A span of time in which a target is wanted whenever it is up. */
export type Booking = z.output<typeof bookingSchema>;
export type BookingState = Omit<z.output<typeof storedSchema>, 'version'>;

/** What commands have changed in one antenna's schedule. It outlives a restart. */
export class Bookings {
  state: BookingState;
  private readonly key: string;

  constructor(
    private readonly store: Store,
    antennaId: string,
  ) {
    this.key = `schedule.${antennaId}`;
    const stored = store.read(this.key);
    // A record that cannot be read may have held a pause.
    const fresh = { paused: stored !== undefined, added: [], skipped: [] };
    this.state = storedSchema.safeParse(stored).data ?? fresh;
  }

  /** Resolves once the change is on disk. */
  update(change: Partial<BookingState>, nowUtcMs: number): Promise<void> {
    const { paused, added, skipped } = { ...this.state, ...change };
    const next = {
      paused,
      added: added.filter(({ toUtcMs }) => toUtcMs > nowUtcMs - KEPT_MS),
      skipped: skipped.filter(({ atUtcMs }) => atUtcMs > nowUtcMs - KEPT_MS),
    };
    if (Math.max(next.added.length, next.skipped.length) > MOST_ENTRIES) {
      const message = `an antenna keeps at most ${MOST_ENTRIES} added and as many removed passes`;
      throw new BoresightError('too-large', message);
    }
    this.state = next;
    return this.store.write(this.key, { version: 1, ...next });
  }
}
