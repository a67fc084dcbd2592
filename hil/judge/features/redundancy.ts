import type { Case } from '../case.js';
import type { Feature, Hearing } from '../feature.js';
import { type Draw, USERS } from '../sequences/draw.js';
import { LNBS, stations, supplyOf, traits } from './redundant-stations.js';

/** It may move the switch of any chain, since a spare is shared. */
export function hearSwitching(_: Hearing, { chains, evidence }: Case): void {
  for (const chain of chains.values()) {
    chain.disturbedAtMs = evidence.nowMs;
    chain.switchTouched = true;
    // A spare that someone has put in one place is not there for another.
    chain.spareSpent ||= Object.keys(evidence.config.redundancy).length > 0;
  }
}

const unitsOf = ({ config }: Draw): string[] => Object.keys(config.redundancy.group?.units ?? {});
const hasGroup = (draw: Draw): boolean => unitsOf(draw).length > 0;

function breakUnit(draw: Draw, unit: string, durationS?: number): void {
  if (LNBS.includes(unit)) draw.signal(supplyOf(unit), 'currentMa', 0, durationS);
  else draw.signal(unit, 'fault', 'power supply', durationS);
}

function allOnAir(draw: Draw): void {
  for (const chain of Object.keys(draw.config.chains)) {
    draw.send({ type: 'transmit', chain, on: true }, USERS.ana);
    draw.wait(draw.pick([0, 0.3]));
  }
}

export const redundancy: Feature = {
  stations,
  traits,
  commands: {
    'change-over-unit': { access: 'holder', heard: hearSwitching },
    'reset-spare': { access: 'holder', heard: hearSwitching },
  },
  moves: [
    {
      name: 'all on the air',
      weight: 8,
      fits: ({ config }) => Object.keys(config.chains).length > 1,
      play: allOnAir,
    },
    {
      name: 'units fail in turn',
      weight: 12,
      fits: hasGroup,
      play(draw) {
        if (draw.chance(0.6)) allOnAir(draw);
        for (const unit of draw.chance(0.7) ? unitsOf(draw).reverse() : unitsOf(draw)) {
          draw.wait(draw.between(0, draw.pick([0.4, 2.5])));
          breakUnit(draw, unit, draw.pick([0.7, 2.5, 9, 14]));
        }
      },
    },
    {
      name: 'trouble with a spare',
      weight: 6,
      fits: (draw) => hasGroup(draw) || draw.chainKeys.phaseCombinedWith !== undefined,
      play(draw) {
        const spare = draw.config.redundancy.group?.spare ?? draw.chainKeys.phaseCombinedWith ?? '';
        const device = LNBS.includes(spare) ? supplyOf(spare) : spare;
        draw.pick([
          () => breakUnit(draw, spare),
          () => draw.fault({ type: 'cable', device, state: 'cut' }),
          () => device === spare && draw.signal(spare, 'powered', false),
          () => spare.startsWith('hpa') && draw.signal(spare, 'stuckOn', true),
          () => hasGroup(draw) && draw.signal('io', 'switchJammed', true),
        ])();
      },
    },
    {
      name: 'move the spare',
      weight: 6,
      fits: hasGroup,
      play(draw) {
        const to = draw.pick(['main', 'standby']);
        if (draw.chance(0.2)) draw.send({ type: 'reset-spare', group: 'group' });
        else draw.send({ type: 'change-over-unit', unit: draw.pick(unitsOf(draw)), to });
      },
    },
  ],
};
