import { parseDecimal } from '../../../src/core/text.js';
import type { PointSpec } from '../../../src/core/values.js';
import type { Readings } from '../../../src/equipment/device.js';
import { DRIVE_FAULT_POINT } from '../../rotator/common.js';
import { bitsOf, type Values } from './session.js';

type BitNames = Readonly<Record<number, string>>;

const FAULTS: BitNames = {
  2: 'polarisation motor fault',
  10: 'azimuth motor fault',
  11: 'emergency stop',
  14: 'elevation motor fault',
  23: 'motor time-out',
};
/** These are not faults, since the antenna must be free to drive off a switch. */
const LIMITS: BitNames = {
  0: 'polarisation high',
  1: 'polarisation low',
  8: 'azimuth high',
  9: 'azimuth low',
  12: 'elevation high',
  13: 'elevation low',
};
const FIRST_AZIMUTH_BIT = 8;
const MOVING_BIT = 19;
const LOW_BEACON_BIT = 25;
/** In `obit`, where 1 is healthy. */
const SUMMARY_BIT = 24;
const TRACKING_BIT = 25;

export const STATUS_POINTS: Readonly<Record<string, PointSpec>> = {
  driveFault: DRIVE_FAULT_POINT,
  limitSwitches: { label: 'At limit switch', type: 'text' },
  moving: { label: 'Moving', type: 'boolean' },
  trackingMode: { label: 'Its tracking mode', type: 'text' },
  trackingFault: { label: 'Tracking fault', type: 'boolean' },
  summaryFault: { label: 'Summary fault', type: 'boolean' },
  beaconLow: { label: 'Beacon low', type: 'boolean' },
  beaconLevelDbm: { label: 'Beacon level', type: 'number', unit: 'dBm' },
  temperatureC: { label: 'Temperature', type: 'number', unit: '°C' },
};

const isSet = (bits: number, bit: number): boolean => ((bits >>> bit) & 1) === 1;

/** The points that these parameters give. */
export function statusOf({ ibit, obit, blev, temp }: Values, hasPolarisation: boolean): Readings {
  const readings: Readings = {};
  const inputs = bitsOf(ibit);
  if (inputs !== null) {
    const named = (names: BitNames): string =>
      Object.entries(names)
        .filter(([bit]) => hasPolarisation || Number(bit) >= FIRST_AZIMUTH_BIT)
        .flatMap(([bit, name]) => (isSet(inputs, Number(bit)) ? name : []))
        .join(', ');
    readings.driveFault = named(FAULTS);
    readings.limitSwitches = named(LIMITS);
    readings.moving = isSet(inputs, MOVING_BIT);
    readings.beaconLow = isSet(inputs, LOW_BEACON_BIT);
  }
  const outputs = bitsOf(obit);
  if (outputs !== null) {
    readings.summaryFault = !isSet(outputs, SUMMARY_BIT);
    readings.trackingFault = !isSet(outputs, TRACKING_BIT);
  }
  if (blev !== undefined) readings.beaconLevelDbm = parseDecimal(blev);
  if (temp !== undefined) readings.temperatureC = parseDecimal(temp);
  return readings;
}
