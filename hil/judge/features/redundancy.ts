import { isKeys, type Keys, merge } from '../../bench/load-scenario.js';
import type { Case } from '../case.js';
import type { Feature, Hearing, StationKind, Trait } from '../feature.js';
import { type Draw, USERS } from '../sequences/draw.js';
import { DISH_STATION, WIRED } from './stations.js';
import { onUplink } from './traits.js';

const AMPLIFIER = { driver: 'comtech', baud: 38_400 };
const CONVERTER = { driver: 'comtech-converter', baud: 38_400, pollMs: 250 };
const TUNED = { signals: { frequencyMHz: 6000 } };
/** Those of other features that leave two chains alike. */
const COMMON_TRAITS = [
  'receiver',
  'declared beacon',
  'horizon mask',
  'no parking',
  'wind stow',
  'amplifier on at the start',
  'mute pin ignored',
];
const GROUP_TRAITS = ['fault delay', 'return by itself', 'no pre-emption'];

const switchAt = (first: number): Keys => ({
  toMain: `io.relay${first}`,
  toStandby: `io.relay${first + 1}`,
  atMain: `io.input${first}`,
  atStandby: `io.input${first + 1}`,
});
const permitAt = (relay: number): Keys => ({
  permit: { relay: `io.relay${relay}`, pulse: `io.pulse${relay}Ms` },
});

const group = (spare: string, first: string, second: string): Keys => ({
  group: {
    spare,
    units: {
      [first]: { priority: 5, switch: switchAt(1) },
      [second]: { priority: 1, switch: switchAt(5) },
    },
  },
});

function kind(name: string, station: Keys, plant: Keys, traits: readonly string[]): StationKind {
  const wired = merge(DISH_STATION, WIRED) as { station: { chains: { uplink: Keys } } };
  const { uplink } = wired.station.chains;
  const hasSecond = isKeys(station.chains) && 'second' in station.chains;
  const chains = hasSecond ? { second: { ...uplink, externalInterlocks: {} } } : {};
  const base = merge(wired, { station: { devices: { 'hpa-a': AMPLIFIER }, chains } });
  const keys = merge(base, { station, plant: { devices: plant } }) as Keys;
  return { name, keys, traits: [...COMMON_TRAITS, ...traits] };
}

const TWO_CONVERTERS = { up: CONVERTER, 'up-2': CONVERTER };
const PAIR = { standby: 'hpa-b', switch: switchAt(1) };

const stations = [
  kind(
    'two amplifiers and a spare',
    {
      devices: { 'hpa-b': AMPLIFIER, 'hpa-c': AMPLIFIER },
      chains: { second: { amplifier: 'hpa-c' } },
      redundancy: group('hpa-b', 'hpa-a', 'hpa-c'),
    },
    { 'hpa-c': { signals: { attenuationDb: 14 } } },
    [...GROUP_TRAITS, 'a permit relay each'],
  ),
  kind(
    'two converters and a spare',
    {
      devices: { ...TWO_CONVERTERS, 'up-s': CONVERTER, 'hpa-c': AMPLIFIER },
      chains: { uplink: { converter: 'up' }, second: { converter: 'up-2', amplifier: 'hpa-c' } },
      combiners: { hybrid: { inputs: ['hpa-a', 'hpa-c'] } },
      redundancy: group('up-s', 'up', 'up-2'),
    },
    { up: TUNED, 'up-2': { signals: { frequencyMHz: 6200 } } },
    GROUP_TRAITS,
  ),
  kind(
    'shared amplifier',
    {
      devices: { ...TWO_CONVERTERS, 'hpa-b': AMPLIFIER },
      chains: { uplink: { converter: 'up', ...PAIR }, second: { converter: 'up-2', ...PAIR } },
      amplifiers: { 'hpa-a': { saturatedPowerDbm: 53, minBackOffDb: 7 } },
    },
    { up: TUNED, 'up-2': TUNED },
    ['one permit relay'],
  ),
  kind(
    'phase-combined pair',
    { devices: { 'hpa-b': AMPLIFIER }, ...onUplink({ phaseCombinedWith: 'hpa-b' }) },
    {},
    ['permit relay of the pair'],
  ),
];

const ofGroup = (name: string, chance: number, keys: Keys): Trait => ({
  name,
  chance,
  fits: (has) => has('station.redundancy.group') !== undefined,
  keys: { station: { redundancy: { group: keys } } },
});

const traits: Trait[] = [
  ofGroup('fault delay', 0.3, { faultDelayS: 1.5 }),
  ofGroup('return by itself', 0.4, { returnAfterS: 2 }),
  ofGroup('no pre-emption', 0.15, { preempt: false }),
  {
    name: 'a permit relay each',
    chance: 0.5,
    fits: (has) => has('station.redundancy.group.spare') === 'hpa-b',
    keys: {
      station: {
        chains: { uplink: permitAt(3), second: permitAt(4) },
        redundancy: { group: { spareObeysPermit: true } },
      },
    },
  },
  {
    name: 'one permit relay',
    chance: 0.5,
    fits: (has) => has('station.chains.second.amplifier') === 'hpa-a',
    keys: { station: { chains: { uplink: permitAt(3), second: permitAt(3) } } },
  },
  {
    name: 'permit relay of the pair',
    chance: 0.5,
    fits: (has) => has('station.chains.uplink.phaseCombinedWith') !== undefined,
    keys: { station: onUplink(permitAt(3)) },
  },
];

/** It may move the switch of any chain, since a spare is shared. */
export function hearSwitching(_: Hearing, { chains, evidence }: Case): void {
  for (const chain of chains.values()) {
    chain.disturbedAtMs = evidence.nowMs;
    chain.switchTouched = true;
  }
}

const unitsOf = ({ config }: Draw): string[] => Object.keys(config.redundancy.group?.units ?? {});
const hasGroup = (draw: Draw): boolean => unitsOf(draw).length > 0;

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
          draw.signal(unit, 'fault', 'power supply', draw.pick([0.7, 2.5, 9, 14]));
        }
      },
    },
    {
      name: 'trouble with a spare',
      weight: 6,
      fits: (draw) => hasGroup(draw) || draw.chainKeys.phaseCombinedWith !== undefined,
      play(draw) {
        const spare = draw.config.redundancy.group?.spare ?? draw.chainKeys.phaseCombinedWith ?? '';
        const isAmplifier = spare.startsWith('hpa');
        draw.pick([
          () => draw.signal(spare, 'fault', 'power supply'),
          () => draw.signal(spare, 'powered', false),
          () => draw.fault({ type: 'cable', device: spare, state: 'cut' }),
          () => draw.signal(spare, isAmplifier ? 'stuckOn' : 'muted', true),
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
