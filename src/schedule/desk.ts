import { isoTime } from '../core/clock.js';
import { BoresightError } from '../core/errors.js';
import { quote } from '../core/text.js';
import type { Json } from '../core/values.js';
import type { Services } from '../operations/interface.js';
import { isPerson } from '../station/gate/sources.js';
import type { Directory, Source } from '../station/types.js';
import { BOOKED_PRIORITY, type Booking, isLive } from './bookings.js';
import { Clashes } from './clashes.js';
import type { Context } from './context.js';
import { describe, nameOf } from './lifecycle.js';
import type { ScheduleRunner } from './runner.js';
import { type Repeat, SpanFinder, type Times } from './spans.js';
import { addUploaded, type Upload } from './uploads.js';

export interface ServiceRequest extends Times, Upload {
  readonly service: string;
  readonly repeat?: Repeat | undefined;
  readonly note?: string | undefined;
}

const mayCancel = ({ owner }: Booking, { name, role }: Source): boolean =>
  owner === null || owner === name || role === 'engineer';

/** Takes, extends and cancels bookings. Nothing that stands is lost to a new one without a word. */
export class Desk {
  constructor(
    readonly context: Context,
    readonly runners: Directory<ScheduleRunner>,
    private readonly services: Services,
  ) {}

  locate(id: string): { runner: ScheduleRunner; booking: Booking } {
    for (const runner of this.runners.all()) {
      const booking = runner.bookings.find(id);
      if (booking) return { runner, booking };
    }
    throw new BoresightError('not-found', `there is no booking ${quote(id)}`);
  }

  finder({ antenna }: ScheduleRunner, targetId: string): SpanFinder {
    return new SpanFinder(
      this.context,
      antenna,
      targetId,
      this.context.targets.get(targetId).target,
    );
  }

  clashes(runner: ScheduleRunner): Clashes {
    return new Clashes(this.context, runner, this.services);
  }

  /** What is known now to stand in its way, as part of an answer. */
  warningFor(runner: ScheduleRunner, booking: Booking): { warning?: string } {
    const { duty, bookings } = runner;
    const service = duty.serviceOf(booking);
    const obstacle = runner.keptOff(booking) ?? service?.hindrance(booking.overrules);
    const others = bookings.live.filter(({ id }) => id !== booking.id);
    const warnings = [
      obstacle && `as things stand it will not start: ${obstacle}`,
      service?.job?.booking === null &&
        `${service.id} has been started by hand, and the booking will end it`,
      this.clashes(runner).sharing(booking, others),
    ].filter(Boolean);
    return warnings.length === 0 ? {} : { warning: warnings.join('; also ') };
  }

  async book(request: ServiceRequest, source: Source): Promise<Json> {
    const { context } = this;
    const { service, orbit, sat } = request;
    const own = this.services.get(service).targetId;
    if (orbit === undefined && sat !== undefined)
      throw new BoresightError('invalid', '"sat" needs "orbit"');
    if (orbit === undefined) return this.bookOn(own, request, source);
    const target = await addUploaded(context, service, own, request, source);
    try {
      return await this.bookOn(target, request, source);
    } catch (error) {
      await context.gate.submit({ type: 'remove-target', target }, source);
      throw error;
    }
  }

  extend(id: string, to: string, source: Source): Json {
    const { runner, booking } = this.locateLive(id);
    const longer = { ...booking, toUtcMs: Date.parse(to) };
    if (longer.toUtcMs <= booking.toUtcMs) {
      throw new BoresightError(
        'invalid',
        `"to" must be later than its end, ${isoTime(booking.toUtcMs)}`,
      );
    }
    this.finder(runner, booking.target).refuseIfFar(longer.toUtcMs, booking.service === null);
    const others = runner.bookings.live.filter((other) => other !== booking);
    this.clashes(runner).refuse(longer, others);
    const mutes = isPerson(source) ? runner.duty.serviceOf(booking)?.mutes : undefined;
    runner.lifecycle.extend(booking, {
      toUtcMs: longer.toUtcMs,
      overrules: mutes ?? booking.overrules,
    });
    runner.replan();
    return { id, to: isoTime(longer.toUtcMs) };
  }

  /** With `series`, also those after it that the same command made. */
  cancel(id: string, series: boolean, source: Source): Json {
    const { runner, booking } = series ? this.locate(id) : this.locateLive(id);
    const follows = (other: Booking): boolean =>
      series &&
      other.series !== null &&
      other.series === booking.series &&
      other.fromUtcMs > booking.fromUtcMs;
    const cancelled = runner.bookings.live.filter((other) => other === booking || follows(other));
    this.cancelAll(runner, cancelled, source);
    return { ids: cancelled.map((each) => each.id) };
  }

  refuseUnlessOwner(bookings: readonly Booking[], source: Source): void {
    const foreign = bookings.find((booking) => !mayCancel(booking, source));
    if (foreign === undefined) return;
    throw new BoresightError(
      'forbidden',
      `only its owner or an engineer can cancel ${describe(foreign)}`,
    );
  }

  cancelAll(runner: ScheduleRunner, cancelled: readonly Booking[], source: Source): void {
    const { name } = source;
    this.refuseUnlessOwner(cancelled, source);
    runner.progress.end(cancelled, { status: 'cancelled', reason: `by ${name}`, endedBy: name });
    runner.replan();
  }

  /** Anyone may stop a service. If its booking was not theirs to cancel, that has failed. */
  stopped(id: string, source: Source): void {
    const { runner, booking } = this.locate(id);
    if (!isLive(booking)) return;
    if (mayCancel(booking, source)) return this.cancelAll(runner, [booking], source);
    const { name } = source;
    runner.progress.end([booking], {
      status: 'failed',
      reason: `${name} stopped it`,
      endedBy: name,
      alarm: true,
    });
    runner.replan();
  }

  private async bookOn(target: string, request: ServiceRequest, source: Source): Promise<Json> {
    const { service, repeat, note } = request;
    const { antenna, mode } = this.services.get(service).config;
    const runner = this.runners.get(antenna);
    const finder = this.finder(runner, target);
    finder.refuseMode(mode);
    const spans = await finder.spansOf(request, repeat);
    const uploaded = request.orbit !== undefined;
    const pass = request.to === undefined;
    const common = {
      target,
      mode,
      service,
      pass,
      uploaded,
      note,
      priority: BOOKED_PRIORITY,
      owner: source.name,
      overrules: isPerson(source) ? this.services.get(service).mutes : {},
    };
    const claims = spans.map((span) => ({ ...common, ...span }));
    const clashes = this.clashes(runner);
    for (const claim of claims) clashes.refuse(claim, runner.bookings.live);
    const added = runner.lifecycle.add(claims);
    if (isPerson(source)) runner.deference.noteAsked(added);
    runner.replan();
    const first = added[0] as Booking;
    return {
      id: first.id,
      target,
      ids: added.map(({ id }) => id),
      from: isoTime(first.fromUtcMs),
      to: isoTime(first.toUtcMs),
      ...this.warningFor(runner, first),
    };
  }

  private locateLive(id: string): { runner: ScheduleRunner; booking: Booking } {
    const found = this.locate(id);
    const { booking } = found;
    if (isLive(booking)) return found;
    throw new BoresightError(
      'refused',
      `the ${nameOf(booking)} has ended: it is ${booking.status}`,
    );
  }
}
