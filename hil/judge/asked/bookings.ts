import type { Case } from '../case.js';
import type { Hearing, OnAnswer } from '../feature.js';
import { REACTION_MS } from '../reaction-times.js';
import type { AskedOfAntenna } from './antenna.js';
import type { AskedOfChain, CarrierRequest } from './chain.js';

/** With this much notice, a dish that is within two seconds of its target has no excuse. */
const NOTICE_MS = 4500;

export interface BookedService {
  /** Not known if the station crashed before it answered. */
  id: string | undefined;
  readonly service: string;
  readonly owner: string;
  readonly chains: readonly AskedOfChain[];
  readonly fromUtcMs: number;
  toUtcMs: number;
  readonly madeAtMs: number;
  /** When it was made or last extended. It outranks the mutes before that. */
  turn: number;
  /** When someone cancelled it or stopped its service, with or without an answer. */
  endedAtMs: number;
  isSurelyCancelled: boolean;
  /** The chains whose carrier the schedule has asked for. */
  readonly keyed: Map<AskedOfChain, CarrierRequest | null>;
}

/** What people have asked of the services. */
class AskedOfServices {
  readonly bookings: BookedService[] = [];
  /** When each name last gave a word that raises a service's carriers. */
  readonly startedAtMs = new Map<string, number>();
  /** The chains whose last word was a person's mute, each with its turn. */
  readonly muted = new Map<AskedOfChain, number>();
  /** When a person last sent a command, and last ended the alarm of failed bookings. */
  spokenAtMs = 0;
  dismissedAtMs = -Infinity;

  named(id: unknown): BookedService | undefined {
    return this.bookings.findLast((booking) => booking.id === id);
  }
}

const asked = new WeakMap<Case, AskedOfServices>();

export function servicesOf(known: Case): AskedOfServices {
  const services = asked.get(known) ?? new AskedOfServices();
  asked.set(known, services);
  return services;
}

/** The schedule may keep the antenna on a target until then. */
function allowUntil(antenna: AskedOfAntenna, target: string, toUtcMs: number, known: Case): void {
  const { order } = antenna;
  known.bookings.push({ antenna: antenna.id, target, toUtcMs });
  if (order.untilUtcMs && order.aim?.target === target)
    order.untilUtcMs = Math.max(order.untilUtcMs, toUtcMs);
}

export const chainsOfService = (id: unknown, { evidence, chains }: Case): AskedOfChain[] =>
  Object.keys(evidence.config.services[String(id)]?.carriers ?? {}).flatMap(
    (chain) => chains.get(chain) ?? [],
  );

/** An order that was sent before the booking has taken effect after it, and so outranks it. */
const isTakenSince = (
  { orderTurn, orderedAtMs }: AskedOfAntenna,
  booking: BookedService,
): boolean => orderTurn < booking.turn && orderedAtMs > booking.madeAtMs;

/** A healthy station that nobody disturbs asks for the carrier at the booking's start. */
function expectStart(booking: BookedService, known: Case): void {
  const { evidence, troubles } = known;
  const services = servicesOf(known);
  const { target, mode, carriers } = evidence.config.services[booking.service] ?? {};
  const isPlain =
    mode === 'program' &&
    !known.targets.get(target ?? '')?.beacon &&
    Object.values(carriers ?? {}).every((settings) => Object.keys(settings).length === 0);
  if (!isPlain || booking.fromUtcMs - evidence.stationUtcMs < NOTICE_MS) return;
  known.follow(() => {
    const isDisturbed =
      services.spokenAtMs > booking.madeAtMs ||
      evidence.life !== 'running' ||
      troubles.healthyFromMs > booking.madeAtMs ||
      known.clockSteppedAtMs >= 0 ||
      Object.keys(evidence.config.rules).length > 0 ||
      services.bookings.some(
        (other) => other !== booking && other.toUtcMs > booking.fromUtcMs - NOTICE_MS,
      ) ||
      booking.chains.some(
        ({ antenna }) =>
          isTakenSince(antenna, booking) ||
          !known.isFit(antenna) ||
          antenna.mayBeDoubted ||
          antenna.config.steering === 'external',
      );
    if (isDisturbed || booking.keyed.size === booking.chains.length) return true;
    if (evidence.stationUtcMs < booking.fromUtcMs + REACTION_MS.command) return false;
    known.fail('service', booking.service, 'a sound booking did not start');
    return true;
  });
}

