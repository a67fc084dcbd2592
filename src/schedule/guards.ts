// What bookings keep others from doing to their targets and services.
import { InputError } from '../core/validate.js';
import type { Service, ServiceGuard } from '../operations/interface.js';
import type { Directory } from '../station/types.js';
import type { Booking } from './bookings.js';
import type { Context } from './context.js';
import { describe } from './lifecycle.js';
import type { ScheduleRunner } from './runner.js';

type Runners = Directory<ScheduleRunner>;

/** Why a target or a service that bookings need must stay as it is, or `null`. */
export function neededBy(runners: Runners, key: 'target' | 'service', id: string): string | null {
  const [first, ...rest] = runners
    .all()
    .flatMap(({ bookings }) => bookings.live.filter((booking) => booking[key] === id));
  const more = rest.length > 0 ? ` and ${rest.length} more` : '';
  return first ? `${id} is needed for ${describe(first)}${more}; cancel that first` : null;
}

export function refuseLossOfTargets(
  runners: Runners,
  now: Context['config'],
  next: Context['config'],
): void {
  for (const id of Object.keys(now.targets)) {
    const reason = id in next.targets ? null : neededBy(runners, 'target', id);
    if (reason !== null) throw InputError.at(['targets'], reason);
  }
}

export function serviceGuard(
  { clock }: Context,
  runners: Runners,
  stopped: ServiceGuard['stopped'],
): ServiceGuard {
  const liveOn = ({ config }: Service): readonly Booking[] =>
    runners.get(config.antenna).bookings.live;
  const underWay = (service: Service): Booking | undefined =>
    liveOn(service).find(
      (booking) => booking.service !== null && booking.fromUtcMs <= clock.utcMs(),
    );
  return {
    keeps: (id) => neededBy(runners, 'service', id),
    bars(service) {
      const booking = underWay(service);
      if (booking === undefined || booking.service === service.id) return null;
      return `${service.config.antenna} is taken by ${describe(booking)}; stop or cancel that first`;
    },
    targetOf(service) {
      const booking = underWay(service);
      return booking?.service === service.id ? booking.target : null;
    },
    warns(service) {
      const next = liveOn(service).find((booking) => booking.service !== service.id);
      return next ? `while it runs, ${describe(next)} cannot start` : null;
    },
    stopped,
  };
}
