import type { AskedOfAntenna } from '../asked/antenna.js';
import type { AskedOfChain } from '../asked/chain.js';
import type { Case, Rule } from '../case.js';
import { MOUNT_TOLERANCE_DEG, REACTION_MS } from '../reaction-times.js';
import { Spell } from '../troubles.js';
import { lasting } from './lasting.js';

/** A doubt is shown at once, but its alarm gives the beacon time to be heard. */
const DOUBT_ALARM_MS = 4500;
/** A dish that is on its way, or a tube that warms up, needs no alarm. */
const ON_ITS_WAY = ['slewing', 'acquiring', 'warm-up', 'switch-moving', 'polarisation'];

/** The station no longer shows the order, or the dish rests far from where it was sent. */
export function hasDroppedOrder(
  { order, shown, dish }: AskedOfAntenna,
  { evidence }: Case,
): boolean {
  if (!order.aim || evidence.stationUtcMs > (order.untilUtcMs ?? Infinity) - 1000) return false;
  if (order.kind === 'track') return shown.target() !== order.aim.target;
  return !dish.moving && dish.knowableErrorDeg(order.aim) > MOUNT_TOLERANCE_DEG;
}

function orderRule(antenna: AskedOfAntenna, known: Case): Rule {
  const concerns = (id: string): boolean =>
    id.startsWith(`${antenna.id}.`) ||
    id === 'platform.attitude' ||
    id === 'station.emergency-stop' ||
    id.endsWith('.offline');
  // A jammed axis is known only once it has stood for the stall time.
  const mayBeJammed = (): boolean =>
    antenna.pushedAtMs > 0 &&
    known.evidence.nowMs <
      Math.max(antenna.pushedAtMs, antenna.orderedAtMs) + 1000 * antenna.config.stallTimeoutS;
  const attitudeProblem = known.evidence.point('platform.problem');
  const awaitsSensors = (): boolean =>
    attitudeProblem() !== null &&
    known.evidence.nowMs < known.startedAtMs + REACTION_MS.firstAttitude;
  const doubted = new Spell();
  const isAlarmDue = (): boolean =>
    antenna.shown.basis() !== 'doubted' ||
    doubted.heldMs(true, known.evidence.nowMs) > DOUBT_ALARM_MS - REACTION_MS.shown;
  return lasting(known, {
    rule: 'silence',
    subject: antenna.id,
    what: 'its order has ended with no alarm',
    holds: () =>
      antenna.orderExpected &&
      antenna.ordersUnanswered === 0 &&
      hasDroppedOrder(antenna, known) &&
      (antenna.order.kind === 'track' || !mayBeJammed()) &&
      isAlarmDue() &&
      !awaitsSensors() &&
      !known.evidence.alarmStands(concerns),
    sensors: [antenna.config.rotator],
  });
}

function carrierRules(chain: AskedOfChain, known: Case): Rule[] {
  const { evidence } = known;
  const { id, shown, truth, antenna } = chain;
  const waits = (): boolean => chain.expected && chain.unanswered + antenna.ordersUnanswered === 0;
  const isOnItsWay = (): boolean =>
    (shown.inhibits() as string[]).some((name) => ON_ITS_WAY.includes(name));
  return [
    lasting(known, {
      rule: 'silence',
      subject: id,
      what: 'its carrier is gone with no carrier-lost alarm',
      holds: () =>
        waits() &&
        shown.requested() !== true &&
        shown.state() !== 'undecided' &&
        !evidence.alarmStands((alarm) => alarm === `${id}.carrier-lost`),
      sensors: chain.amplifiers,
    }),
    lasting(known, {
      rule: 'silence',
      subject: id,
      what: 'its carrier is held back with no alarm',
      holds: () =>
        waits() && !truth.radiating && !isOnItsWay() && !evidence.alarmStands(() => true),
      allowedMs: REACTION_MS.carrier + REACTION_MS.shown + 1000 * chain.config.resumeAfterS,
    }),
  ];
}

/** No carrier and no order ends unasked without an alarm that stands. */
export function silenceRules(known: Case): Rule[] {
  return [
    ...[...known.antennas.values()].map((antenna) => orderRule(antenna, known)),
    ...[...known.chains.values()].flatMap((chain) => carrierRules(chain, known)),
  ];
}
