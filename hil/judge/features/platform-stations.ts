import type { Keys } from '../../bench/load-scenario.js';
import type { Trait } from '../feature.js';
import { drivenBy, onDish, onUplink, withOptions } from './traits.js';

type Fits = NonNullable<Trait['fits']>;

const geometryOf = (has: Parameters<Fits>[0]): unknown => has('station.antennas.dish.geometry');
const isShip: Fits = (has) => has('station.platform.attitude') !== undefined;
const isAshore: Fits = (has) => has('station.platform') === undefined;

/**
 * The bow is to the north, so that the deck's sectors lie where they do ashore. The swell is enough
 * to carry a dish that ignores it past the chain's limit.
 */
function ship(name: string, geometry: string | undefined, axes: Keys): Trait {
  const sensor = { noiseDeg: 0.03 };
  return {
    name,
    chance: geometry ? 0.4 : 0.8,
    unusualMount: true,
    fits: (has) => geometryOf(has) === geometry,
    keys: {
      station: {
        devices: { mru: { driver: 'nmea', baud: 38_400 } },
        platform: { position: 'mru', attitude: 'mru' },
        ...onDish(axes),
        ...onUplink({ holdCarrierOnShutdown: null }),
      },
      plant: {
        platform: {
          speedMS: 6,
          pitch: [{ amplitudeDeg: 2.2, periodS: [8, 11] }],
          roll: [{ rmsDeg: 0.8, periodS: [7, 14] }],
          yaw: [{ rmsDeg: 0.3, periodS: [8, 20] }],
        },
        devices: { mru: { options: { sensor } } },
      },
    },
  };
}

const aboard = (name: string, chance: number, keys: Keys, fits: Fits = () => true): Trait => ({
  name,
  chance,
  keys,
  unusualMount: true,
  fits: (has) => isShip(has) && fits(has),
});

const sensing = (name: string, chance: number, sensor: Keys): Trait =>
  aboard(name, chance, withOptions('mru', { sensor }));

const QUICK = { speedDegS: 25 };

export const PLATFORM_TRAITS: readonly Trait[] = [
  ship('ship', undefined, { azimuth: QUICK, elevation: QUICK }),
  ship('ship with an x-y mount', 'x-y', { x: QUICK, y: QUICK }),
  {
    name: 'parked vehicle',
    chance: 0.8,
    unusualMount: true,
    fits: (has) => isAshore(has) && geometryOf(has) === undefined,
    keys: { station: { platform: { parked: { headingDeg: 1, pitchDeg: -0.5, rollDeg: 2 } } } },
  },
  sensing('PASHR', 0.2, { sentences: ['pashr'] }),
  sensing('PRDID', 0.15, { sentences: ['prdid'] }),
  sensing('slow and uneven sensor', 0.2, { rateHz: 10, jitterMs: 20 }),
  sensing('compass that is a little out', 0.2, { headingErrorDeg: 0.4 }),
  aboard('gpsd', 0.15, {
    station: { devices: { mru: { driver: 'gpsd', port: 'tcp://gpsd:2947' } } },
  }),
  aboard('separate compass', 0.25, {
    station: { devices: { gyro: { driver: 'nmea', baud: 9600 } }, platform: { heading: 'gyro' } },
    ...withOptions('gyro', { sensor: { sentences: ['ths'], rateHz: 10, noiseDeg: 0.03 } }),
  }),
  // The dish starts near the end of its travel, so a small turn to starboard makes it unwind.
  aboard(
    'wound cable',
    0.4,
    {
      station: onDish({ azimuth: { minDeg: 145, maxDeg: 585, speedDegS: 70 } }),
    },
    (has) => geometryOf(has) === undefined && !drivenBy('rotor', 'line')(has),
  ),
  aboard('mast', 0.5, {
    plant: onDish({ obstructions: [{ fromAzDeg: 160, toAzDeg: 168, belowElDeg: 35 }] }),
  }),
];
