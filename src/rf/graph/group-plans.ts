import { InputError, type KeyPath } from '../../core/validate.js';
import type { SwitchConfig } from '../redundancy/config.js';
import type { GroupPlan, RfConfig } from './types.js';

/** The name in the graph of an antenna's own `lnb`. No id of the config can hold a colon. */
export const ownLnbId = (antennaId: string): string => `${antennaId}:lnb`;

const ownStandbyLnbId = (antennaId: string): string => `${antennaId}:lnb-standby`;

function pairPlan(
  key: KeyPath,
  main: string,
  spare: string | undefined,
  switchConfig: SwitchConfig | undefined,
): GroupPlan[] {
  if (!spare !== !switchConfig) {
    throw InputError.at(key, 'a 1:1 pair needs both standby and switch');
  }
  if (!spare || !switchConfig) return [];
  return [
    {
      id: `${main}:pair`,
      spare,
      spareKey: [...key, 'standby'],
      units: [{ id: main, key, switch: switchConfig, priority: 1, gainOffsetDb: 0 }],
      preempt: false,
      faultDelayS: 0,
      standby: 'hot',
      spareObeysPermit: true,
    },
  ];
}

/** Every redundancy group of a config. A 1:1 pair is one with a single unit. */
export function groupPlans({ chains, antennas, redundancy }: RfConfig): GroupPlan[] {
  const ofChains = Object.entries(chains).flatMap(([id, chain]) =>
    pairPlan(['chains', id], chain.amplifier, chain.standby, chain.switch),
  );
  const ofLnbs = Object.entries(antennas).flatMap(([id, { lnb }]) =>
    pairPlan(
      ['antennas', id, 'lnb'],
      ownLnbId(id),
      lnb?.standby && ownStandbyLnbId(id),
      lnb?.switch,
    ),
  );
  const named = Object.entries(redundancy).map(([id, group]) => ({
    ...group,
    id,
    spareKey: ['redundancy', id, 'spare'],
    units: Object.entries(group.units).map(([unit, keys]) => ({
      ...keys,
      id: unit,
      key: ['redundancy', id, 'units', unit],
    })),
  }));
  // Chains that share an amplifier each name its pair.
  const distinct = ofChains.filter(
    (plan, at) => ofChains.findIndex(({ id }) => id === plan.id) === at,
  );
  return [...distinct, ...ofLnbs, ...named];
}
