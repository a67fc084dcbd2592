import type { Severity } from '../station/types.js';
import type { Context } from './context.js';
import type { Wiring } from '../station/wiring/wiring.js';

interface ContactAlarm {
  readonly key: 'doorOpen' | 'mainsFailed' | 'backupFailed';
  readonly cause: string;
  readonly severity: Severity;
  readonly label: string;
  readonly action: string;
}

const CONTACTS: readonly ContactAlarm[] = [
  {
    key: 'doorOpen',
    cause: 'door-open',
    severity: 'warning',
    label: 'The door is open',
    action: 'Find out who is there, and have the door closed.',
  },
  {
    key: 'mainsFailed',
    cause: 'mains-failed',
    severity: 'major',
    label: 'The mains has failed',
    action: 'Check how long the backup will last, and stow before it runs out.',
  },
  {
    key: 'backupFailed',
    cause: 'backup-failed',
    severity: 'minor',
    label: 'The backup power has failed',
    action: 'Service the UPS or the generator: a mains failure would now stop the station.',
  },
];

const DEAD_BAND_C = 1;

/** Door, power and room temperature. They follow their readings, and need no tick. */
export function watchSite({ config, points, alarms }: Context, wiring: Wiring): void {
  for (const { key, cause, severity, label, action } of CONTACTS) {
    const ref = config.site[key];
    if (ref === undefined) continue;
    const contact = wiring.contact(ref, key);
    const point = points.define(`station.site.${key}`, { label, type: 'boolean' });
    const alarm = alarms.define({
      id: `station.${cause}`,
      severity,
      action,
      delayMs: 1000,
      clearDelayMs: 2000,
    });
    contact.device.onReading(() => {
      point.set(contact.value);
      // With no reading the alarm stays as it was; the silent module has its own.
      if (contact.value !== null) alarm.set(contact.value ? label : null);
    });
  }
  const room = config.site.roomTemperature;
  if (room === undefined) return;
  const gauge = wiring.gauge(room.input, 'roomTemperature', 'input');
  const point = points.define('station.site.roomTemperatureC', {
    label: 'Room temperature',
    type: 'number',
    unit: '°C',
  });
  const alarm = alarms.define({
    id: 'station.room-temperature',
    severity: 'minor',
    action: "Check the room's air conditioning and heating.",
    delayMs: 10_000,
  });
  let cause: string | null = null;
  gauge.device.onReading(() => {
    const { value } = gauge;
    point.set(value);
    if (value === null) return;
    const marginC = cause === null ? 0 : DEAD_BAND_C;
    if (value > room.maxC - marginC) cause = `The room is above ${room.maxC} °C`;
    else cause = value < room.minC + marginC ? `The room is below ${room.minC} °C` : null;
    alarm.set(cause);
  });
}
