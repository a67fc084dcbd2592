import type { ValuesOf } from '../core/point-specs.js';
import type { PointSpec } from '../core/values.js';
import type { Services } from '../operations/interface.js';
import type { WritablePoint } from '../station/points.js';
import type { Order } from '../tracking/types.js';
import { Announcer } from './announcer.js';
import { type Booking, Bookings } from './bookings.js';
import { type Antenna, type Context, SOURCE } from './context.js';
import { Deference } from './deference.js';
import { Lifecycle } from './lifecycle.js';
import { Pilot } from './pilot.js';
import { Progress } from './progress.js';
import { ServiceDuty } from './service-duty.js';
import { type Slot, Slots } from './slots.js';

/** A start or an end that is nearer than the runner's next turns gets a timer of its own. */
const TIMED_WITHIN_MS = 2000;
/** A daemon that is shut down is not counted on to be back sooner than this. */
const SHORTEST_ABSENCE_MS = 300_000;

const POINTS = {
  scheduleState: { label: 'Schedule', type: 'text' },
  nextTarget: { label: 'Next scheduled target', type: 'text' },
  nextAos: { label: 'Next scheduled AOS', type: 'text' },
} satisfies Record<string, PointSpec>;

export type SchedulePoints = ValuesOf<typeof POINTS>;

/** Carries out one antenna's timetable, whenever nobody else wants the antenna. */
export class ScheduleRunner {
  readonly bookings: Bookings;
  readonly lifecycle: Lifecycle;
  readonly deference: Deference;
  readonly duty: ServiceDuty;
  readonly progress: Progress;
  /** Why the schedule is keeping off the antenna, or `null`. */
  standingBack: string | null = null;
  private readonly slots: Slots;
  private readonly pilot: Pilot;
  private readonly announcer: Announcer;
  private readonly points: Record<keyof typeof POINTS, WritablePoint>;
  /** The order of a service that was started by hand, and that a booking has taken over. */
  private adopted: Order | null = null;
  private timer: unknown;
  private running = false;

  constructor(
    private readonly context: Context,
    readonly antenna: Antenna,
    services: Services,
  ) {
    const bookings = new Bookings(context.store, antenna.id, () => context.clock.utcMs());
    this.bookings = bookings;
    this.lifecycle = new Lifecycle(context, antenna, bookings);
    this.deference = new Deference(context, antenna, bookings, services);
    this.duty = new ServiceDuty(context, antenna, bookings, this.lifecycle, services);
    this.progress = new Progress(context, antenna, bookings, this.lifecycle, this.duty);
    this.slots = new Slots(context, antenna, bookings);
    this.pilot = new Pilot(context, antenna, () => this.wake());
    this.announcer = new Announcer(antenna.id, context.journal);
    this.points = context.points.defineAll(`antennas.${antenna.id}`, POINTS);
    antenna.onOrder(() => this.deference.noteOrder(this.announcer.announced?.slot.toUtcMs));
  }

  start(): void {
    this.running = true;
    this.progress.review();
    this.lifecycle.showAlarm();
    this.duty.start();
  }

  stop(): void {
    this.running = false;
    const { clock } = this.context;
    clock.clearTimeout(this.timer);
    // A chain may hold its carrier through a shutdown, and then nobody would be there to end it.
    const backUtcMs = clock.utcMs() + SHORTEST_ABSENCE_MS;
    const slot = this.announcer.announced?.slot;
    this.duty.muteEndingBy(backUtcMs);
    if (slot?.pass.service === null && slot.toUtcMs <= backUtcMs && this.steers())
      this.pilot.stop();
  }

  replan(): void {
    this.slots.replan();
    this.pilot.tryAgain();
    this.wake();
  }

  clockStepped(): void {
    this.slots.forget();
    this.deference.clockStepped();
    this.progress.review();
    this.replan();
  }

  /** Takes a turn as soon as what is running now has ended. */
  wake(inMs = 0): void {
    const { clock } = this.context;
    clock.clearTimeout(this.timer);
    if (this.running) this.timer = clock.setTimeout(() => this.tick(), inMs);
  }

