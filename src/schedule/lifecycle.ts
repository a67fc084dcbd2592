import { isoTime } from '../core/clock.js';
import type { Alarm } from '../station/types.js';
import type { Booking, BookingRequest, Bookings } from './bookings.js';
import type { Antenna, Context } from './context.js';

export interface Outcome {
  readonly status: 'completed' | 'failed' | 'cancelled';
  readonly reason?: string;
  readonly endedBy?: string;
  readonly alarm?: boolean;
}

const minuteOf = (utcMs: number): string =>
  isoTime(utcMs).slice(0, 19).replace('T', ' ').replace(/:00$/, '');

export const nameOf = ({ id, service, target }: Booking): string =>
  `booking ${id} of ${service ?? target}`;

function particulars({ owner, fromUtcMs, toUtcMs }: Booking): string {
  const [from, to] = [minuteOf(fromUtcMs), minuteOf(toUtcMs)];
  const end = to.slice(0, 10) === from.slice(0, 10) ? to.slice(11) : to;
  return `(${from} to ${end} UTC${owner === null ? '' : `, by ${owner}`})`;
}

/** For a refusal or a warning, which must say what is in the way and whom to ask. */
export const describe = (booking: Booking): string => `${nameOf(booking)} ${particulars(booking)}`;

/** For the journal and the alarms, where a line may be cut short, so the news comes first. */
export const newsOf = (booking: Booking, words: string): string =>
  `The ${nameOf(booking)} ${words} ${particulars(booking)}`;

/** Changes the status of one antenna's bookings, and says so in the journal and by an alarm. */
export class Lifecycle {
  private readonly failed: Alarm;
  private forgotten: boolean;

  constructor(
    private readonly context: Context,
    private readonly antenna: Antenna,
    private readonly bookings: Bookings,
  ) {
    this.failed = context.alarms.define({
      id: `${antenna.id}.booking-failed`,
      severity: 'major',
      action: `Tell the booking's owner, and remove the cause. Then dismiss it, or reset ${antenna.id}.`,
    });
    this.forgotten = bookings.damaged;
    antenna.onReset(() => this.dismiss());
  }

  /** Someone has dealt with those that have failed. */
  dismiss(): void {
    this.forgotten = false;
    this.changeAll(
      this.bookings.all.filter(({ alarm }) => alarm),
      { alarm: false },
    );
  }

  add(requests: readonly BookingRequest[]): Booking[] {
    const added = this.bookings.add(requests);
    for (const booking of added) this.event(booking, 'scheduled', 'is scheduled');
    return added;
  }

  begin(booking: Booking): void {
    this.changeAll([booking], { status: 'active' });
    this.event(booking, 'started', 'has begun');
  }

  serve(booking: Booking): void {
    if (!booking.served) this.changeAll([booking], { served: true });
  }

  extend(booking: Booking, span: Partial<Booking>): void {
    this.changeAll([booking], { ...span, pass: false });
    this.event({ ...booking, ...span }, 'extended', 'is extended');
  }

  end(ended: readonly Booking[], outcome: Outcome): void {
    const { status, reason } = outcome;
    this.changeAll(ended, outcome);
    const words = status === 'failed' ? 'has failed' : `is ${status}`;
    for (const booking of ended)
      this.event(booking, status, reason ? `${words}: ${reason}` : words, reason);
  }

  /** The clock has gone back, so their time has not run out after all. */
  revive(revived: readonly Booking[]): void {
    this.changeAll(revived, { status: 'scheduled', served: false, reason: null, alarm: false });
    for (const booking of revived)
      this.event(booking, 'scheduled', 'is scheduled again, as the clock went back');
  }

  showAlarm(): void {
    const failures = this.bookings.all.filter(({ alarm }) => alarm);
    const last = failures.at(-1);
    const more = failures.length > 1 ? `; so have ${failures.length - 1} before it` : '';
    const lost = `The bookings of ${this.antenna.id} could not be read, so its schedule is paused`;
    if (last) this.failed.set(newsOf(last, `has failed: ${last.reason}`) + more);
    else this.failed.set(this.forgotten ? lost : null);
  }

  private changeAll(changed: readonly Booking[], change: Partial<Booking>): void {
    this.bookings.change(new Map(changed.map(({ id }) => [id, change])));
    this.showAlarm();
  }

  private event(booking: Booking, type: string, words: string, reason?: string): void {
    const { id, service, target, owner, fromUtcMs, toUtcMs } = booking;
    const antenna = this.antenna.id;
    const span = { from: isoTime(fromUtcMs), to: isoTime(toUtcMs) };
    const data = { booking: id, service, antenna, target, owner, ...span, reason };
    this.context.journal.event(antenna, `booking-${type}`, newsOf(booking, words), data);
  }
}
