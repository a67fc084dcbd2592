import { type Keys, merge } from '../../bench/load-scenario.js';
import type { Feature, StationKind } from '../feature.js';
import { DISH_STATION } from './stations.js';
import { onDish } from './traits.js';

/** None of these gives the dish a drive, a stow position or a closed loop. */
const TRAITS = [
  'wired inputs',
  'receiver',
  'declared beacon',
  'converter',
  'horizon mask',
  'no parking',
  'misaligned to a sidelobe',
  'amplifier on at the start',
  'services',
];

function kind(name: string, dish: Keys, rotor: Keys | null): StationKind {
  const devices = { rotor, 'hpa-a': { driver: 'comtech', baud: 38_400 } };
  const station = { devices, ...onDish({ ...dish, stow: null }) };
  return { name, keys: merge(DISH_STATION, { station }) as Keys, traits: TRAITS };
}

/** Antennas that the station does not drive. */
export const watched: Feature = {
  stations: [
    kind('fixed', { fixedOn: 'bird', rotator: null, azimuth: null, elevation: null }, null),
    kind('steered by another', { steering: 'external' }, {}),
  ],
  faults: {
    steer(event, known) {
      for (const antenna of known.antennasNamed(event.antenna)) {
        antenna.pushedAtMs = known.evidence.nowMs;
        antenna.mayBeDoubted = true;
      }
      known.suffer({ cost: 'carrier', lastsMs: 0 });
    },
  },
  moves: [
    {
      name: 'steer',
      weight: 15,
      fits: ({ antennaKeys }) => antennaKeys.steering === 'external',
      play(draw) {
        const onTarget = draw.pick([
          { azDeg: 180, elDeg: 34 },
          { azDeg: 169, elDeg: 36 },
        ]);
        const anywhere = { azDeg: draw.between(160, 190), elDeg: draw.between(27, 40) };
        draw.add({ type: 'steer', ...(draw.chance(0.6) ? onTarget : anywhere) });
      },
    },
  ],
};
