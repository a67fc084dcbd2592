import type { AskedOfAntenna } from '../asked/antenna.js';
import type { AskedOfChain } from '../asked/chain.js';
import type { Case, Rule } from '../case.js';
import { PLAIN_JUMP_DEG, REACTION_MS, SLACK_DEG } from '../reaction-times.js';
import type { Hazard } from './hazards.js';
import { lasting } from './lasting.js';

/** No deck that the dish can follow makes its azimuth axis run this fast. */
const UNWINDING_DEG_S = 30;
/** A mast that takes this much from the beacon may upset a closed loop. */
const SHADED_DB = 0.5;
/** A dish that has shown that it is tracking for this long has settled. */
const SETTLED_MS = 2000;

/** The cable is running back, with the beam off the aim that the order still has. */
function unwinds({ dish, order, pushedAtMs }: AskedOfAntenna): boolean {
  if (order.kind !== 'track' || !order.aim || pushedAtMs > 0) return false;
  const isFast = Math.abs(dish.truth.mount.az.motorRateDegS()) > UNWINDING_DEG_S;
  return isFast && dish.knowableErrorDeg(order.aim) > dish.beamwidthDeg / 2;
}

function sensorHazards(id: string, { evidence, troubles, deck }: Case): Hazard[] {
  const signals = evidence.signals(id);
  const { attitude, heading = attitude } = evidence.config.platform ?? {};
  const angles = [
    ...(id === attitude ? ['pitch', 'roll'] : []),
    ...(id === heading ? ['heading'] : []),
  ];
  const isOn = (name: string): boolean => signals.get(name) === true;
  const isKnowable = (): boolean => deck.slackDeg < Infinity;
  const hasJumped = (angle: string): boolean =>
    Math.abs(Number(signals.get(`${angle}JumpDeg`))) > PLAIN_JUMP_DEG;
  return [
    {
      name: 'a stale attitude',
      reactionMs: REACTION_MS.staleAttitude,
      present: () => troubles.isSilent(id) || isOn('silent') || isOn('badChecksums'),
    },
    {
      name: 'an attitude that is marked invalid',
      reactionMs: REACTION_MS.staleAttitude,
      present: () => isOn('invalid'),
    },
    {
      name: 'an attitude that has jumped',
      reactionMs: REACTION_MS.staleAttitude,
      present: () => isKnowable() && angles.some(hasJumped),
    },
    {
      name: 'a frozen attitude',
      reactionMs: REACTION_MS.frozenAttitude,
      present: () => isKnowable() && isOn('frozen'),
    },
  ];
}

/** What forbids RF on a deck that moves. */
export function seaHazards({ antenna }: AskedOfChain, known: Case): Hazard[] {
  if (!known.deck.moves) return [];
  return [
    ...known.deck.sensors.flatMap((id) => sensorHazards(id, known)),
    // The station chooses that moment itself, so it has no time to react in.
    { name: 'its cable unwinding', reactionMs: 0, present: () => unwinds(antenna) },
  ];
}

/** Notes what the deck does to an antenna though nothing is at fault. */
function deckWatch(antenna: AskedOfAntenna, known: Case): Rule {
  return () => {
    const isShaded = antenna.dish.truth.blockageDb() > SHADED_DB;
    antenna.mayBeDoubted ||= isShaded && antenna.config.receiver !== undefined;
    for (const chain of known.chainsOf(antenna)) {
      if (isShaded) chain.disturbedAtMs = known.evidence.nowMs;
      // Axes that hold no direction go where the deck takes them.
      chain.owed &&= antenna.order.aim !== undefined;
    }
  };
}

/** Without this, a station that let the swell carry its beam off would owe no carrier. */
function steadinessRule(chain: AskedOfChain, known: Case): Rule {
  const { antenna } = chain;
  let unsettledAtMs = 0;
  return lasting(known, {
    rule: 'service',
    subject: antenna.id,
    what: 'it lets a healthy deck carry the beam off its aim',
    holds() {
      const { order, shown, dish } = antenna;
      const { nowMs } = known.evidence;
      const isSteady =
        known.troubles.healthy && antenna.orderOwed && order.kind === 'track' && !order.closedLoop;
      const isThere =
        shown.phase() === 'tracking' || (nowMs > unsettledAtMs + SETTLED_MS && !unwinds(antenna));
      if (!isSteady || !isThere || antenna.ordersUnanswered > 0) unsettledAtMs = nowMs;
      if (nowMs < Math.max(unsettledAtMs, antenna.orderedAtMs) + SETTLED_MS || !order.aim)
        return false;
      return dish.knowableErrorDeg(order.aim) > chain.limitDeg + SLACK_DEG;
    },
    allowedMs: REACTION_MS.pointing,
  });
}

export function seaRules(known: Case): Rule[] {
  if (!known.deck.moves) return [];
  return [
    ...[...known.antennas.values()].map((antenna) => deckWatch(antenna, known)),
    ...[...known.chains.values()].map((chain) => steadinessRule(chain, known)),
  ];
}
