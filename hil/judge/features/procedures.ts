import { hearOrder } from '../asked/orders.js';
import type { CommandMeaning, Feature } from '../feature.js';
import { drawTarget } from './routines.js';

const PROCEDURES = ['pointing', 'north', 'pattern', 'g-over-t', 'axes'];

const start: CommandMeaning = {
  access: 'holder',
  heard(hearing, known) {
    const { antenna } = hearing;
    const sentAtMs = known.evidence.nowMs;
    const onAnswer = hearOrder(hearing, known, { kind: 'procedure' });
    return (result) => {
      onAnswer?.(result);
      // It ends the order before it waits for the mute, and whoever is then refused has been told.
      if (antenna && known.evidence.nowMs > sentAtMs)
        antenna.orderExpected = antenna.orderOwed = false;
      // It holds the antenna for as long as it likes.
      if (antenna && result?.ok !== false) known.suffer({ cost: 'all' });
    };
  },
};

/** Commissioning, which takes an antenna and must mute it. */
export const procedures: Feature = {
  commands: {
    ...Object.fromEntries(PROCEDURES.map((name) => [`commission-${name}`, start])),
    'commission-abort': { access: 'anyone' },
    'commission-accept': { access: 'holder' },
    'commission-clear': { access: 'holder' },
    'calibrate-arc': start,
    'accept-wear': { access: 'holder' },
  },
  moves: [
    {
      name: 'accept wear',
      weight: 0.2,
      play: (draw) =>
        draw.send({ type: 'accept-wear', antenna: draw.antenna, forget: draw.chance(0.5) }),
    },
    {
      name: 'calibrate the arc',
      weight: 0.5,
      fits: ({ antennaKeys }) => antennaKeys.geometry !== undefined,
      play: (draw) =>
        draw.send({ type: 'calibrate-arc', antenna: draw.antenna, target: drawTarget(draw) }),
    },
    {
      name: 'commissioning',
      play(draw) {
        const target = drawTarget(draw);
        const [name, keys] = draw.pick<[string, object]>([
          ['pointing', { targets: [target] }],
          ['north', { spanDeg: 10 }],
          ['pattern', { target }],
          ['g-over-t', { fluxSfu: 100 }],
          ['axes', {}],
          ['axes', {}],
          ['abort', {}],
          ['accept', {}],
          ['clear', {}],
        ]);
        draw.send({ type: `commission-${name}`, antenna: draw.antenna, ...keys });
      },
    },
  ],
};
