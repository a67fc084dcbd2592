import type { Service, Services } from '../operations/interface.js';
import type { Booking, Bookings } from './bookings.js';
import { type Antenna, type Context, SOURCE } from './context.js';
import { scheduleOf } from './timetable.js';

/** Whom the schedule of one antenna gives way to, and for how long. */
export class Deference {
  private touchedAtMs = -Infinity;
  /** As `touchedAtMs`, but for starting and stopping a service, which leaves nobody at the dish. */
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
    const { orderSource, holdPasses, config } = this.antenna;
    if (orderSource === SOURCE || holdPasses || config.fixedOn !== undefined) return;
    this.touchedAtMs = this.context.clock.monotonicMs();
    if (orderSource?.channel === 'service') return;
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
    const byHand = this.serviceByHand();
    if (byHand?.job?.trial) return `${byHand.id} is being lined up`;
    // Its booking will take it over as it is.
    if (byHand && byHand.id === booking?.service) return null;
    if (byHand) return `the service ${byHand.id} has been started by hand`;
    if (order.kind === 'track' && !steering && config.fixedOn === undefined) {
      return "it is tracking by an operator's order";
    }
    if (!steering && this.hasOthersCarrier(booking)) return "an operator's carrier is on the air";
    if (this.waits(booking, inMs)) return 'an operator has just used the antenna';
    return this.context.clockDoubt() === null ? null : 'the clock is not trusted';
  }

  private noteHandled(): void {
    this.touchedAtMs = this.handledAtMs = this.context.clock.monotonicMs();
    this.askedSince.clear();
  }

  private hasOthersCarrier(booking: Booking | undefined): boolean {
    const { services } = this;
    if (!booking?.service || !services.has(booking.service)) return false;
    const isAnothers = services
      .all()
      .some(
        ({ id, config, job }) =>
          id !== booking.service && job?.booking && config.antenna === this.antenna.id,
      );
    return !isAnothers && services.get(booking.service).hasOthersCarrier;
  }

  private serviceByHand(): Service | undefined {
    return this.services
      .all()
      .find(
        ({ config, job, state, intact }) =>
          job?.booking === null &&
          config.antenna === this.antenna.id &&
          (intact || state.startsWith('starting')),
      );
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
