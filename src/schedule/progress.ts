import { isPerson } from '../station/gate/sources.js';
import type { Alarm } from '../station/types.js';
import { type Booking, type Bookings, isLive } from './bookings.js';
import { type Antenna, type Context, SOURCE } from './context.js';
import { type Lifecycle, newsOf, type Outcome } from './lifecycle.js';
import type { ServiceDuty } from './service-duty.js';

/** This long before a booking, its tubes are warmed and what stands in its way raises an alarm. */
const NOTICE_MS = 600_000;
/** A step back of the clock that is smaller than this brings no booking back. */
const SMALL_STEP_MS = 5000;

/** What the runner knows of the antenna at this moment. */
export interface Situation {
  /** The booking of the pass that is under way, and whether the dish tracks it. */
  readonly current: { readonly booking: string | null; readonly tracked: boolean } | null;
  /** Why the order to track is being refused. */
  readonly refusal: string | null;
  /** Why the schedule would keep off the antenna at a booking's time. */
  keptOff(booking: Booking): string | null;
}

/** Takes one antenna's bookings from scheduled to their end, and warns of those that may fail. */
export class Progress {
  /** What is wrong with each booking that is near or under way. */
  readonly troubles = new Map<string, string>();
  private readonly atRisk: Alarm;
  private spent = new Set<string>();
  private readonly warmed = new Set<string>();

  constructor(
    private readonly context: Context,
    private readonly antenna: Antenna,
    private readonly bookings: Bookings,
    private readonly lifecycle: Lifecycle,
    private readonly duty: ServiceDuty,
  ) {
    this.atRisk = context.alarms.define({
      id: `${antenna.id}.booking-at-risk`,
      severity: 'minor',
      action: 'Remove the cause, or cancel the booking. Resuming the schedule ends a wait.',
      delayMs: 1000,
    });
  }

  /** Ends those whose time is up. It must come before their services are muted. */
  settle(utcMs: number, currentBooking: string | null | undefined): void {
    const isTrusted = this.context.clockDoubt() === null;
    for (const booking of this.bookings.live) {
      if (booking.fromUtcMs > utcMs) break;
      // A clock that is in doubt still ends what is on the air.
      if (!isTrusted && !booking.served) continue;
      this.duty.serviceOf(booking)?.want(booking.id, booking.fromUtcMs);
      // New elements may let a pass run a little past its booked end.
      const isOver = utcMs >= booking.toUtcMs && !(booking.pass && currentBooking === booking.id);
      if (isOver) this.end([booking], this.outcomeOf(booking));
      else if (booking.status === 'scheduled') this.lifecycle.begin(booking);
    }
  }

  watch(utcMs: number, situation: Situation): void {
    let words: string | null = null;
    for (const booking of this.bookings.live) {
      if (booking.fromUtcMs > utcMs + NOTICE_MS) break;
      const trouble = this.troubleOf(booking, utcMs, situation);
      if (trouble === null) this.troubles.delete(booking.id);
      if (trouble === null || trouble === undefined) continue;
      this.troubles.set(booking.id, trouble);
      words ??= newsOf(booking, `is at risk: ${trouble}`);
    }
    this.atRisk.set(words);
  }

  end(ended: readonly Booking[], outcome: Outcome): void {
    const { clock } = this.context;
    for (const booking of ended) {
      const atUtcMs = Math.min(clock.utcMs(), booking.toUtcMs);
      const hasBegun = booking.status === 'active' || booking.fromUtcMs <= atUtcMs;
      if (hasBegun) this.duty.serviceOf(booking)?.want(null, atUtcMs);
      this.troubles.delete(booking.id);
      this.warmed.delete(booking.id);
    }
    this.lifecycle.end(ended, outcome);
  }

  /** Removes the targets that came with bookings, one round after the last of those has ended. */
  sweep(): void {
    const { targets, gate } = this.context;
    const { all, live } = this.bookings;
    const spent = all.filter(
      ({ uploaded, target }) => uploaded && !live.some((other) => other.target === target),
    );
    const due = spent.filter(({ id }) => this.spent.has(id));
    this.spent = new Set(spent.map(({ id }) => id));
    this.bookings.change(new Map(due.map(({ id }) => [id, { uploaded: false }])));
    for (const target of new Set(due.map((booking) => booking.target))) {
      if (targets.has(target)) void gate.submit({ type: 'remove-target', target }, SOURCE);
    }
  }

  /** The clock may have gone back, by a step or between two starts. */
  review(): void {
    const { bookings, lifecycle } = this;
    const utcMs = this.context.clock.utcMs();
    const ahead = ({ service, fromUtcMs, toUtcMs }: Booking): boolean =>
      (service === null ? toUtcMs : fromUtcMs) > utcMs + SMALL_STEP_MS;
    const lapsed = bookings.all.filter((each) => !isLive(each) && each.endedBy === null);
    lifecycle.revive(lapsed.filter(ahead));
    const cut = bookings.live.filter((each) => each.service !== null && each.served && ahead(each));
    this.end(cut, { status: 'failed', reason: 'the clock went back in its time', alarm: true });
  }

  /** `undefined` between two passes, when what was last known stands. */
  private troubleOf(booking: Booking, utcMs: number, now: Situation): string | null | undefined {
    if (booking.service !== null) {
      if (!this.warmed.has(booking.id) && now.keptOff(booking) === null) {
        this.warmed.add(booking.id);
        this.duty.serviceOf(booking)?.warm(SOURCE);
      }
      return this.duty.trouble(booking, now.keptOff(booking), utcMs);
    }
    if (utcMs < booking.fromUtcMs) return now.keptOff(booking);
    if (now.current?.booking !== booking.id) return undefined;
    if (!now.current.tracked) return now.keptOff(booking) ?? now.refusal ?? undefined;
    this.lifecycle.serve(booking);
    return null;
  }

  private outcomeOf(booking: Booking): Outcome {
    const { duty, antenna } = this;
    const { id, service, served, owner, toUtcMs } = booking;
    const trouble = this.troubles.get(id);
    const isDone = service === null ? served && trouble === undefined : duty.isIntact(booking);
    if (isDone) return { status: 'completed' };
    const wasDown = duty.wasDownAt(booking, toUtcMs);
    const unexplained =
      service === null ? 'the antenna never had time for it' : 'it ended before it was on the air';
    const reason = wasDown ? 'the daemon was down at its end' : (trouble ?? unexplained);
    const mover = isPerson(antenna.orderSource) ? antenna.orderSource?.name : undefined;
    const by = duty.serviceOf(booking)?.interruptedBy ?? mover;
    return { status: 'failed', reason, alarm: !(served && !wasDown && by === owner) };
  }
}
