import { z } from 'zod';
import { isoTime } from '../core/clock.js';
import type { Directory } from '../station/types.js';
import { type Booking, isLive, STATUSES } from './bookings.js';
import { timeSchema } from './config.js';
import type { Context } from './context.js';
import type { ScheduleRunner } from './runner.js';

/** An entry in the answer to the `bookings` query. */
export type BookingView = Pick<
  Booking,
  | 'id'
  | 'service'
  | 'target'
  | 'mode'
  | 'priority'
  | 'owner'
  | 'note'
  | 'series'
  | 'status'
  | 'reason'
> & {
  readonly antenna: string;
  readonly from: string;
  readonly to: string;
  /** What stands in its way now, while it has not ended. */
  readonly problem: string | null;
};

function viewOf(booking: Booking, runner: ScheduleRunner): BookingView {
  const { id, service, target, mode, priority, owner, note, series, status, reason } = booking;
  const foreseen = (): string | null =>
    runner.keptOff(booking) ?? runner.duty.serviceOf(booking)?.hindrance(booking.overrules) ?? null;
  const problem = runner.progress.troubles.get(id) ?? (status === 'scheduled' ? foreseen() : null);
  return {
    id,
    antenna: runner.antenna.id,
    service,
    target,
    mode,
    from: isoTime(booking.fromUtcMs),
    to: isoTime(booking.toUtcMs),
    priority,
    owner,
    note,
    series,
    status,
    reason,
    problem: isLive(booking) ? problem : null,
  };
}

export function addBookingsQuery(context: Context, runners: Directory<ScheduleRunner>): void {
  context.addQuery({
    name: 'bookings',
    summary: 'Every booking to come, and those of the last 35 days, the earliest first',
    fields: {
      antenna: z.string().max(64).optional(),
      service: z.string().max(64).optional(),
      status: z.enum(STATUSES).optional(),
      from: timeSchema.optional().describe('Only those that end after this'),
      to: timeSchema.optional().describe('Only those that begin before this'),
    },
    run({ antenna, service, status, from, to }): BookingView[] {
      const fromUtcMs = from === undefined ? -Infinity : Date.parse(from);
      const toUtcMs = to === undefined ? Infinity : Date.parse(to);
      const isWanted = (booking: Booking): boolean =>
        (service === undefined || service === booking.service) &&
        (status === undefined || status === booking.status) &&
        booking.toUtcMs > fromUtcMs &&
        booking.fromUtcMs < toUtcMs;
      return (antenna === undefined ? runners.all() : [runners.get(antenna)])
        .flatMap((runner) =>
          runner.bookings.all.filter(isWanted).map((each) => viewOf(each, runner)),
        )
        .sort((a, b) => Date.parse(a.from) - Date.parse(b.from));
    },
  });
}
