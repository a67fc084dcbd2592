import type { Device, Roles } from '../../src/equipment/device.js';
import type { DriverDefinition } from '../driver.js';
import { radioChecks } from './radio.js';
import { receiverChecks } from './receiver.js';
import { rotatorChecks } from './rotator.js';
import { type Bench, type Check, type CheckResult, comesOnline, runChecks } from './suite.js';

const SUITES: Partial<Record<keyof Roles, readonly Check[]>> = {
  rotator: rotatorChecks,
  receiver: receiverChecks,
  radio: radioChecks,
};

export const rolesOf = (device: Device): (keyof Roles)[] =>
  (Object.keys(SUITES) as (keyof Roles)[]).filter((role) => device[role] !== undefined);

/** Runs the suite of each role that the device has. One with no role only has to answer. */
export async function verifyDevice(bench: Bench): Promise<CheckResult[]> {
  const online = await runChecks([comesOnline], bench);
  if (!bench.device.online) return online;
  const checks = rolesOf(bench.device).flatMap((role) => SUITES[role] ?? []);
  return [...online, ...(await runChecks(checks, bench))];
}

/**
 * The same driver, without what it writes to a drive or an amplifier on connecting, such as a stop
 * or a time-out. A receiver or a radio keeps its set-up, without which it gives nothing to read.
 */
export function onlyReading(definition: DriverDefinition): DriverDefinition {
  return {
    ...definition,
    create(context) {
      const tasks: (() => Promise<void>)[] = [];
      const driver = definition.create({ ...context, onConnect: (task) => void tasks.push(task) });
      if (driver.receiver ?? driver.radio) for (const task of tasks) context.onConnect(task);
      return driver;
    },
  };
}