  /** Why the schedule would keep off the antenna at a booking's time, if nothing changed. */
  keptOff(booking: Booking): string | null {
    const inMs = Math.max(0, booking.fromUtcMs - this.context.clock.utcMs());
    return this.deference.reason(booking, this.steers(), inMs);
  }

  tick(): void {
    const { slots, progress, duty, pilot, announcer } = this;
    const utcMs = this.context.clock.utcMs();
    const steers = this.steers();
    this.deference.noteHold();
    const [next, afterNext] = slots.coming(utcMs);
    const due = next && slots.isDue(next, utcMs) ? next : null;
    const current = due && utcMs >= due.fromUtcMs ? due : null;
    progress.settle(utcMs, current?.pass.booking);
    const booking = due?.pass.service ? this.bookings.find(due.pass.booking ?? '') : undefined;
    const served = booking ? duty.dueWith(booking, utcMs) : [];
    duty.release(served);
    if (!slots.arePlanned && booking === undefined) return;
    this.standingBack = next || steers ? this.deference.reason(booking, steers) : null;

    const last = announcer.announced;
    const tracked = current !== null && pilot.tracks(current);
    announcer.update(current, tracked, this.standingBack, utcMs);
    const goesOn = booking && last?.slot.pass.service && due && pilot.tracks(due);
    const hasEnded = steers && last?.tracked === true && current === null && !goesOn;
    const isStray = steers && !(due && pilot.tracks(due));
    // No carrier outlives its booking, even when the next one is for the same target.
    if (hasEnded || (booking && isStray)) pilot.stop();
    const isServicesTurn = served
      .map((each) =>
        duty.advance(each, pilot.isClear && this.deference.reason(each, steers) === null, utcMs),
      )
      .includes(true);
    if (due === null || this.standingBack !== null) pilot.forgetRefusal();
    if (!isServicesTurn) this.steer(next, due, isStray, utcMs);

    progress.watch(utcMs, {
      current: current && { booking: current.pass.booking, tracked },
      refusal: pilot.refusal,
      keptOff: (each) => this.keptOff(each),
    });
    this.show(current ? afterNext : next, due ? 'active' : next ? 'waiting' : 'empty');
    const edgesUtcMs = [...served, ...(next ? [next] : [])].flatMap((span) => [
      span.fromUtcMs,
      span.toUtcMs,
    ]);
    const edgeInMs = Math.min(...edgesUtcMs.filter((edge) => edge > utcMs)) - utcMs;
    if (edgeInMs < TIMED_WITHIN_MS) this.wake(Math.max(1, edgeInMs));
  }

  /** Whether the antenna tracks by the schedule's order. */
  private steers(): boolean {
    const { order, orderSource, config } = this.antenna;
    if (order.kind !== 'track' || config.fixedOn !== undefined) return false;
    // The order is not the schedule's to end while a service that was started by hand rests on it.
    if (this.deference.servicesByHand().length > 0) return false;
    if (this.duty.steers) this.adopted = order;
    return orderSource === SOURCE || order === this.adopted;
  }

  private steer(next: Slot | undefined, due: Slot | null, isStray: boolean, utcMs: number): void {
    const { pilot } = this;
    const isFree = this.standingBack === null && !pilot.waits && pilot.isClear;
    if (isFree && due) pilot.track(due);
    // Left alone, the order would keep its carrier, and take every later pass of its target.
    else if (isStray) pilot.stop();
    else if (isFree && !(next && this.slots.isNear(next, utcMs))) pilot.park(next !== undefined);
  }

  private show(coming: Slot | undefined, state: string): void {
    const { points, bookings, standingBack } = this;
    points.scheduleState.set(bookings.paused ? 'paused' : standingBack ? 'yielding' : state);
    points.nextTarget.set(coming?.pass.target, 'good');
    points.nextAos.set(coming?.from, 'good');
  }
}