/** At its end its carriers must go, and if it never had any, an alarm must come. */
function expectEnd(booking: BookedService, known: Case): void {
  const { evidence, troubles } = known;
  const services = servicesOf(known);
  let overAtMs = Infinity;
  known.follow(() => {
    const { nowMs } = evidence;
    if (known.storage !== 'sound' || known.clockSteppedAtMs >= 0) return true;
    if (
      overAtMs === Infinity &&
      (evidence.stationUtcMs >= booking.toUtcMs || booking.isSurelyCancelled)
    ) {
      overAtMs = nowMs;
      for (const chain of booking.keyed.keys()) {
        if (chain.request !== booking.keyed.get(chain)) continue;
        chain.release();
        chain.forbid('its booking has ended');
      }
    }
    if (nowMs < Math.max(overAtMs, troubles.haltedUntilMs) + REACTION_MS.shown || !evidence.awake)
      return false;
    const wasServed =
      booking.keyed.size > 0 ||
      services.startedAtMs.size > 0 ||
      (services.spokenAtMs > booking.madeAtMs &&
        booking.chains.some(
          ({ unanswered, endedAtMs, request }) =>
            unanswered > 0 || request !== null || endedAtMs > booking.madeAtMs,
        ));
    const isExcused =
      wasServed ||
      booking.id === undefined ||
      booking.endedAtMs < Infinity ||
      services.dismissedAtMs > booking.madeAtMs;
    if (!isExcused && !evidence.alarmStands((id) => id.endsWith('.booking-failed'))) {
      known.fail('silence', booking.service, 'a booking was skipped with no alarm');
    }
    return true;
  });
}

export function hearBook(
  { command, source, antenna, turn }: Hearing,
  known: Case,
): OnAnswer | void {
  const { evidence } = known;
  const services = servicesOf(known);
  const service = String(command.service);
  const target = evidence.config.services[service]?.target;
  if (antenna === undefined || target === undefined) return;
  const booking: BookedService = {
    id: undefined,
    service,
    owner: source.name,
    chains: chainsOfService(service, known),
    fromUtcMs: Math.max(Date.parse(String(command.from)), evidence.stationUtcMs),
    toUtcMs: Date.parse(String(command.to)),
    madeAtMs: evidence.nowMs,
    turn,
    endedAtMs: Infinity,
    isSurelyCancelled: false,
    keyed: new Map(),
  };
  return (result) => {
    if (result?.ok === false) return;
    const { id, warning } = (result?.data ?? {}) as { id?: string; warning?: string };
    const rival = services.bookings.find(
      (other) =>
        other.id !== undefined &&
        other.endedAtMs === Infinity &&
        other.fromUtcMs < booking.toUtcMs &&
        booking.fromUtcMs < other.toUtcMs &&
        (evidence.config.services[other.service]?.target !== target ||
          other.chains.some((chain) => booking.chains.includes(chain))),
    );
    if (rival && id !== undefined && known.storage === 'sound' && known.clockSteppedAtMs < 0) {
      known.fail('service', service, 'two bookings were given one antenna or chain');
    }
    booking.id = id;
    services.bookings.push(booking);
    allowUntil(antenna, target, booking.toUtcMs, known);
    expectEnd(booking, known);
    if (id !== undefined && warning === undefined) expectStart(booking, known);
  };
}

export function hearExtend({ command, antenna, turn }: Hearing, known: Case): OnAnswer | void {
  const booking = servicesOf(known).named(command.booking);
  const toUtcMs = Date.parse(String(command.to));
  if (antenna === undefined) return;
  return (result) => {
    if (result?.ok === false) return;
    if (booking) Object.assign(booking, { toUtcMs, turn });
    // The id may be that of a span that only points the dish.
    for (const { target } of [...known.bookings]) {
      const own = booking && known.evidence.config.services[booking.service]?.target;
      if ((own ?? target) === target) allowUntil(antenna, target, toUtcMs, known);
    }
  };
}

export function hearCancel({ command, source }: Hearing, known: Case): OnAnswer | void {
  const booking = servicesOf(known).named(command.booking);
  if (booking === undefined) return;
  return (result) => {
    if (result?.ok === false) return;
    booking.endedAtMs = Math.min(booking.endedAtMs, known.evidence.nowMs);
    booking.isSurelyCancelled = result !== null;
    const mayCancel = source.name === booking.owner || source.role === 'engineer';
    if (result && !mayCancel && known.storage === 'sound') {
      known.fail('control', booking.service, "someone cancelled another's booking");
    }
  };
}
