import type { Service, Services } from '../operations/interface.js';
import { isPerson } from '../station/gate/sources.js';
import type { Booking, Bookings } from './bookings.js';
import { type Antenna, type Context, SOURCE } from './context.js';
import { scheduleOf } from './timetable.js';

/** Whom the schedule of one antenna gives way to, and for how long. */
export class Deference {
  private touchedAtMs = -Infinity;
  /** As `touchedAtMs`, but for a resumed order and a service's, which leave nobody at the dish. */
  private handledAtMs = -Infinity;
  /** An operator who interrupts a pass has it to its end. */
  private forfeitUntilUtcMs = -Infinity;
  /** The services that people have booked since then. */
  private readonly askedSince = new Set<string>();

  constructor(
    private readonly context: Context,
    private readonly antenna: Antenna,
    private readonly bookings: Bookings,
    private readonly services: Services,
  ) {}

  /** `passEndUtcMs` is the end of the pass that the order interrupts, if there is one. */
  noteOrder(passEndUtcMs: number | undefined): void {
    const { order, orderSource, holdPasses, config } = this.antenna;
    if (orderSource === SOURCE || holdPasses || config.fixedOn !== undefined) return;
    this.touchedAtMs = this.context.clock.monotonicMs();
    const isResumed = orderSource === null && order.kind === 'track';
    if (isResumed || orderSource?.channel === 'service') return;
    this.noteHandled();
    if (passEndUtcMs !== undefined && orderSource !== null) this.forfeitUntilUtcMs = passEndUtcMs;
  }

  /** A person's booking is a later word than the orders before it, so it does not wait for them. */
  noteAsked(asked: readonly Booking[]): void {
    const live = new Set(this.bookings.live.map(({ id }) => id));
    for (const id of this.askedSince) if (!live.has(id)) this.askedSince.delete(id);
    for (const { id } of asked) this.askedSince.add(id);
  }

  /** Someone may be at the dish, so the wait runs from when these holds are lifted. */
  noteHold(): void {
    const { heldBy, holdPasses } = this.antenna;
    if (heldBy !== null && !holdPasses) this.noteHandled();
  }

  clockStepped(): void {
    this.forfeitUntilUtcMs = -Infinity;
  }

  /** Forgets that an operator had the antenna. */
  resume(): void {
    this.touchedAtMs = this.handledAtMs = this.forfeitUntilUtcMs = -Infinity;
  }

  /**
   * Why the schedule would keep off the antenna `inMs` from now, if nothing changed; or `null`.
   * `steering` says that the antenna's order is the schedule's.
   */
  reason(booking: Booking | undefined, steering: boolean, inMs = 0): string | null {
    const { heldBy, holder, order, config } = this.antenna;
    if (this.bookings.paused) return 'the schedule is paused';
    if (heldBy !== null) return 'the antenna is under a hold';
    if (holder !== null) return 'someone has taken control of the antenna';
    const byHand = this.servicesByHand();
    const rival = byHand.find((service) => this.isInWay(service, booking));
    if (rival?.job?.trial) return `${rival.id} is being lined up`;
    if (rival) return `the service ${rival.id} has been started by hand`;
    // The booked service is already running by hand, and the booking adopts that run.
    if (byHand.some(({ id }) => id === booking?.service)) return null;
    const isServices = byHand.length > 0 || this.isLeftBy(booking);
    if (order.kind === 'track' && !steering && !isServices && config.fixedOn === undefined) {
      return "it is tracking by an operator's order";
    }
    if (this.hasOthersCarrier(booking, steering)) return "an operator's carrier is on the air";
    if (this.waits(booking, inMs)) return 'an operator has just used the antenna';
    return this.context.clockDoubt() === null ? null : 'the clock is not trusted';
  }

  /** Those that have been started by hand, and still have the antenna. */
  servicesByHand(): Service[] {
    return this.services
      .all()
      .filter(
        ({ config, job, state, intact }) =>
          job?.booking === null &&
          config.antenna === this.antenna.id &&
          (intact || state.startsWith('starting')),
      );
  }

  private noteHandled(): void {
    this.touchedAtMs = this.handledAtMs = this.context.clock.monotonicMs();
    this.askedSince.clear();
  }

  /** The order is that of the booking's own service, which was started by hand and is off the air. */
  private isLeftBy(booking: Booking | undefined): boolean {
    const { order, orderSource } = this.antenna;
    const { services } = this;
    if (!booking?.service || !services.has(booking.service) || isPerson(orderSource)) return false;
    const isOnTarget = order.kind === 'track' && order.targetId === booking.target;
    return isOnTarget && services.get(booking.service).job?.booking === null;
  }

  private isInWay(running: Service, booking: Booking | undefined): boolean {
    const { services } = this;
    if (!booking?.service || !services.has(booking.service)) return true;
    if (running.id === booking.service) return running.job?.trial !== undefined;
    return (
      running.contests(running.targetId, services.get(booking.service), booking.target) !== null
    );
  }

  private hasOthersCarrier(booking: Booking | undefined, steering: boolean): boolean {
    const { services } = this;
    if (!booking?.service || !services.has(booking.service)) return false;
    const booked = services
      .all()
      .filter(({ config, job }) => job?.booking && config.antenna === this.antenna.id);
    // A carrier on a scheduled pass, or that of an earlier booking, ends in good time.
    if (steering && booked.length === 0) return false;
    if (booked.some((service) => this.isInWay(service, booking))) return false;
    return services.get(booking.service).hasOthersCarrier;
  }

  private waits(booking: Booking | undefined, inMs: number): boolean {
    const { context, antenna } = this;
    const { clock } = context;
    const sinceMs = booking?.service ? this.handledAtMs : this.touchedAtMs;
    if (booking && this.askedSince.has(booking.id)) return false;
    const yieldMs = 1000 * scheduleOf(context, antenna.id).yieldS;
    const isForfeit = clock.utcMs() + inMs < this.forfeitUntilUtcMs;
    return isForfeit || clock.monotonicMs() + inMs - sinceMs < yieldMs;
  }
}
