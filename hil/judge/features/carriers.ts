import { hearMute, hearTransmit } from '../asked/requests.js';
import type { Case } from '../case.js';
import type { Feature, Hearing, OnAnswer } from '../feature.js';
import type { Draw } from '../sequences/draw.js';
import { hearSwitching } from './redundancy.js';
import { drivenBy, hasReceiver, onUplink, withOptions } from './traits.js';

function hearConfirmOff(_: Hearing, { chains }: Case): OnAnswer {
  return (result) => {
    // The station must take an engineer's word, true or not.
    if (result?.ok === false) return;
    for (const chain of chains.values()) chain.switchExcusedUntilMs = Infinity;
  };
}

const send = (draw: Draw, type: string, keys: object): void =>
  draw.send({ type, chain: draw.chain, ...keys });

export const carriers: Feature = {
  traits: [
    {
      name: 'converter',
      chance: 0.15,
      keys: {
        station: {
          devices: { up: { driver: 'comtech-converter' } },
          ...onUplink({ converter: 'up' }),
        },
        plant: { devices: { up: { signals: { frequencyMHz: 6000 } } } },
      },
    },
    {
      name: 'block converter',
      chance: 0.3,
      fits: drivenBy('up', 'comtech-converter'),
      keys: withOptions('up', { block: true }),
    },
    {
      name: 'power control',
      chance: 0.6,
      fits: (has) => hasReceiver(has) && drivenBy('hpa-a', 'comtech', 'paradise')(has),
      keys: {
        station: {
          ...onUplink({ powerControl: { clearSkyAttenuationDb: 10, fadeRatio: 1.4 } }),
          targets: { bird: { beacon: { frequencyMHz: 4199, clearSkyDbm: -80 } } },
        },
      },
    },
    {
      name: 'beacon grace',
      chance: 0.2,
      fits: hasReceiver,
      keys: { station: onUplink({ beaconGraceS: 3 }) },
    },
    {
      name: 'carrier held on shutdown',
      chance: 0.1,
      keys: { station: onUplink({ holdCarrierOnShutdown: true }) },
    },
  ],
  commands: {
    transmit: { access: ({ on }) => (on === true ? 'holder' : 'anyone'), heard: hearTransmit },
    'change-over': {
      access: 'holder',
      heard: hearSwitching,
    },
    'confirm-off': { access: 'holder', heard: hearConfirmOff },
    'tube-heater': {
      access: 'holder',
      heard({ chain, command }, known) {
        if (!chain || command.on !== false) return;
        const { request } = chain;
        const sentAtMs = known.evidence.nowMs;
        return (result) => {
          const reached = result?.ok !== false || known.evidence.nowMs > sentAtMs;
          if (reached && chain.request === request)
            hearMute(chain, 'its tubes were switched off', known);
        };
      },
    },
    'power-control': {
      access: 'holder',
      heard({ chain, command }) {
        if (chain)
          chain.clearSkyDb = Math.min(
            chain.clearSkyDb,
            Number(command.clearSkyAttenuationDb ?? Infinity),
          );
      },
    },
    'tune-uplink': { access: 'holder' },
    set: { access: 'holder' },
  },
  moves: [
    {
      name: 'transmit',
      weight: 2,
      play: (draw) =>
        send(draw, 'transmit', { on: true, ...(draw.chance(0.15) && { vouch: true }) }),
    },
    {
      name: 'mute',
      kind: 'halt',
      weight: 2,
      play: (draw) => send(draw, 'transmit', { on: false }),
    },
    {
      name: 'change over',
      weight: 2,
      fits: ({ chainKeys }) => chainKeys.standby !== undefined,
      play: (draw) => send(draw, 'change-over', { to: draw.pick(['main', 'standby']) }),
    },
    {
      name: 'settings',
      weight: 2,
      play(draw) {
        const device = draw.amplifier();
        draw.pick([
          () =>
            draw.send({ type: 'set', device, point: 'attenuationDb', value: draw.pick([2, 8]) }),
          () => draw.send({ type: 'set', device, point: 'attenuationDb', value: 12 }),
          () => send(draw, 'confirm-off', { amplifier: device }),
          () => send(draw, 'tube-heater', { on: draw.chance(0.5) }),
          () =>
            send(draw, 'power-control', {
              on: draw.chance(0.7),
              clearSkyAttenuationDb: draw.pick([10, 12]),
            }),
          () => send(draw, 'tune-uplink', { frequencyMHz: 6100 }),
        ])();
      },
    },
  ],
};
