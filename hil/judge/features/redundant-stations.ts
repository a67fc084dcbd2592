// Stations whose chains share a spare or an amplifier.
import { isKeys, type Keys, merge } from '../../bench/load-scenario.js';
import type { StationKind, Trait } from '../feature.js';
import { DISH_STATION, WIRED } from './stations.js';
import { onUplink } from './traits.js';

const AMPLIFIER = { driver: 'comtech', baud: 38_400 };
const CONVERTER = { driver: 'comtech-converter', baud: 38_400, pollMs: 250 };
const MODEM = { driver: 'comtech-modem', model: 'cdm-625', baud: 38_400 };
export const LNBS = ['lnb-1', 'lnb-2', 'lnb-s'];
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
  'services',
  'a service on another target',
  'a service on the second chain',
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

export const supplyOf = (lnb: string): string => `${lnb}-supply`;
const forEachLnb = (entry: (lnb: string) => [string, Keys]): Keys =>
  Object.fromEntries(LNBS.map(entry));

const TWO_CONVERTERS = { up: CONVERTER, 'up-2': CONVERTER };
const PAIR = { standby: 'hpa-b', switch: switchAt(1) };

export const stations = [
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
    'two modems and a spare',
    {
      devices: { 'modem-1': MODEM, 'modem-2': MODEM, 'modem-s': MODEM, 'hpa-c': AMPLIFIER },
      chains: { uplink: { modem: 'modem-1' }, second: { modem: 'modem-2', amplifier: 'hpa-c' } },
      redundancy: group('modem-s', 'modem-1', 'modem-2'),
    },
    { 'modem-1': { signals: { txLevelDbm: -10 } }, 'modem-2': { signals: { txLevelDbm: -14 } } },
    GROUP_TRAITS,
  ),
  kind(
    'two LNBs and a spare',
    {
      devices: forEachLnb((lnb) => [supplyOf(lnb), { driver: 'lnb-supply' }]),
      lnbs: forEachLnb((lnb) => [
        lnb,
        {
          type: 'c-5150',
          current: `${supplyOf(lnb)}.currentMa`,
          power: `${supplyOf(lnb)}.powered`,
        },
      ]),
      downlinks: {
        left: { antenna: 'dish', polarisation: 'left', lnb: 'lnb-1' },
        right: { antenna: 'dish', polarisation: 'right', lnb: 'lnb-2' },
      },
      redundancy: group('lnb-s', 'lnb-1', 'lnb-2'),
    },
    {},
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

export const traits: Trait[] = [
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
