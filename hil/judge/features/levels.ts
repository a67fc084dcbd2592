import type { EventOf } from '../../bench/event-spec.js';
import type { Case } from '../case.js';
import type { Feature, Hearing, OnAnswer } from '../feature.js';
import type { Draw } from '../sequences/draw.js';
import { drivenBy, onUplink } from './traits.js';

const SETTINGS = ['attenuationDb', 'driveDbm', 'txLevelDbm', 'frequencyMHz'];
/** The top of the band of `bird`. The chain's own goes higher. */
const TARGET_TOP_MHZ = 6300;

const hasAttenuator = drivenBy('hpa-a', 'comtech', 'paradise');
const hasLimits = (has: (path: string) => unknown): boolean =>
  has('station.chains.uplink.limits') !== undefined;

function hearSetCarrier({ chain, command }: Hearing, known: Case): OnAnswer | void {
  if (chain === undefined) return;
  const askedDb = command.eirpDbw === undefined ? (command.attenuationDb ?? Infinity) : 0;
  chain.clearSkyDb = Math.min(chain.clearSkyDb, Number(askedDb));
  if (Number(command.frequencyMHz) < TARGET_TOP_MHZ || command.frequencyMHz === undefined) return;
  // A carrier on this frequency is rightly refused for one target.
  return (result) => void (result?.ok !== false && known.suffer({ cost: 'all' }));
}

function noteSignal({ device, name }: EventOf<'signal'>, known: Case): (() => void) | void {
  const chains = [...known.chains.values()];
  for (const chain of chains) chain.setByHand ||= SETTINGS.includes(name);
  if (name === 'powered' || !chains.some(({ config }) => config.modem === device)) return;
  const end = known.suffer({ cost: 'reset' });
  return () => {
    // A modem that the fault's end leaves off stays so until a reset.
    known.suffer({ cost: 'reset', lastsMs: 0 });
    end();
  };
}

function setCarrier(draw: Draw): void {
  const keys = draw.pick([
    { eirpDbw: draw.pick([38, 44, 46.5, 47.5, 52]) },
    { eirpDbw: 46 },
    { attenuationDb: draw.pick([0, 6, 8, 14]) },
    { frequencyMHz: draw.pick([5000, 5900, 6100, 6200, 6350, 6500]) },
    { cw: draw.chance(0.5) },
  ]);
  draw.send({ type: 'set-carrier', chain: draw.chain, ...keys });
}

function setDrive(draw: Draw): void {
  const { modem, converter } = draw.chainKeys;
  const set = (device: string, point: string, value: number | boolean): void =>
    draw.send({ type: 'set', device, point, value });
  if (modem && draw.chance(0.7)) set(modem, 'txLevelDbm', draw.pick([-14, -9, -8, -2]));
  if (converter && draw.chance(0.7)) set(converter, 'attenuationDb', draw.pick([2, 8, 9, 14]));
  if (draw.chance(0.5)) set(draw.amplifier(), 'attenuationDb', draw.pick([0, 8, 9, 14]));
}

function turnByHand(draw: Draw): void {
  const { modem, converter } = draw.chainKeys;
  const tuner = converter ?? modem;
  if (tuner && draw.chance(0.35)) draw.signal(tuner, 'frequencyMHz', converter ? 7000 : 1900, 7);
  else if (draw.chance(0.5)) draw.signal(draw.amplifier(), 'attenuationDb', 2, 7);
  else draw.signal(modem ?? draw.amplifier(), modem ? 'txLevelDbm' : 'driveDbm', -3, 7);
}

export const levels: Feature = {
  traits: [
    {
      name: 'modem',
      chance: 0.15,
      fits: (has) => hasAttenuator(has) && has('station.chains.uplink.modem') === undefined,
      keys: {
        station: {
          devices: { modem: { driver: 'comtech-modem', model: 'cdm-625', baud: 38_400 } },
          ...onUplink({ modem: 'modem', converterInputMHz: 1200 }),
        },
        plant: { devices: { modem: { signals: { txLevelDbm: -10 } } } },
      },
    },
    {
      name: 'amplifier that converts',
      chance: 1,
      fits: (has) =>
        has('station.devices.modem') !== undefined && !has('station.chains.uplink.converter'),
      keys: { station: onUplink({ buc: { fromMHz: 5850, toMHz: 6725, loMHz: 4900 } }) },
    },
    {
      name: 'limits',
      chance: 0.3,
      // This one is told to tune a converter that does not, so its frequency cannot be known.
      fits: (has) => hasAttenuator(has) && !has('plant.devices.up.options.block'),
      keys: {
        station: {
          ...onUplink({ limits: { fromMHz: 5850, toMHz: 6425, maxEirpDbw: 48 }, rampDbS: 8 }),
          targets: { bird: { limits: { toMHz: TARGET_TOP_MHZ, maxEirpDbw: 46.5 } } },
        },
      },
    },
    {
      name: 'spare with more gain',
      chance: 0.5,
      fits: (has) => hasLimits(has) && has('station.chains.uplink.standby') === 'hpa-b',
      keys: { plant: { devices: { 'hpa-b': { signals: { gainDb: 64 } } } } },
    },
    {
      name: 'grace',
      chance: 0.1,
      keys: {
        station: onUplink({
          interlocks: {
            'converter-fault': { graceS: 4 },
            'modem-fault': { graceS: 4 },
            'amplifier-offline': { graceS: 4 },
            temperature: { alarmOnly: true },
          },
        }),
      },
    },
    {
      name: 'resuming',
      chance: 0.1,
      keys: {
        station: onUplink({
          interlocks: {
            'converter-fault': { resume: true },
            'modem-fault': { resume: true },
            'modem-muted': { resume: true },
            'amplifier-fault': { resume: true },
            'amplifier-offline': { resume: true },
          },
        }),
      },
    },
  ],
  commands: { 'set-carrier': { access: 'holder', heard: hearSetCarrier } },
  faults: { signal: noteSignal },
  moves: [
    { name: 'set a carrier', play: setCarrier },
    {
      name: 'set a limited carrier',
      weight: 6,
      fits: ({ chainKeys }) => !!chainKeys.limits,
      play: setCarrier,
    },
    {
      name: 'set the drive',
      weight: 6,
      fits: ({ chainKeys }) => !!chainKeys.limits,
      play: setDrive,
    },
    {
      name: 'a knob turned by hand',
      weight: 4,
      fits: ({ chainKeys }) => !!chainKeys.limits,
      play: turnByHand,
    },
    {
      name: 'modem',
      weight: 5,
      fits: ({ chainKeys }) => chainKeys.modem !== undefined,
      play(draw) {
        const { modem = '' } = draw.chainKeys;
        const [name, value] = draw.pick([
          ['carrierOn', false],
          ['fault', 'synthesiser'],
          ['powered', false],
        ] as const);
        draw.signal(modem, name, value);
      },
    },
  ],
};
