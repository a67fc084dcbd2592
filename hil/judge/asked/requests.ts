import type { Case } from '../case.js';
import type { Hearing, OnAnswer } from '../feature.js';
import { REACTION_MS } from '../reaction-times.js';
import { TargetAim } from './aim.js';
import type { AskedOfAntenna } from './antenna.js';
import type { AskedOfChain } from './chain.js';

const restsOnSteppedClock = ({ order }: AskedOfAntenna, known: Case): boolean =>
  known.clockSteppedAtMs >= 0 && order.aim instanceof TargetAim && order.aim.moves;

/** Nothing that anyone has done, and nothing in the plant, gives a reason to refuse a carrier. */
function isDue(chain: AskedOfChain, { source, entitled }: Hearing, known: Case): boolean {
  const { antenna } = chain;
  const { order, dish, shown } = antenna;
  const mayCommand = entitled && antenna.holder !== undefined && source.channel === 'scenario';
  const hasFallenBack = order.closedLoop && antenna.mayBeDoubted && shown.mode() === 'manual';
  const isIdle = ['none', 'stop'].includes(order.kind) && !dish.moving && shown.phase() === 'idle';
  const isAimed =
    antenna.config.fixedOn !== undefined ||
    (isIdle && !known.deck.moves) ||
    (antenna.orderOwed && !hasFallenBack);
  // A slow amplifier takes a whole round of polls to be read after its line comes back.
  const backMs = known.troubles.hinderedUntilMs(chain.onLine);
  const isUnread = backMs > 0 && known.evidence.nowMs < backMs + 4 * chain.slowMs;
  return (
    !isUnread &&
    known.evidence.life === 'running' &&
    mayCommand &&
    known.isFit(antenna) &&
    isAimed &&
    !restsOnSteppedClock(antenna, known) &&
    antenna.ordersUnanswered === 0
  );
}

/** An order or a shutdown that comes meanwhile excuses it, so the verdict waits for that. */
function judgeRefusal({ id, antenna, slowMs }: AskedOfChain, known: Case): void {
  const { orderTurn } = antenna;
  const untilMs = known.evidence.nowMs + REACTION_MS.amplifier + 2 * slowMs;
  known.follow(() => {
    if (antenna.orderTurn !== orderTurn || !known.isFit(antenna)) return true;
    if (known.evidence.life !== 'running') return true;
    if (known.evidence.nowMs < untilMs) return false;
    known.fail('service', id, 'it refused a sound carrier');
    return true;
  });
}

export function hearMute(chain: AskedOfChain, because: string, known: Case): void {
  chain.release();
  chain.forbid(because);
  chain.muted = true;
  chain.disturbedAtMs = known.evidence.nowMs;
}

export function hearTransmit(hearing: Hearing, known: Case): OnAnswer | void {
  const { chain, command, turn, entitled } = hearing;
  if (chain === undefined) return;
  if (command.on !== true) return hearMute(chain, 'it was muted', known);
  if (!entitled) return;
  const { antenna } = chain;
  const vouches = Number(command.vouch === true);
  if (vouches) antenna.vouch();
  antenna.vouchesUnanswered += vouches;
  const before = chain.request;
  const due = isDue(chain, hearing, known);
  // A request that repeats one still standing keeps its aim; one that was withdrawn does not.
  const stands = before !== null && chain.shown.requested() === true;
  const { nowMs } = known.evidence;
  const isUnsure = stands && nowMs < chain.panelMutedAtMs + REACTION_MS.shown;
  const kept = isUnsure && antenna.shown.phase() === 'idle' ? null : before?.aim;
  const request = { aim: stands ? (kept ?? null) : chain.presentAim(), turn };
  // RF that is left from before the request may end before the new carrier comes up.
  if (!stands && chain.truth.radiating) chain.disturbedAtMs = nowMs + chain.slowMs;
  const { orderTurn } = antenna;
  chain.request = request;
  chain.unanswered++;
  return (result) => {
    chain.unanswered--;
    antenna.vouchesUnanswered -= vouches;
    if (vouches) antenna.spokenForAtMs = known.evidence.nowMs;
    const isLastWord = chain.request === request;
    if (result?.ok === false) {
      const undisturbed =
        isLastWord && antenna.orderTurn === orderTurn && antenna.ordersUnanswered === 0;
      if (due && undisturbed && !restsOnSteppedClock(antenna, known)) judgeRefusal(chain, known);
      // Whoever is refused has been told, and needs no alarm.
      if (chain.shown.requested() !== true) chain.release();
      if (isLastWord && before !== null) chain.request = before;
      else if (isLastWord) chain.forbid('it was refused');
      return;
    }
    if (!isLastWord) return;
    chain.muted = false;
    chain.expected = result !== null && antenna.orderTurn === orderTurn;
    chain.owed ||=
      chain.expected &&
      due &&
      known.isFit(antenna) &&
      !restsOnSteppedClock(antenna, known) &&
      !(stands && antenna.order.kind === 'stop');
  };
}
