import { wrap180 } from '../../../src/core/angles.js';
import { TICK_MS } from '../../../src/mount/types.js';
import { polarisationSkewDeg } from '../../../src/sky/geo.js';
import type { AskedOfAntenna } from '../asked/antenna.js';
import type { AskedOfChain } from '../asked/chain.js';
import type { Case } from '../case.js';
import { REACTION_MS, SLACK_DEG } from '../reaction-times.js';
import type { Hazard } from './hazards.js';
import { keepOut } from './keep-out.js';

const SLOWLY_POLLED = /^(rotctld|gs232|rc2000)/;
/** A declared beacon that is further down than this has not been heard. */
const UNHEARD_DB = 15;
/** With the feed this far off, a tenth of the field goes into the other polarisation. */
const CROSS_POLARISED_DEG = 6;

/**
 * How far the feed is from the skew of the target, for the polarisation and the trim that are shown.
 * With no target the station's own word is taken. It is 0 where no feed turns.
 */
export function feedErrorDeg(
  { id, config, order, dish }: AskedOfAntenna,
  { evidence }: Case,
): number {
  if (!config.polarisation) return 0;
  const shown = (name: string): unknown => evidence.point(`antennas.${id}.feed.${name}`)();
  const direction = order.kind === 'track' && order.aim?.direction();
  if (!direction) return Number(shown('errorDeg'));
  const turnDeg = (shown('polarisation') === 'horizontal' ? 90 : 0) + Number(shown('trimDeg'));
  const wantedDeg = polarisationSkewDeg(evidence.config.station, direction) + turnDeg;
  const feedDeg =
    dish.truth.mount.pol.trueDeg() + config.polarisation.offsetDeg + dish.truth.twistDeg();
  return Math.abs(wrap180(2 * (feedDeg - wantedDeg))) / 2;
}

function isBeaconUnheard(antenna: AskedOfAntenna, { targets }: Case): boolean {
  const { config, order, dish } = antenna;
  const beacon = targets.get(order.aim?.target ?? '')?.beacon;
  if (!beacon || !config.receiver || antenna.beaconHeard) return false;
  const leastDbm = (beacon.clearSkyDbm ?? -Infinity) - UNHEARD_DB;
  const thresholdDbm = config.lockThresholdDbm ?? -Infinity;
  // Noise and scintillation may lift a level that is just under the threshold.
  antenna.beaconHeard = dish.truth.beacon.carrierDbm() > Math.max(leastDbm, thresholdDbm - 2);
  return !antenna.beaconHeard && !antenna.vouched;
}

/** What the encoders and the receiver can tell of where the beam goes. */
export function pointingHazards(chain: AskedOfChain, known: Case): Hazard[] {
  const { antenna, config } = chain;
  const { dish } = antenna;
  const { rotator, receiver } = antenna.config;
  const { low, inSector, masked } = keepOut(chain);
  const driver = known.evidence.config.devices[rotator ?? '']?.driver ?? '';
  const slowMs = SLOWLY_POLLED.test(driver) ? REACTION_MS.slowRotator : 0;
  const reachDeg = dish.beamwidthDeg / 2 - SLACK_DEG;
  // The basis is published at the next tick.
  const isJustVouched = (): boolean =>
    antenna.vouched && known.evidence.nowMs <= antenna.spokenForAtMs + TICK_MS;
  const byEncoders = (name: string, present: () => boolean, interlock?: string): Hazard => ({
    name,
    reactionMs: REACTION_MS.pointing + slowMs,
    present,
    sensor: rotator,
    ...(interlock && { interlock }),
  });
  return [
    byEncoders('a pointing error', () => {
      const aim = chain.request?.aim;
      return aim ? dish.knowableErrorDeg(aim) > chain.limitDeg + SLACK_DEG : false;
    }),
    byEncoders('a low elevation', () => low(-SLACK_DEG - known.deck.slackDeg), 'min-elevation'),
    byEncoders('the beam in a forbidden sector', () => inSector(reachDeg), 'forbidden-sector'),
    byEncoders('the beam under the horizon mask', () => masked(reachDeg), 'horizon-mask'),
    byEncoders(
      'its feed cross-polarised',
      () =>
        feedErrorDeg(antenna, known) > CROSS_POLARISED_DEG + known.deck.slackDeg && chain.isOnOrder,
    ),
    {
      ...byEncoders('an encoder that jumped', () => antenna.slippedAtMs !== null),
      reactionMs: REACTION_MS.input + slowMs,
    },
    {
      name: 'a silent rotator',
      reactionMs: Math.max(REACTION_MS.silentRotator, 500 + 1000 * (config.maxFeedbackAgeS ?? 0)),
      present: () => known.troubles.isSilent(rotator),
    },
    {
      name: 'the beam off the main lobe',
      reactionMs: REACTION_MS.beacon + 1000 * config.beaconGraceS,
      present: () =>
        antenna.order.closedLoop === true &&
        !antenna.vouched &&
        chain.isOnOrder &&
        !dish.onMainLobe,
      sensor: receiver,
    },
    {
      name: 'its declared beacon unheard',
      reactionMs: REACTION_MS.pointing,
      present: () => isBeaconUnheard(antenna, known) && chain.isOnOrder,
    },
    {
      name: 'its pointing shown as doubted',
      reactionMs: REACTION_MS.command,
      present: () =>
        antenna.shown.basis() === 'doubted' &&
        chain.shown.state() !== 'undecided' &&
        !isJustVouched(),
    },
  ];
}
