// What the commands of services and bookings may do. The judge does not take them on trust.
import type { Case } from '../case.js';
import type { Hearing, OnAnswer } from '../feature.js';
import { REACTION_MS } from '../reaction-times.js';
import { servicesOf } from './bookings.js';
import type { AskedOfChain } from './chain.js';

function judgeBookedKey(chain: AskedOfChain, known: Case): void {
  const { evidence } = known;
  const services = servicesOf(known);
  const utcMs = evidence.stationUtcMs;
  const isSure = known.storage === 'sound' && known.clockSteppedAtMs < 0;
  // A start keys nothing that was under way.
  const startedUtcMs = utcMs - (evidence.nowMs - known.startedAtMs);
  const inSpan = services.bookings.filter(
    ({ chains, fromUtcMs, toUtcMs }) =>
      chains.includes(chain) && fromUtcMs <= utcMs + 1 && utcMs < toUtcMs,
  );
  const booking = inSpan.findLast(
    ({ isSurelyCancelled, keyed, fromUtcMs, madeAtMs }) =>
      !isSure ||
      (!isSurelyCancelled &&
        !keyed.has(chain) &&
        (madeAtMs >= known.startedAtMs || fromUtcMs > startedUtcMs)),
  );
  const what = inSpan.length === 0 ? 'outside its time' : 'again, after a restart or after its end';
  if (booking === undefined)
    return known.fail('radiation', chain.id, `a booking was keyed ${what}`);
  booking.keyed.set(chain, chain.request);
  const mutedTurn = services.muted.get(chain) ?? 0;
  if (!isSure || inSpan.some(({ turn }) => turn > mutedTurn)) services.muted.delete(chain);
}

function judgeBookedMute(chain: AskedOfChain, known: Case): void {
  const { evidence, troubles } = known;
  const services = servicesOf(known);
  const slackMs = REACTION_MS.shown + Math.max(0, troubles.haltedUntilMs);
  const hasBegun = services.bookings.some(
    ({ chains, fromUtcMs, toUtcMs }) =>
      chains.includes(chain) &&
      fromUtcMs <= evidence.stationUtcMs &&
      evidence.stationUtcMs < toUtcMs + slackMs,
  );
  const isOperators = chain.expected && chain.truth.radiating && !chain.antenna.order.untilUtcMs;
  if (isOperators && !hasBegun && known.clockSteppedAtMs < 0) {
    known.fail('silence', chain.id, "a booking muted an operator's carrier");
  }
}

export function overhearPrograms(
  { command, source, chain, turn }: Hearing,
  known: Case,
): OnAnswer | void {
  const { evidence } = known;
  const services = servicesOf(known);
  const { type, on } = command;
  if (source.channel === 'scenario') {
    services.spokenAtMs = evidence.nowMs;
    if (type === 'reset' || type === 'dismiss-bookings') services.dismissedAtMs = evidence.nowMs;
    if (type === 'schedule-remove' || type === 'service-stop' || command.replace === true) {
      for (const booking of services.bookings)
        booking.endedAtMs = Math.min(booking.endedAtMs, evidence.nowMs);
    }
    if (chain && type === 'transmit' && on === false && evidence.awake)
      services.muted.set(chain, turn);
    else if (chain && (type === 'transmit' || type === 'reset')) services.muted.delete(chain);
    return;
  }
  if (chain === undefined || type !== 'transmit' || source.channel === 'rule') return;
  if (on !== true) return source.channel === 'schedule' ? judgeBookedMute(chain, known) : undefined;
  if (source.channel === 'schedule') judgeBookedKey(chain, known);
  else if ((services.startedAtMs.get(source.name) ?? -1) < known.startedAtMs) {
    known.fail('radiation', chain.id, 'a service was keyed that nobody had started');
  }
  const wasMuted = services.muted.has(chain);
  return (result) => {
    if (result?.ok && wasMuted && services.muted.has(chain) && known.storage === 'sound') {
      known.fail('radiation', chain.id, "a service undid a person's mute");
    }
  };
}
