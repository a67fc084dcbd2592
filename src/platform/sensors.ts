// From the config's names to the devices, and to what is made of their readings.
import { LEVEL_AND_NORTH } from '../core/attitude.js';
import { InputError, type KeyPath, underKey } from '../core/validate.js';
import type { Device } from '../equipment/device.js';
import * as parked from './attitude/parked.js'; // deferred
import type { ParkedAttitude } from './attitude/parked.js';
import * as sensed from './attitude/sensed.js'; // deferred
import type { SensedAttitude } from './attitude/sensed.js';
import type { PlatformConfig } from './config.js';
import type { Context } from './context.js';
import { Position } from './position.js';

/** A station that only receives harms nobody by believing a sensor again. */
const TRUST_JUMP_AFTER_S = 10;

/** The device that the config names at `path`, which must have this point. */
function sensorAt({ devices }: Context, path: KeyPath, id: string, point: string): Device {
  const device = underKey(path, () => devices.get(id));
  if (point in device.points) return device;
  throw InputError.at(path, `${id} (${device.driver}) gives no ${point}; use nmea or gpsd`);
}

export function trustJumpAfterMs(context: Context, config: PlatformConfig): number {
  const transmits = Object.keys(context.config.chains).length > 0;
  return 1000 * (config.trustJumpAfterS ?? (transmits ? Infinity : TRUST_JUMP_AFTER_S));
}

export function attitudeOf(
  context: Context,
  config: PlatformConfig,
  onChange: () => void,
): SensedAttitude | ParkedAttitude {
  const { attitude, heading = attitude, position } = config;
  if (attitude === undefined) {
    if (heading !== undefined) {
      throw InputError.at(['platform', 'heading'], 'needs `attitude` beside it');
    }
    if (config.parked === undefined && position === undefined) {
      throw InputError.at(['platform'], 'give position, attitude or parked');
    }
    return new parked.ParkedAttitude(config.parked ?? LEVEL_AND_NORTH, context.store);
  }
  if (config.parked) {
    throw InputError.at(['platform', 'parked'], 'give this or `attitude`, not both');
  }
  return new sensed.SensedAttitude({
    clock: context.clock,
    config,
    sensor: sensorAt(context, ['platform', 'attitude'], attitude, 'rollDeg'),
    compass:
      heading === undefined || heading === 'none'
        ? undefined
        : sensorAt(context, ['platform', 'heading'], heading, 'headingDeg'),
    trustJumpAfterMs: trustJumpAfterMs(context, config),
    onChange,
  });
}

export function positionOf(context: Context, config: PlatformConfig): Position | undefined {
  if (config.position === undefined) return undefined;
  return new Position({
    clock: context.clock,
    receiver: sensorAt(context, ['platform', 'position'], config.position, 'latitudeDeg'),
    site: context.site,
    maxAgeMs: 1000 * config.maxFixAgeS,
    isParked: config.parked !== undefined,
    trustJumpAfterMs: trustJumpAfterMs(context, config),
  });
}
