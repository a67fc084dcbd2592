import type { Cancel } from '../core/clock.js';
import { BoresightError } from '../core/errors.js';
import type { DeviceWith } from '../equipment/device.js';

/**
 * The rotator of an antenna that another controller steers, as its mount sees it. It passes on
 * every reading, and no command but a stop, and that only while `mayStop`.
 */
export function watchedRotator(
  device: DeviceWith<'rotator'>,
  mayStop: () => boolean,
): DeviceWith<'rotator'> {
  const refuse = (): Promise<never> =>
    Promise.reject(new BoresightError('unsupported', `another controller steers ${device.id}`));
  return {
    id: device.id,
    driver: device.driver,
    points: device.points,
    get online() {
      return device.online;
    },
    get offlineReason() {
      return device.offlineReason;
    },
    get values() {
      return device.values;
    },
    onReading: (listener): Cancel => device.onReading(listener),
    onStatus: (listener): Cancel => device.onStatus(listener),
    set: refuse,
    rotator: {
      capabilities: { ...device.rotator.capabilities, watchOnly: true },
      moveTo: refuse,
      stop: () => (mayStop() ? device.rotator.stop() : refuse()),
    },
  };
}
