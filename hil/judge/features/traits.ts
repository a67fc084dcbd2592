import type { Keys } from '../../bench/load-scenario.js';
import type { Trait } from '../feature.js';

/** Keys of the station's antenna, of its chain, of a device, and of each in the plant. */
export const onDish = (dish: Keys): Keys => ({ antennas: { dish } });
export const onUplink = (uplink: Keys): Keys => ({ chains: { uplink } });
export const withOptions = (device: string, options: Keys): Keys => ({
  plant: { devices: { [device]: { options } } },
});

/** Tracking keys for short sequences: no survey of the mount before the first lock. */
export const QUICK_TO_LOCK: Keys = { searchRadiusDeg: 3, surveyIntervalS: 0 };

type Fits = NonNullable<Trait['fits']>;

export const hasReceiver: Fits = (has) => has('station.antennas.dish.receiver') !== undefined;

export const drivenBy =
  (device: string, ...drivers: string[]): Fits =>
  (has) =>
    drivers.includes(String(has(`station.devices.${device}.driver`)));
