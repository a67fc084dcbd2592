import { InputError, type KeyPath, underKey } from '../core/validate.js';
import type { Device } from '../equipment/device.js';
import type { Context } from './context.js';

/** The device that the config names at `path`, which must have this point. */
export function sensorAt({ devices }: Context, path: KeyPath, id: string, point: string): Device {
  const device = underKey(path, () => devices.get(id));
  if (point in device.points) return device;
  throw InputError.at(path, `${id} (${device.driver}) gives no ${point}; use nmea or gpsd`);
}
