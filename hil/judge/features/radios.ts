import type { Feature } from '../feature.js';
import { onDish } from './traits.js';

const TRANSPONDERS = {
  linear: { downlinkMHz: [435.6, 435.66], uplinkMHz: [145.93, 145.99], inverting: true },
  fm: { downlinkMHz: 436.795, uplinkMHz: 145.85, toneHz: 67 },
};

/** A radio on the dish. Neither tuning it nor a fault of its line may disturb anything else. */
export const radios: Feature = {
  traits: [
    {
      name: 'radio',
      chance: 0.04,
      keys: {
        station: {
          devices: { rig: { driver: 'rigctld', strength: false } },
          targets: { bird: { transponders: TRANSPONDERS } },
          ...onDish({ radio: 'rig' }),
        },
      },
    },
  ],
  commands: { 'tune-radio': { access: 'holder' } },
  moves: [
    {
      name: 'tune the radio',
      weight: 4,
      fits: ({ config }) => 'rig' in config.devices,
      play(draw) {
        draw.send({
          type: 'tune-radio',
          antenna: draw.antenna,
          transponder: draw.pick(Object.keys(TRANSPONDERS)),
          ...draw.pick([{}, { offsetHz: 12_000 }, { uplinkTrimHz: -300, target: 'bird' }]),
        });
      },
    },
  ],
};
