import { InputError, type KeyPath } from '../../core/validate.js';
import type { Device } from '../../equipment/device.js';
import type { Context } from '../context.js';
import { VITAL_SETTINGS } from './device-settings.js';

/** Refuses a spare that could not take a unit's frequency or level. */
export function checkSpare(main: Device, spare: Device, key: KeyPath, { config }: Context): void {
  const refuse = (why: string): never => {
    throw InputError.at(key, `${spare.id} cannot stand in for devices.${main.id}: ${why}`);
  };
  const lacking = VITAL_SETTINGS.find(
    (name) => main.points[name]?.settable && !spare.points[name]?.settable,
  );
  if (lacking) refuse(`its ${lacking} cannot be set`);
  const { min: fromMHz = 0, max: toMHz = Infinity } = main.points.frequencyMHz ?? {};
  const { min = 0, max = Infinity } = spare.points.frequencyMHz ?? {};
  if (min > toMHz || max < fromMHz) {
    refuse(`it is for another band, ${min} to ${max} MHz, not ${fromMHz} to ${toMHz} MHz`);
  }
  if (!main.points.frequencyMHz !== !spare.points.frequencyMHz) refuse('only one of them is tuned');
  const loOf = ({ id }: Device): unknown => config.devices[id]?.loMHz;
  if (loOf(main) !== loOf(spare)) refuse('it is for another band, since their loMHz differ');
}
