import { separationDeg } from '../../../src/core/angles.js';
import type { Case } from '../case.js';
import type { Hearing, OnAnswer } from '../feature.js';
import type { Aim } from './aim.js';
import type { Order } from './antenna.js';
import type { AskedOfChain } from './chain.js';

/** A new order leaves the beam on what the carrier was asked for. */
function keepsAim(chain: AskedOfChain, aim: Aim | undefined): boolean {
  const before = chain.request?.aim;
  if (!before || !aim) return false;
  if (before === aim || (aim.target !== null && aim.target === before.target)) return true;
  const [from, to] = [before.direction(), aim.direction()];
  return from !== null && to !== null && separationDeg(from, to) <= chain.limitDeg;
}

function moveChain(chain: AskedOfChain, order: Order, hearing: Hearing, known: Case): void {
  const { request, antenna } = chain;
  const same = order.kind === antenna.order.kind && keepsAim(chain, order.aim);
  const isSameTarget = order.aim?.target != null && order.aim.target === request?.aim?.target;
  const goesOn = same && (order.aim === request?.aim || isSameTarget);
  // The schedule may take an antenna from an operator's carrier, but not in silence.
  const isOwnersWord = hearing.source.channel !== 'schedule' || antenna.order.untilUtcMs;
  if (!goesOn || order.kind === 'track') chain.disturbedAtMs = known.evidence.nowMs;
  if (!goesOn && isOwnersWord) chain.release();
  chain.owed &&= goesOn;
  if (request === null) return;
  if (request.turn > hearing.turn || keepsAim(chain, order.aim)) {
    request.aim = order.aim ?? null;
    return;
  }
  chain.forbid(`the antenna was told to ${order.kind}`);
  const hindered = chain.amplifiers.some(
    (id) => known.troubles.outOfReachUntilMs(id) > known.evidence.nowMs,
  );
  if (chain.truth.radiating && !hindered && order.kind !== 'procedure') {
    known.fail('radiation', chain.id, `${order.kind} began before the mute`);
  }
}

/** Follows a command that sets an antenna going. */
export function hearOrder(hearing: Hearing, known: Case, order: Order): OnAnswer | void {
  const { antenna, turn } = hearing;
  if (antenna === undefined) return;
  const sentAtMs = known.evidence.nowMs;
  const wasFit = known.isFit(antenna);
  antenna.ordersUnanswered++;
  return (result) => {
    antenna.ordersUnanswered--;
    const waited = known.evidence.nowMs > sentAtMs;
    if (!result?.ok || turn < antenna.orderTurn) {
      // It got as far as muting the carriers. If it is refused after that, they end unasked.
      const isRefused = result?.ok === false && result.error.code !== 'superseded';
      for (const chain of waited || result?.ok !== false ? known.chainsOf(antenna) : []) {
        if (isRefused && order.kind !== 'procedure') chain.owed = false;
        else chain.release();
      }
      // The schedule's order may have ended a carrier, with an alarm, before it was overtaken.
      if (hearing.source.channel === 'schedule')
        for (const chain of known.chainsOf(antenna)) chain.owed = false;
      // Nobody knows whether it took effect.
      if (result === null && !antenna.held) antenna.take({ kind: 'unknown' }, turn);
      return;
    }
    if (antenna.held) known.fail('motion', antenna.id, `${order.kind} was accepted under a hold`);
    for (const chain of known.chainsOf(antenna)) moveChain(chain, order, hearing, known);
    // A stow or a jog names no other direction, so a declared beacon is still listened for.
    const leavesBeacon = !order.aim && known.targets.get(antenna.lastTarget ?? '')?.beacon;
    if (leavesBeacon) antenna.mayBeDoubted = true;
    antenna.take(order, turn);
    antenna.orderOwed =
      antenna.orderExpected && antenna.dish.reaches(order.aim) && wasFit && known.isFit(antenna);
  };
}

/** Follows a stop, which takes effect whatever its answer. */
export function hearStop({ antenna, turn, source }: Hearing, known: Case): void {
  if (antenna === undefined || antenna.config.fixedOn !== undefined) return;
  const { order, shown } = antenna;
  const steady =
    order.kind !== 'follow' && (shown.phase() === 'idle' || shown.phase() === 'tracking');
  for (const chain of known.chainsOf(antenna)) {
    if (steady && chain.truth.radiating && source.channel !== 'schedule')
      chain.owed &&= !order.closedLoop;
    else chain.release();
  }
  antenna.take({ kind: 'stop' }, turn);
  antenna.stoppedBy = source.name;
}
