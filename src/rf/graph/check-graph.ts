// What a graph must be like to work, beyond each unit having one place.
import { suggest } from '../../core/suggest.js';
import { InputError, type KeyPath } from '../../core/validate.js';
import type { SignalGraph } from './signal-graph.js';
import type { GroupPlan, RfConfig } from './types.js';

type ChainKeys = RfConfig['chains'][string];

/** These keys of a chain describe its amplifier, or what comes after it. */
const AMPLIFIER_KEYS = [
  'antenna',
  'polarisation',
  'standby',
  'switch',
  'phaseCombinedWith',
  'permit',
  'reflectedPower',
  'maxTemperatureC',
  'buc',
  'holdCarrierOnShutdown',
] as const;

/** No amplifier covers more than this ratio of frequencies: Ku-band with its extensions is 1.16. */
const WIDEST_BAND = 1.25;

function checkAgreement(
  ids: readonly string[],
  keys: readonly (keyof ChainKeys)[],
  shared: string,
  { chains }: RfConfig,
): void {
  const [first = '', ...others] = ids;
  for (const id of others) {
    const differs = keys.find(
      (key) => JSON.stringify(chains[id]?.[key]) !== JSON.stringify(chains[first]?.[key]),
    );
    if (differs === undefined) continue;
    const message = `must be the same as chains.${first}.${differs}, since both pass ${shared}`;
    throw InputError.at(['chains', id, differs], message);
  }
}

function checkSharedAmplifier(amplifier: string, ids: readonly string[], config: RfConfig): void {
  for (const id of ids) {
    const { modem, converter, powerControl, driveDbm } = config.chains[id] as ChainKeys;
    const other = `chains.${ids.find((each) => each !== id)}.amplifier`;
    if (modem === undefined && converter === undefined) {
      const message = `${amplifier} is already used as ${other}; to share it, each chain needs its own modem or converter to mute`;
      throw InputError.at(['chains', id, 'amplifier'], message);
    }
    if (!modem && driveDbm === undefined && ids.some((each) => config.chains[each]?.modem)) {
      const message = `add driveDbm, so that its share of ${amplifier} beside a modem's carrier is known`;
      throw InputError.at(['chains', id], message);
    }
    if (powerControl) {
      const message = `it would move the other carrier of ${amplifier} too, which is also ${other}`;
      throw InputError.at(['chains', id, 'powerControl'], message);
    }
  }
  checkAgreement(ids, AMPLIFIER_KEYS, amplifier, config);
}

/** The sky frequencies that the config gives a chain, each with its key. */
function statedFrequencies(id: string, { chains }: RfConfig): { mHz: number; key: string }[] {
  const { frequencyMHz, limits, buc } = chains[id] as ChainKeys;
  const stated = {
    // Where a band is given, a frequency outside it is a mistake of its own.
    frequencyMHz: (limits?.fromMHz ?? limits?.toMHz ?? buc) ? undefined : frequencyMHz,
    'limits.fromMHz': limits?.fromMHz,
    'limits.toMHz': limits?.toMHz,
    'buc.fromMHz': buc?.fromMHz,
    'buc.toMHz': buc?.toMHz,
  };
  return Object.entries(stated).flatMap(([key, mHz]) =>
    mHz === undefined ? [] : { mHz, key: `chains.${id}.${key}` },
  );
}

function checkSpareBand(group: GroupPlan, graph: SignalGraph, config: RfConfig): void {
  const { spare, spareKey, spareBand } = group;
  const ids = graph.chainsThrough(spare);
  const stated = ids.flatMap((id) => statedFrequencies(id, config)).sort((a, b) => a.mHz - b.mHz);
  const refuse = (key: KeyPath, why: string): never => {
    throw InputError.at(key, `${spare} is a spare for another band: ${why}`);
  };
  const outside =
    spareBand && stated.find(({ mHz }) => mHz < spareBand.fromMHz || mHz > spareBand.toMHz);
  if (outside) refuse(spareKey.with(-1, 'spareBand'), `${outside.key} is ${outside.mHz} MHz`);
  if (graph.nodes.get(spare)?.kind !== 'amplifier' || group.units.length === 1) return;
  const [lowest, highest] = [stated[0], stated.at(-1)];
  if (!spareBand && lowest && highest && highest.mHz > WIDEST_BAND * lowest.mHz) {
    const both = `${lowest.key} is ${lowest.mHz} MHz, and ${highest.key} is ${highest.mHz} MHz`;
    refuse(spareKey, `${both}. If it does cover both, say so with spareBand`);
  }
  const other = ids.find(
    (id) => config.chains[id]?.buc?.loMHz !== config.chains[ids[0] ?? '']?.buc?.loMHz,
  );
  if (other)
    refuse(spareKey, `chains.${ids[0]}.buc and chains.${other}.buc have different oscillators`);
}

