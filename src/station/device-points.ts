import type { RunningDevice } from '../../drivers/running-device.js';
import type { Cancel } from '../core/clock.js';
import { BoresightError } from '../core/errors.js';
import type { ValuesOf } from '../core/point-specs.js';
import type { PointSpec } from '../core/values.js';
import type { Device } from '../equipment/device.js';
import type { PointTable, WritablePoint } from './points.js';
import type { Alarm, AlarmSpec } from './types.js';

const STATUS_POINTS = {
  online: { label: 'Online', type: 'boolean' },
  driver: { label: 'Driver', type: 'text' },
  problem: { label: 'Why it is offline', type: 'text' },
} satisfies Record<string, PointSpec>;

export type DeviceStatusPoints = ValuesOf<typeof STATUS_POINTS>;

export const offlineAlarm = (id: string): AlarmSpec => ({
  id: `${id}.offline`,
  severity: 'major',
  action: 'Check its power, cable, port and baud rate. It is taken back as soon as it answers.',
});

/** The points that a device has in the station, by their own names. Throws if two would clash. */
export function pointSpecsOf(device: Device): Record<string, PointSpec> {
  const clash = Object.keys(STATUS_POINTS).find((name) => name in device.points);
  if (clash) throw new BoresightError('invalid', `a point may not be named "${clash}"; rename it`);
  return { ...STATUS_POINTS, ...device.points };
}

/** Shows a device in the point table, until the function that it returns is called. */
export function publish(device: Device, points: PointTable, offline: Alarm): Cancel {
  const prefix = `devices.${device.id}`;
  const status = points.defineAll(prefix, STATUS_POINTS);
  const readings: Record<string, WritablePoint> = points.defineAll(prefix, device.points);
  const showStatus = (): void => {
    const { id, online, offlineReason } = device;
    status.online.set(online);
    status.problem.set(offlineReason, 'good');
    offline.set(offlineReason === null ? null : `${id} is offline (${offlineReason})`);
    for (const [name, point] of Object.entries(readings)) {
      point.set(device.values[name], online ? 'stale' : 'offline');
    }
  };
  status.driver.set(device.driver);
  showStatus();
  const cancels = [
    device.onStatus(showStatus),
    device.onReading((values) => {
      const quality = device.online ? 'stale' : 'offline';
      for (const name in values) readings[name]?.set(values[name], quality);
    }),
  ];
  return () => {
    for (const cancel of cancels) cancel();
    points.remove(prefix);
  };
}

/** What `check` and the log should say about a device. */
export function warningsOf({ id, warnings }: RunningDevice): string[] {
  return warnings.map((words) => `devices.${id}: ${words}`);
}
