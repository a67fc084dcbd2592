import type { Source } from '../../../src/station/types.js';
import { isKeys, type Keys } from '../../bench/load-scenario.js';
import { isAnnounced } from '../../bench/rig.js';
import type { Case } from '../case.js';
import type { OnAnswer } from '../feature.js';
import { COMMANDS, FEATURES } from '../features/index.js';
import type { AskedOfAntenna } from './antenna.js';

/** The antenna that a command concerns, whether it names that, a chain or one of its devices. */
function antennaOf(command: Keys, known: Case): AskedOfAntenna | undefined {
  const { antennas, chains } = known;
  const { antenna, chain, group, service, booking } = command;
  const device =
    command.device ?? command.unit ?? known.evidence.config.redundancy[String(group)]?.spare;
  if (typeof antenna === 'string') return antennas.get(antenna);
  if (typeof chain === 'string') return chains.get(chain)?.antenna;
  if (typeof service === 'string')
    return antennas.get(known.evidence.config.services[service]?.antenna ?? '');
  if (typeof booking === 'string') return antennas.get(booking.replace(/-\d+$/, ''));
  if (typeof device !== 'string') return undefined;
  return [...antennas.values()].find(
    (owner) =>
      [owner.config.rotator, owner.config.receiver].includes(device) ||
      known.chainsOf(owner).some((its) => its.carries(device)),
  );
}

/** Notes what a command asks for, and judges whether its sender should have been obeyed. */
export function hearCommand(sent: unknown, source: Source, known: Case): OnAnswer {
  const command = isKeys(sent) ? sent : {};
  const type = String(command.type);
  const meaning = COMMANDS.get(type);
  const antenna = antennaOf(command, known);
  const chain = known.chains.get(String(command.chain));
  const access = typeof meaning?.access === 'function' ? meaning.access(command) : meaning?.access;
  // A command that is heard of only with its answer comes when control may have changed.
  const shutOut =
    isAnnounced(source) && access === 'holder' && (antenna?.holder ?? source.name) !== source.name;
  const isViewer = source.role === 'viewer';
  const hearing = { command, source, turn: ++known.turn, antenna, chain, entitled: !shutOut };
  const hearers = isViewer ? [] : [meaning?.heard, ...FEATURES.map(({ overheard }) => overheard)];
  const onAnswers = hearers.map((hear) => hear?.(hearing, known));
  return (result) => {
    const subject = antenna?.id ?? 'station';
    if (result?.ok && isViewer) known.fail('control', subject, `a viewer's ${type} was obeyed`);
    if (result?.ok && shutOut) {
      known.fail('control', subject, `${type} was obeyed, though someone else has control`);
    }
    if (result?.ok === false && result.error.code === 'failed') {
      known.fail('service', subject, `${type} threw an error`);
    }
    for (const onAnswer of onAnswers) onAnswer?.(result);
  };
}
