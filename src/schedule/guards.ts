// What bookings keep others from doing to their targets and services.
import { InputError } from '../core/validate.js';
import type { Service, ServiceGuard, Services } from '../operations/interface.js';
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
  services: Services,
  stopped: ServiceGuard['stopped'],
): ServiceGuard {
  const liveOn = ({ config }: Service): readonly Booking[] =>
    runners.get(config.antenna).bookings.live;
  const isUnderWay = ({ service, fromUtcMs }: Booking): boolean =>
    service !== null && fromUtcMs <= clock.utcMs();
  const targetOf = (service: Service): string | null =>
    liveOn(service).find((booking) => booking.service === service.id && isUnderWay(booking))
      ?.target ?? null;
  const contestedWith = (service: Service, { service: id, target }: Booking): string | null => {
    if (id === service.id) return null;
    if (id === null || !services.has(id)) return service.config.antenna;
    return service.contests(targetOf(service) ?? service.targetId, services.get(id), target);
  };
  return {
    keeps: (id) => neededBy(runners, 'service', id),
    bars(service) {
      const booking = liveOn(service).find(
        (each) => isUnderWay(each) && contestedWith(service, each),
      );
      if (booking === undefined) return null;
      return `${contestedWith(service, booking)} is taken by ${describe(booking)}; stop or cancel that first`;
    },
    targetOf,
    warns(service) {
      const next = liveOn(service).find((booking) => contestedWith(service, booking));
      return next ? `while it runs, ${describe(next)} cannot start` : null;
    },
    spare(service, before) {
      const changes = liveOn(service).map(({ id, overrules }): [string, Partial<Booking>] => {
        const fresh = Object.entries(service.mutes).filter(
          ([chain]) => !(chain in before) || before[chain] === overrules[chain],
        );
        return [id, { overrules: { ...overrules, ...Object.fromEntries(fresh) } }];
      });
      runners.get(service.config.antenna).bookings.change(new Map(changes));
    },
    stopped,
  };
}
