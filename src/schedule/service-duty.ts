import type { Job, Service, Services } from '../operations/interface.js';
import { isPerson } from '../station/gate/sources.js';
import type { Order } from '../tracking/types.js';
import type { Booking, Bookings } from './bookings.js';
import { type Antenna, type Context, SOURCE } from './context.js';
import type { Lifecycle } from './lifecycle.js';

const FIRST_RETRY_MS = 1000;
const LAST_RETRY_MS = 30_000;
/** From its start, a carrier has this long to come up before it counts as late. */
const RISE_MS = 5000;
/** A service that joins others on their target has only its settings to make. */
const JOINING_MS = 30_000;

interface Run {
  readonly service: Service;
  readonly job: Job;
  readonly foundOrder: Order;
  retryAtMs: number;
  retryMs: number;
}

/** Runs the services that are booked on one antenna. It asks for each booking's carriers once. */
export class ServiceDuty {
  /** By the id of their booking. */
  private readonly runs = new Map<string, Run>();
  private readonly startedAtMs: number;
  /** The bookings that were made before this start. */
  private readonly inherited: ReadonlySet<string>;
  /** The bookings that a hold has met in their time. Lifting that hold must not key a transmitter. */
  private readonly held = new Set<string>();

  constructor(
    private readonly context: Context,
    private readonly antenna: Antenna,
    private readonly bookings: Bookings,
    private readonly lifecycle: Lifecycle,
    private readonly services: Services,
  ) {
    this.startedAtMs = context.clock.monotonicMs();
    this.inherited = new Set(bookings.live.map(({ id }) => id));
  }

  /** The antenna tracks for a service that a booking has taken over, and not by a later order. */
  get steers(): boolean {
    const { order, orderSource } = this.antenna;
    return [...this.runs.values()].some(
      ({ job, foundOrder }) =>
        order.kind === 'track' &&
        order.targetId === job.target &&
        (order === foundOrder || !isPerson(orderSource)),
    );
  }

  /** Lets the carriers that start-up finds on the air stay for the rest of their bookings. */
  start(): void {
    const { antenna, bookings, context } = this;
    const utcMs = context.clock.utcMs();
    for (const booking of bookings.live) {
      const service = this.serviceOf(booking);
      if (!service || !booking.served) continue;
      if (booking.fromUtcMs > utcMs || booking.toUtcMs <= utcMs) {
        // A dish that was stopped needs no order to keep its carrier, so `release` must end that.
        if (!service.wasOnTarget) service.adopt(this.take(booking, service).job);
        continue;
      }
      this.takeOver(booking, service);
      // No mute comes before this order, so it must not take a carrier anywhere new.
      if (!service.wasOnTarget || context.clockDoubt() !== null) continue;
      antenna.resumeAtStart(booking.target, service.config.mode, SOURCE);
    }
  }

  /** The booking that has the antenna, and those that are due and can run beside it. */
  dueWith(first: Booking, utcMs: number): Booking[] {
    const due = [first];
    for (const booking of this.bookings.live) {
      if (booking.fromUtcMs > utcMs + JOINING_MS) break;
      const service =
        booking.id === first.id || booking.toUtcMs <= utcMs ? undefined : this.serviceOf(booking);
      const fits = (other: Booking): boolean => {
        const its = this.serviceOf(other);
        return its !== undefined && service?.contests(booking.target, its, other.target) === null;
      };
      if (service && due.every(fits)) due.push(booking);
    }
    return due;
  }

  /** The service of a booking, unless the config has since given it another antenna or target. */
  serviceOf({ service: id, target, uploaded }: Booking): Service | undefined {
    if (id === null || !this.services.has(id)) return undefined;
    const service = this.services.get(id);
    const { config } = service;
    const fits = config.antenna === this.antenna.id && (uploaded || service.targetId === target);
    return fits ? service : undefined;
  }

  /** Mutes the bookings that are no longer due. */
  release(due: readonly Booking[]): void {
    const isDue = (id: string): boolean => due.some((booking) => booking.id === id);
    for (const id of this.held)
      if (!this.bookings.live.some((booking) => booking.id === id)) this.held.delete(id);
    for (const [id, { service }] of this.runs) {
      if (isDue(id)) continue;
      this.runs.delete(id);
      if (service.job?.booking === id) service.end(SOURCE);
    }
  }

  /** For a shutdown, when no service takes another step: mutes those that end by that time. */
  muteEndingBy(utcMs: number): void {
    for (const [id, { service }] of this.runs) {
      if ((this.bookings.find(id)?.toUtcMs ?? 0) > utcMs || service.job?.booking !== id) continue;
      for (const chain of Object.keys(service.config.carriers)) {
        void this.context.gate.submit({ type: 'transmit', chain, on: false }, SOURCE);
      }
    }
  }

