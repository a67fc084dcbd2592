import { type Keys, merge } from '../../bench/load-scenario.js';
import type { Feature } from '../feature.js';
import { DISH_STATION } from './stations.js';
import { onDish, QUICK_TO_LOCK } from './traits.js';

const station = {
  devices: {
    rotor: { driver: 'line', profile: 'example-positioner' },
    beacon: { driver: 'modbus', profile: 'example-agc-receiver' },
    'hpa-a': { driver: 'modbus', profile: 'example-amplifier' },
  },
  ...onDish({ receiver: 'beacon', lockThresholdDbm: -100, tracking: QUICK_TO_LOCK }),
};

/** A station with no coded driver: its rotator, receiver and amplifier are YAML profiles. */
export const profiles: Feature = {
  stations: [{ name: 'profiles', keys: merge(DISH_STATION, { station }) as Keys }],
};
