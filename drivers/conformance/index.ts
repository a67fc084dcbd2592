import type { Device, Roles } from '../../src/equipment/device.js';
import type { DriverDefinition } from '../driver.js';
import { amplifierChecks } from './amplifier.js';
import { converterChecks } from './converter.js';
import { modemChecks } from './modem.js';
import { radioChecks } from './radio.js';
import { receiverChecks } from './receiver.js';
import { rotatorChecks } from './rotator.js';
import {
  type Bench,
  type Check,
  type CheckResult,
  comesOnline,
  type Effect,
  runChecks,
} from './suite.js';

const SUITES: Record<keyof Roles, readonly Check[]> = {
  rotator: rotatorChecks,
  receiver: receiverChecks,
  radio: radioChecks,
  amplifier: amplifierChecks,
  converter: converterChecks,
  modem: modemChecks,
};

export const rolesOf = (device: Device): (keyof Roles)[] =>
  (Object.keys(SUITES) as (keyof Roles)[]).filter((role) => device[role] !== undefined);

/** Runs the suite of each role that the device has. One with no role only has to answer. */
export async function verifyDevice(bench: Bench): Promise<CheckResult[]> {
  const online = await runChecks([comesOnline], bench);
  if (!bench.device.online) return online;
  const checks = rolesOf(bench.device).flatMap((role) => SUITES[role]);
  return [...online, ...(await runChecks(checks, bench))];
}

/**
 * The same driver, without what it writes on connecting unless that is allowed: a stop and a
 * time-out to a drive, the restart and control settings to an amplifier or a converter.
 */
export function restrained(
  definition: DriverDefinition,
  allowed: readonly Effect[],
): DriverDefinition {
  return {
    ...definition,
    create(context) {
      const tasks: (() => Promise<void>)[] = [];
      const driver = definition.create({ ...context, onConnect: (task) => void tasks.push(task) });
      const effect = driver.rotator
        ? 'motion'
        : (driver.amplifier ?? driver.converter) && 'settings';
      if (!effect || allowed.includes(effect)) for (const task of tasks) context.onConnect(task);
      return driver;
    },
  };
}