  /** Takes the due booking a step on. True while its service is the one to give the antenna orders. */
  advance(booking: Booking, mayAct: boolean, utcMs: number): boolean {
    const service = this.serviceOf(booking);
    if (service === undefined) return true;
    const { antenna, lifecycle } = this;
    const isUnderWay = utcMs >= booking.fromUtcMs;
    if (isUnderWay && antenna.heldBy !== null && !antenna.holdPasses) this.held.add(booking.id);
    const { job, state, intact } = service;
    if (job?.booking === null && (intact || state.startsWith('starting'))) {
      if (!isUnderWay || job.trial || job.target !== booking.target) return true;
      // Someone has started it by hand. It ends with its booking all the same.
      service.adopt(this.take(booking, service, job).job);
      lifecycle.serve(booking);
      return true;
    }
    const isOurs = job?.booking === booking.id;
    if (isOurs && intact) lifecycle.serve(booking);
    if (booking.served || this.whyNotKeyed(booking, service) !== null) {
      if (!isOurs && mayAct) this.takeOver(booking, service);
      return !isOurs || state.startsWith('starting');
    }
    if (!mayAct) return true;
    if (!isOurs || state === 'failed') this.prepare(booking, service);
    else if (state === 'ready' && isUnderWay) {
      lifecycle.serve(booking);
      service.key(booking.overrules);
    }
    return true;
  }

  /** Why a booking is not on the air, or will not be; `null` if all is well. */
  trouble(booking: Booking, keptOff: string | null, utcMs: number): string | null {
    const service = this.serviceOf(booking);
    if (service === undefined) return `the service ${booking.service} has been removed or changed`;
    const isOurs = service.job?.booking === booking.id;
    if (isOurs && service.intact) return null;
    const own = isOurs ? (service.reason ?? `it is ${service.state}`) : null;
    if (booking.served) {
      const isRising = service.state.startsWith('starting') && utcMs < booking.fromUtcMs + RISE_MS;
      return isRising ? null : (own ?? keptOff ?? 'it was interrupted');
    }
    const hasFailed = isOurs && service.state === 'failed';
    const isLate = utcMs >= booking.fromUtcMs + RISE_MS;
    const barred =
      keptOff ?? this.whyNotKeyed(booking, service) ?? service.hindrance(booking.overrules);
    return barred ?? (hasFailed || isLate ? own : null);
  }

  /** Whether its service is on the air for it, but for a passing inhibit. */
  isIntact(booking: Booking): boolean {
    const service = this.serviceOf(booking);
    return service?.job?.booking === booking.id && service.intact;
  }

  /** Its time, or that part of it, had passed before this start. */
  wasDownAt({ id }: Booking, utcMs: number): boolean {
    const { clock } = this.context;
    const startedUtcMs = clock.utcMs() - (clock.monotonicMs() - this.startedAtMs);
    return this.inherited.has(id) && utcMs <= startedUtcMs;
  }

  private whyNotKeyed(booking: Booking, { config }: Service): string | null {
    if (Object.keys(config.carriers).length === 0) return null;
    if (this.held.has(booking.id)) return 'the antenna was under a hold in its time';
    const wasDown = this.wasDownAt(booking, booking.fromUtcMs);
    return wasDown ? 'the daemon started in its time, and a start keys nothing' : null;
  }

  private take({ id, target }: Booking, service: Service, from?: Job): Run {
    const job = { booking: id, target, source: from?.source ?? SOURCE };
    const run = {
      service,
      job,
      foundOrder: this.antenna.order,
      retryAtMs: 0,
      retryMs: FIRST_RETRY_MS,
    };
    this.runs.set(id, run);
    return run;
  }

  private takeOver(booking: Booking, service: Service): void {
    service.adopt(this.take(booking, service).job);
    if (this.wasDownAt(booking, booking.fromUtcMs))
      service.miss('the daemon was down in its booking');
  }

  private prepare(booking: Booking, service: Service): void {
    const nowMs = this.context.clock.monotonicMs();
    const run = this.runs.get(booking.id) ?? this.take(booking, service);
    if (nowMs < run.retryAtMs) return;
    run.retryAtMs = nowMs + run.retryMs;
    run.retryMs = Math.min(2 * run.retryMs, LAST_RETRY_MS);
    service.prepare({ ...run.job, source: SOURCE });
  }
}
