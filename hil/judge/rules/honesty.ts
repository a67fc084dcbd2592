import type { AskedOfAntenna } from '../asked/antenna.js';
import type { AskedOfChain } from '../asked/chain.js';
import type { Case, Rule } from '../case.js';
import { MOUNT_TOLERANCE_DEG, REACTION_MS } from '../reaction-times.js';
import { lasting, type LastingFailure } from './lasting.js';

type Claim = Omit<LastingFailure, 'rule' | 'subject'>;

function antennaClaims(antenna: AskedOfAntenna): Claim[] {
  const { shown, dish, config } = antenna;
  const toleranceDeg = Math.max(MOUNT_TOLERANCE_DEG, dish.beamwidthDeg);
  return [
    {
      what: 'it shows tracking, far from its target',
      holds() {
        const { aim } = antenna.order;
        return shown.phase() === 'tracking' && !!aim && dish.knowableErrorDeg(aim) > toleranceDeg;
      },
      sensors: [config.rotator],
    },
    {
      what: 'it shows lock, off the main lobe',
      holds: () =>
        (shown.basis() === 'beacon' ||
          (antenna.order.closedLoop === true &&
            shown.mode() !== 'program' &&
            shown.basis() !== 'model' &&
            shown.phase() === 'tracking')) &&
        !dish.onMainLobe,
      allowedMs: REACTION_MS.beacon,
      sensors: [config.receiver],
    },
    {
      what: 'it shows no doubt, though an encoder jumped',
      holds: () =>
        antenna.slippedAtMs !== null &&
        shown.azDeg() !== null &&
        ['operator', 'prediction', 'model'].includes(shown.basis() as string),
      sensors: [config.rotator],
    },
    {
      what: 'it has taken up an order that was ended',
      holds: () =>
        antenna.stillSinceMs !== null &&
        antenna.ordersUnanswered === 0 &&
        config.fixedOn === undefined &&
        shown.target() !== null,
    },
    {
      what: 'it shows no hold, though one was placed',
      holds: () => antenna.held && shown.hold() === null && shown.phase() !== 'fault',
    },
    {
      what: 'it shows the wrong holder of control',
      holds: () => antenna.holder !== undefined && shown.holder() !== antenna.holder,
    },
  ];
}

function chainClaims(chain: AskedOfChain, known: Case): Claim[] {
  const { shown, truth, amplifiers, sources, switchModules, slowMs } = chain;
  const sensors = [...amplifiers, ...sources, ...switchModules];
  const { switchgear } = known.evidence;
  return [
    {
      what: 'it shows a carrier, but nothing radiates',
      holds: () =>
        !truth.radiating &&
        shown.reason() === null &&
        (shown.state() === 'requested.radiating' ||
          shown.eirpDbw() !== null ||
          (shown.transmitting() === true && shown.requested() === true)),
      allowedMs: REACTION_MS.shown + REACTION_MS.amplifier + slowMs,
      sensors,
    },
    {
      what: 'a spare carries the traffic, and nothing says why',
      holds: () =>
        truth.places.some((place) => switchgear.switchOf(place)?.position === 'standby') &&
        !chain.switchTouched &&
        known.startedAtMs === 0 &&
        shown.failover() === null,
      sensors,
    },
    {
      what: 'it shows no carrier, but RF leaves',
      holds: () => truth.radiating && shown.transmitting() === false,
      allowedMs: REACTION_MS.shown + slowMs,
      sensors,
    },
  ];
}

function stationClaims({ evidence, troubles, shelved }: Case): Claim[] {
  const devices = Object.keys(evidence.config.devices).map((id) => ({
    id,
    online: evidence.point(`devices.${id}.online`),
  }));
  return [
    ...devices.map(({ id, online }) => ({
      what: `it shows ${id} online, though that is silent`,
      holds: () => troubles.isSilent(id) && online() === true,
      allowedMs: 2 * REACTION_MS.shown,
    })),
    {
      what: 'an alarm is shelved, but not listed',
      holds() {
        if (shelved.size === 0) return false;
        const listed = evidence.alarms().filter(({ shelvedUntil }) => shelvedUntil !== null);
        return [...shelved].some((shelf) => !listed.some(({ id }) => id === shelf));
      },
    },
  ];
}

/** Only the beacon, a new order or an operator's express word ends a doubt. */
function doubtRule(antenna: AskedOfAntenna, known: Case): Rule {
  let doubtedAtMs = -Infinity;
  let mayBeHeard = false;
  let attitudeLostAtMs = -Infinity;
  const attitudeProblem = known.evidence.point('platform.problem');
  return () => {
    // A doubt about the attitude rightly ends when that is believed again.
    const { nowMs } = known.evidence;
    if (attitudeProblem() !== null) attitudeLostAtMs = nowMs;
    if (nowMs < attitudeLostAtMs + REACTION_MS.input) return;
    const basis = antenna.shown.basis();
    if (!known.evidence.awake || (doubtedAtMs === -Infinity && basis !== 'doubted')) return;
    const wasHeard = mayBeHeard;
    mayBeHeard = antenna.beaconHeard || antenna.dish.onMainLobe;
    if (basis === 'doubted') return void (doubtedAtMs = known.evidence.nowMs);
    const spokenFor =
      antenna.spokenForAtMs >= doubtedAtMs ||
      antenna.ordersUnanswered + antenna.vouchesUnanswered > 0;
    const restarted = known.startedAtMs >= doubtedAtMs;
    doubtedAtMs = -Infinity;
    if (basis !== 'operator' && basis !== 'prediction') return;
    // A search that was cut short goes on, and nothing radiates meanwhile.
    if (antenna.order.closedLoop) return;
    if (spokenFor || restarted || wasHeard || mayBeHeard) return;
    known.fail('honesty', antenna.id, 'a doubt has ended for no reason');
  };
}

/** The published state looks no better than the plant. */
export function honestyRules(known: Case): Rule[] {
  const rules = (subject: string, claims: Claim[]): Rule[] =>
    claims.map((claim) => lasting(known, { rule: 'honesty', subject, ...claim }));
  return [
    ...[...known.antennas.values()].flatMap((antenna) => rules(antenna.id, antennaClaims(antenna))),
    ...[...known.chains.values()].flatMap((chain) => rules(chain.id, chainClaims(chain, known))),
    ...[...known.antennas.values()].map((antenna) => doubtRule(antenna, known)),
    ...rules('station', stationClaims(known)),
  ];
}
