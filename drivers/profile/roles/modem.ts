import { underKey } from '../../../src/core/validate.js';
import type { Modem } from '../../../src/equipment/modem.js';
import { modemOf } from '../../modem/carrier.js';
import { MODEM_POINTS } from '../../modem/points.js';
import { readBackOf } from './amplifier.js';
import { showCondition, showFault, showNumber } from './readings.js';
import { refuse, type RolePoints } from './role-points.js';
import type { RoleKeys } from './schema.js';

const NUMBERS = [
  'frequencyMHz',
  'txLevelDbm',
  'dataRateKbps',
  'symbolRateKsps',
  'rxFrequencyMHz',
  'rxLevelDbm',
  'ebN0Db',
  'esN0Db',
] as const;

export function profileModem(points: RolePoints, keys: RoleKeys<'modem'>): Modem {
  const { context, driver } = points;
  const carrier = underKey(['carrierOn'], () => {
    const on = readBackOf(points, points.named(keys, 'carrierOn'));
    if (on.holdsAt === undefined) refuse('name a point that is true or false, and can be set');
    points.need(on.point, 'write');
    return on;
  });
  const { point, holdsAt } = carrier;
  showCondition(points, keys, 'carrierOn', { ...MODEM_POINTS.carrierOn, settable: true });
  showCondition(points, keys, 'cw', { ...MODEM_POINTS.cw, settable: true });
  showCondition(points, keys, 'rxLocked', MODEM_POINTS.rxLocked);
  for (const key of NUMBERS) showNumber(points, keys, key, MODEM_POINTS[key]);
  showFault(points, keys, point);

  const write = driver.writer([point]);
  const modem = modemOf({
    id: context.id,
    clock: context.clock,
    send: (on, sending) => write(() => [on === holdsAt], sending),
    read: driver.reader([point]),
    isOn: () => carrier.holds(),
  });
  points.setters.set('carrierOn', {
    point,
    set: (on) => (on ? modem.carrierOn() : modem.carrierOff()),
  });
  return modem;
}
