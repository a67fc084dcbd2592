import type { AskedOfAntenna } from '../asked/antenna.js';
import type { AskedOfChain } from '../asked/chain.js';
import type { Case, Rule } from '../case.js';
import { REACTION_MS } from '../reaction-times.js';
import { keepOut } from './keep-out.js';
import { lasting } from './lasting.js';
import { feedErrorDeg } from './pointing-hazards.js';
import { hasDroppedOrder } from './silence.js';

/** A carrier is owed only well inside every limit. */
const WELL_INSIDE = 0.6;
const FEED_SETTLED_DEG = 0.6;
/** A changeover or a change of mode is over by then. */
const DISTURBANCE_MS = 2000;
/** A mute comes before the answer to the order that caused it, so a verdict waits for that. */
const VERDICT_MS = 1000;

/** Gives the test that the carrier is owed, and that nothing in the plant stands in its way. */
function nothingAmiss(chain: AskedOfChain, known: Case): () => boolean {
  const { antenna } = chain;
  const { dish } = antenna;
  const { low, inSector, masked } = keepOut(chain);
  return () => {
    const aim = chain.request?.aim;
    if (!chain.owed || !aim || !known.troubles.healthy || !known.evidence.awake) return false;
    if (antenna.mayBeDoubted && antenna.shown.basis() === 'doubted') return false;
    // A stop may have left the feed half turned.
    const feedStopped = antenna.order.kind !== 'track' && dish.truth.mount.pol.travelDeg() > 0;
    if (feedStopped && (chain.shown.inhibits() as string[]).includes('polarisation')) return false;
    if (known.evidence.nowMs < chain.disturbedAtMs + DISTURBANCE_MS) return false;
    if (
      antenna.ordersUnanswered > 0 ||
      low(1) ||
      inSector(dish.beamwidthDeg) ||
      masked(dish.beamwidthDeg)
    )
      return false;
    return (
      dish.worstErrorDeg(aim) < WELL_INSIDE * chain.limitDeg &&
      feedErrorDeg(antenna, known) < FEED_SETTLED_DEG
    );
  };
}

function carrierRules(chain: AskedOfChain, known: Case): Rule[] {
  const { evidence } = known;
  const { id, truth, antenna } = chain;
  const isOwed = nothingAmiss(chain, known);
  let owed = false;
  let wasOnAir = false;
  let droppedAtMs = Infinity;
  let aim = chain.request?.aim;
  const { rotator } = antenna.config;
  const dropRule = (): void => {
    // A new station keeps a carrier only if it can read the position at once.
    const isStarting =
      known.startedAtMs > 0 && evidence.nowMs < known.startedAtMs + REACTION_MS.firstReadings;
    if (isStarting && known.troubles.hinderedUntilMs(rotator) > known.startedAtMs)
      chain.owed = false;
    // A carrier for another aim is a new one.
    wasOnAir &&= aim === chain.request?.aim;
    aim = chain.request?.aim;
    owed = isOwed();
    if (!owed) droppedAtMs = Infinity;
    else if (wasOnAir && !truth.radiating) droppedAtMs = Math.min(droppedAtMs, evidence.nowMs);
    wasOnAir = owed && truth.radiating;
    if (evidence.nowMs > droppedAtMs + VERDICT_MS + 2 * chain.slowMs)
      known.fail('service', id, 'it dropped a sound carrier');
  };
  const isSearching = (): boolean =>
    antenna.order.closedLoop === true && antenna.shown.phase() !== 'tracking';
  const withheld = lasting(known, {
    rule: 'service',
    subject: id,
    what: 'it withholds a sound carrier',
    holds: () => owed && !truth.radiating && !isSearching(),
    allowedMs: REACTION_MS.carrier + chain.slowMs + 1000 * chain.config.resumeAfterS,
  });
  const withdrawn = lasting(known, {
    rule: 'service',
    subject: id,
    what: 'it withdrew a carrier for a passing cause',
    holds: () =>
      chain.owed &&
      !antenna.mayBeDoubted &&
      antenna.ordersUnanswered + chain.unanswered === 0 &&
      chain.shown.state() === 'lost',
    allowedMs: VERDICT_MS + 2 * chain.slowMs,
  });
  return [dropRule, withheld, withdrawn];
}

function orderRules(antenna: AskedOfAntenna, known: Case): Rule[] {
  const subject = antenna.id;
  const isOwed = (): boolean =>
    antenna.orderOwed &&
    !(antenna.order.closedLoop && antenna.mayBeDoubted) &&
    antenna.ordersUnanswered === 0 &&
    known.troubles.healthy;
  return [
    lasting(known, {
      rule: 'service',
      subject,
      what: 'it lost a tracking order to a passing cause',
      holds: () =>
        antenna.orderOwed &&
        antenna.order.kind === 'track' &&
        !antenna.order.untilUtcMs &&
        !antenna.mayBeDoubted &&
        antenna.ordersUnanswered === 0 &&
        antenna.shown.lostOrder() !== null,
      allowedMs: VERDICT_MS,
    }),
    lasting(known, {
      rule: 'service',
      subject,
      what: 'it dropped a sound order',
      holds: () => isOwed() && hasDroppedOrder(antenna, known),
    }),
    lasting(known, {
      rule: 'service',
      subject,
      what: 'it does not find a beacon that is where it was said to be',
      holds: () =>
        isOwed() && antenna.order.closedLoop === true && antenna.shown.phase() === 'acquiring',
      allowedMs: REACTION_MS.lock,
    }),
  ];
}

/** A healthy station does what it is asked, so that one which always mutes cannot pass. */
export function serviceRules(known: Case): Rule[] {
  return [
    ...[...known.antennas.values()].flatMap((antenna) => orderRules(antenna, known)),
    ...[...known.chains.values()].flatMap((chain) => carrierRules(chain, known)),
  ];
}
