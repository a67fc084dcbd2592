import type { Device } from '../../equipment/device.js';

interface Reading {
  value: number;
  changedAtMs: number;
}

const POINTS = [
  'frequencyMHz',
  'loMHz',
  'symbolRateKsps',
  'dataRateKbps',
  'txLevelDbm',
  'attenuationDb',
] as const;

export type SettingPoint = (typeof POINTS)[number];

/** The settings of a chain's units as they were last read. A silent unit is taken to keep them. */
export class LastSettings {
  private readonly readings = new Map<Device, Partial<Record<SettingPoint, Reading>>>();

  constructor(devices: readonly Device[]) {
    for (const device of devices) {
      const last: Partial<Record<SettingPoint, Reading>> = {};
      const points = POINTS.filter((point) => point in device.points);
      this.readings.set(device, last);
      device.onReading((readings, changedAtMs) => {
        for (const point of points) {
          const value = readings[point];
          if (typeof value !== 'number' || value === last[point]?.value) continue;
          last[point] = { value, changedAtMs };
        }
      });
    }
  }

  /** `null` until it has been read. */
  valueOf(device: Device, point: SettingPoint): number | null {
    return this.readings.get(device)?.[point]?.value ?? null;
  }

  changedAtMs(device: Device, point: SettingPoint): number {
    return this.readings.get(device)?.[point]?.changedAtMs ?? -Infinity;
  }
}
