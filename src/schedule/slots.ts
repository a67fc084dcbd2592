import { isoTime } from '../core/clock.js';
import { DAY_MS, MINUTE_MS } from '../sky/time.js';
import type { Booking, Bookings } from './bookings.js';
import type { ResolvedPass, Span, Steps, WantedPass } from './conflicts.js';
import type { Antenna, Context } from './context.js';
import { axesAt, leadMs, longestSlewMs, readyingMs, slewMs } from './slew.js';
import { passOfService, SAME_PASS_MS, timetable } from './timetable.js';

/** Often enough to take up new elements. */
const REPLAN_MS = 10 * MINUTE_MS;
/** How long planning may hold one control tick. */
const PLANNING_SLICE_MS = 3;

/** A span of time in which a pass has the antenna. */
export interface Slot extends Span {
  readonly pass: WantedPass;
  readonly from: string;
}

const slotOf = (pass: WantedPass, { fromUtcMs, toUtcMs }: Span): Slot => ({
  pass,
  fromUtcMs,
  toUtcMs,
  from: isoTime(fromUtcMs),
});

/**
 * One antenna's coming slots, and when the dish must leave for each. Planning may take seconds, so
 * those of services, which nothing cuts short, come straight from their bookings.
 */
export class Slots {
  private planned: Slot[] | null = null;
  private planning: Steps<ResolvedPass[]> | null = null;
  private planAtMs = 0;
  private readonly ofServices = new WeakMap<Booking, Slot>();
  /** The slew that is left shrinks as the dish goes, which must not make its slot less due. */
  private leftFor: Slot | null = null;

  constructor(
    private readonly context: Context,
    private readonly antenna: Antenna,
    private readonly bookings: Bookings,
  ) {}

  get arePlanned(): boolean {
    return this.planned !== null;
  }

  replan(): void {
    this.planning = null;
    this.planAtMs = 0;
  }

  forget(): void {
    this.planned = null;
    this.replan();
  }

  /** The first few that have not ended, in the order in which they get the antenna. */
  coming(utcMs: number): Slot[] {
    const { clock } = this.context;
    if (clock.monotonicMs() >= this.planAtMs) this.plan();
    const planned = this.planned ?? [];
    while (planned[0] && planned[0].toUtcMs <= utcMs) planned.shift();
    const booked: Slot[] = [];
    for (const booking of this.bookings.live) {
      if (booked.length === 2 || booking.fromUtcMs > utcMs + DAY_MS) break;
      if (booking.service !== null && booking.toUtcMs > utcMs) booked.push(this.slotOf(booking));
    }
    if (booked[0] === undefined) return planned;
    // A plan that is out of date has left the service no room.
    const [first] = planned;
    if (first && first.toUtcMs > booked[0].fromUtcMs && this.isDue(booked[0], utcMs)) return booked;
    return [...booked, ...planned.slice(0, 2)].sort((a, b) => a.fromUtcMs - b.fromUtcMs);
  }

  /** From the far end of its travel the dish would have to leave for it now. */
  isNear(slot: Slot, utcMs: number): boolean {
    return (
      slot.fromUtcMs - readyingMs(this.antenna, slot.pass) - utcMs <=
      leadMs(longestSlewMs(this.antenna))
    );
  }

  isDue(slot: Slot, utcMs: number): boolean {
    const { antenna, context, leftFor } = this;
    const { pass, fromUtcMs } = slot;
    if (!this.isNear(slot, utcMs)) return false;
    const hasLeft =
      leftFor?.pass.target === pass.target &&
      Math.abs(leftFor.fromUtcMs - fromUtcMs) < SAME_PASS_MS;
    const { axes } = antenna.mount.status;
    if (!hasLeft && utcMs < fromUtcMs && context.targets.has(pass.target)) {
      const to = axesAt(antenna, {
        target: context.targets.get(pass.target).target,
        utcMs: fromUtcMs,
      });
      const neededMs = leadMs(slewMs(antenna, axes ?? to, to)) + readyingMs(antenna, pass);
      if (fromUtcMs - utcMs > neededMs) return false;
    }
    this.leftFor = slot;
    return true;
  }

  private slotOf(booking: Booking): Slot {
    const slot =
      this.ofServices.get(booking) ?? slotOf(passOfService(booking, this.context), booking);
    this.ofServices.set(booking, slot);
    return slot;
  }

  private plan(): void {
    const { context, antenna, bookings } = this;
    const nowMs = context.clock.monotonicMs();
    const fromUtcMs = context.clock.utcMs();
    this.planning ??= timetable(context, antenna, bookings, {
      fromUtcMs,
      toUtcMs: fromUtcMs + DAY_MS,
    });
    const { planning } = this;
    let step = planning.next();
    while (!step.done && context.clock.monotonicMs() - nowMs < PLANNING_SLICE_MS) {
      step = planning.next();
    }
    if (!step.done) return;
    this.planning = null;
    this.planAtMs = nowMs + REPLAN_MS;
    this.planned = step.value
      .filter(({ service }) => service === null)
      .flatMap((pass) => pass.spans.map((span) => slotOf(pass, span)))
      .sort((a, b) => a.fromUtcMs - b.fromUtcMs);
  }
}
