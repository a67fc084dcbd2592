// What an operator must read beside the tables: the pointing's basis, what was lost, and how to go on.
import type { AntennaState, Basis, ChainState, StationState } from '../../api/types.js';

export interface Notice {
  readonly subject: string;
  readonly text: string;
  readonly urgent: boolean;
}

const BASES: Readonly<Record<Basis, string>> = {
  beacon: 'the beacon confirms the pointing',
  model: 'the beacon does not confirm the pointing now; it follows what it learnt',
  prediction: 'no beacon confirms the pointing; it rests on the prediction',
  operator: "no beacon confirms the pointing; it rests on an operator's word",
  none: 'not aimed at anything',
  doubted: 'the pointing is in doubt',
};

const timeOf = (time: string): string => `${time.slice(11, 19)} UTC`;

/** A daemon of an older release has none of these points, hence the tests for truth. */
function* ofAntenna(subject: string, antenna: AntennaState): Iterable<Notice> {
  const { state, basis, doubt, lostOrder } = antenna;
  if (basis) {
    const text = `${state}: ${BASES[basis]}${doubt ? `: ${doubt}` : ''}`;
    yield { subject, text, urgent: basis === 'doubted' };
  }
  if (basis === 'doubted') {
    const text = `if you have checked it by other means: ctl vouch ${subject}`;
    yield { subject, text, urgent: true };
  }
  if (lostOrder) {
    const { command, time, cause } = lostOrder;
    const words = Object.entries(command).flatMap(([key, value]) =>
      key === 'antenna' ? [] : [typeof value === 'string' ? value : JSON.stringify(value)],
    );
    const text = `the order "${words.join(' ')}" was lost at ${timeOf(time)}: ${cause}`;
    yield { subject, text, urgent: true };
    yield { subject, text: `to give it again: ctl resume ${subject}`, urgent: true };
  }
}

function* ofChain(subject: string, { lostCarrier, failover }: ChainState): Iterable<Notice> {
  if (failover) yield { subject, text: failover, urgent: true };
  if (lostCarrier) {
    const { aim, time, cause } = lostCarrier;
    const text = `the carrier${aim ? ` towards ${aim}` : ''} was lost at ${timeOf(time)}: ${cause}`;
    yield { subject, text, urgent: true };
    yield { subject, text: `to ask for it again: ctl transmit ${subject} on`, urgent: true };
  }
}

export function* noticesOf(state: StationState): Iterable<Notice> {
  const { station, platform, antennas, chains } = state;
  if (station.notStored) {
    const text = `commands are not stored, so a restart would forget them: ${station.notStored}`;
    yield { subject: 'station', text, urgent: true };
  }
  if (platform?.problem) yield { subject: 'platform', text: platform.problem, urgent: true };
  for (const [id, antenna] of Object.entries(antennas)) yield* ofAntenna(id, antenna);
  for (const [id, chain] of Object.entries(chains)) yield* ofChain(id, chain);
}
