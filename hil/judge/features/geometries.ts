import type { Keys } from '../../bench/load-scenario.js';
import type { Feature, Trait } from '../feature.js';
import { drivenBy, onDish } from './traits.js';

/** As a rotator that counts from 0 to 180° is fitted. */
const axis = (speedDegS: number): Keys => ({ minDeg: 0, maxDeg: 180, offsetDeg: -90, speedDegS });

/** Each starts on `bird`, at these counts of its rotator. */
function mounted(name: string, chance: number, dish: Keys, startDegs: [number, number]): Trait {
  const [first, second] = startDegs.map((startDeg) => ({ startDeg }));
  return {
    name,
    chance,
    unusualMount: true,
    // The positioner of the profiles has no travel past 90°, and a polar mount refuses power control.
    fits: (has) =>
      has('station.antennas.dish.elevation.maxDeg') === 90 &&
      !drivenBy('rotor', 'line')(has) &&
      !(dish.geometry === 'polar' && has('station.chains.uplink.powerControl')),
    keys: {
      station: onDish({ azimuth: null, elevation: null, ...dish }),
      plant: onDish({ azimuth: first, elevation: second }),
    },
  };
}

const X_Y = { geometry: 'x-y', x: axis(8), y: axis(8) };
const HOUR_ANGLE = { geometry: 'hour-angle', hourAngle: axis(8), declination: axis(5) };
const POLAR = {
  geometry: 'polar',
  hourAngle: axis(8),
  polar: { actuator: 'geared' },
  stow: null,
  stowAxesDeg: [80],
};

/** Mounts whose axes are not azimuth and elevation. */
export const geometries: Feature = {
  traits: [
    mounted('x-y', 0.12, X_Y, [90, 34]),
    mounted('x-y, east and west', 0.06, { ...X_Y, orientation: 'xsye' }, [146, 90]),
    mounted('hour angle', 0.08, HOUR_ANGLE, [90, 82.8]),
    mounted('polar', 0.08, POLAR, [90, 0]),
  ],
};