function checkDownlinks({ downlinks, antennas }: RfConfig): void {
  const paths = Object.entries(downlinks);
  for (const [id, path] of paths) {
    const refuse = (key: string, message: string): never => {
      throw InputError.at(['downlinks', id, key], message);
    };
    const { receiver } = path;
    const owner = Object.keys(antennas).find(
      (each) => receiver && antennas[each]?.receiver === receiver,
    );
    if (owner && owner !== path.antenna)
      refuse('receiver', `${receiver} is already used as antennas.${owner}.receiver`);
    for (const [otherId, other] of paths.filter(([each]) => each !== id)) {
      const sameReceiver = receiver !== undefined && other.receiver === receiver;
      const samePort = other.antenna === path.antenna && other.polarisation === path.polarisation;
      if (other.lnb === path.lnb && !samePort) {
        refuse('lnb', `${path.lnb} is also downlinks.${otherId}.lnb, which is on another feed`);
      }
      if (sameReceiver && other.antenna !== path.antenna) {
        refuse('receiver', `${receiver} is also downlinks.${otherId}.receiver, of another antenna`);
      }
      if (sameReceiver && path.select === undefined) {
        refuse(
          'receiver',
          `${receiver} is also downlinks.${otherId}.receiver; give each path a select output`,
        );
      }
    }
  }
}

/** A switch would be confirmed by another's contact. One contact may serve both ways, with `not`. */
function checkContacts(groups: readonly GroupPlan[]): void {
  const seen: { ref: string; switchKey: string; key: string }[] = [];
  const pointOf = (ref: string): string => ref.replace(/^not /, '');
  for (const unit of groups.flatMap(({ units }) => units)) {
    const switchKey = [...unit.key, 'switch'].join('.');
    for (const name of ['atMain', 'atStandby'] as const) {
      const ref = unit.switch[name];
      const other = seen.find((each) =>
        each.switchKey === switchKey ? each.ref === ref : pointOf(each.ref) === pointOf(ref),
      );
      // The keys of a 1:1 pair have always allowed it.
      if (other && unit.key[0] === 'redundancy') {
        const message = `${pointOf(ref)} is already used as ${other.key}`;
        throw InputError.at([...unit.key, 'switch', name], message);
      }
      seen.push({ ref, switchKey, key: `${switchKey}.${name}` });
    }
  }
}

export function checkGraph(graph: SignalGraph, config: RfConfig): void {
  for (const { id, kind, spare } of graph.nodes.values()) {
    const ids = spare ? [] : graph.chainsThrough(id);
    if (ids.length < 2) continue;
    if (kind === 'amplifier') checkSharedAmplifier(id, ids, config);
    if (kind === 'combiner') checkAgreement(ids, ['antenna', 'polarisation'], id, config);
  }
  for (const [id, { amplifier, phaseCombinedWith }] of Object.entries(config.chains)) {
    if (phaseCombinedWith === undefined) continue;
    const group = graph.groupOf(amplifier) ?? graph.groupOf(phaseCombinedWith);
    if (group === undefined) continue;
    const message = `a phase-combined pair takes no spare; remove this key, or ${group.spareKey.join('.')}`;
    throw InputError.at(['chains', id, 'phaseCombinedWith'], message);
  }
  checkDownlinks(config);
  checkContacts(graph.groups);
  for (const group of graph.groups) checkSpareBand(group, graph, config);
  const amplifiers = [...new Set(Object.values(config.chains).map(({ amplifier }) => amplifier))];
  const stray = Object.keys(config.amplifiers).find((id) => !amplifiers.includes(id));
  if (stray !== undefined) {
    const message = `${stray} is no chain's amplifier; ${suggest(stray, amplifiers)}`;
    throw InputError.at(['amplifiers', stray], message);
  }
}
