import { onTestFinished, vi } from 'vitest';
import { z } from 'zod';
import { RunningDevice } from '../../../drivers/running-device.js';
import { snmp } from '../../../drivers/snmp/device.js';
import { Bus } from '../../../drivers/transport/bus.js';
import { MemoryLine } from '../../../drivers/transport/memory.js';
import { silentLog } from '../../../src/core/log.js';
import { SimClock } from '../../../src/core/sim-clock.js';
import { validate } from '../../../src/core/validate.js';
import { scratchFolder } from '../../support/program.js';
import { attachEmulator } from '../emulated.js';

export const SECRETS = {
  READ: 'secret-read',
  WRITE: 'secret-write',
  AUTH: 'secret-auth',
  PRIVACY: 'secret-privacy',
  WRONG: 'secret-wrong',
};
export const USER = { user: 'anna', authPasswordEnv: 'AUTH', privacyPasswordEnv: 'PRIVACY' };
export const BASE = '1.3.6.1.4.1.32473';

export function useSecrets() {
  for (const [name, secret] of Object.entries(SECRETS)) vi.stubEnv(name, secret);
  onTestFinished(() => void vi.unstubAllEnvs());
}

export const datagramLine = (clock) =>
  new MemoryLine(clock, { baud: Infinity, dataBits: 8, parity: 'none', stopBits: 1 });

export function profileFile(points, keys = {}) {
  const folder = scratchFolder();
  onTestFinished(folder.remove);
  return folder.write('unit.yaml', JSON.stringify({ protocol: 'snmp', ...keys, points }));
}

/** A started driver and its emulator. `emulator` holds the options in which that differs. */
export function snmpBench(given, { emulator = {}, signals = {} } = {}) {
  useSecrets();
  const clock = new SimClock();
  const options = validate(z.strictObject(snmp.options), given);
  const line = datagramLine(clock);
  const bus = new Bus(line.transport, clock);
  const warnings = [];
  const log = { ...silentLog, warn: (_, message) => warnings.push(message) };
  const setup = { id: 'unit', definition: snmp, options, bus, clock, log, baseDir: '.' };
  const device = new RunningDevice(setup);
  const sent = [];
  bus.onWrite((bytes) => sent.push(bytes));
  const bench = { clock, line, options: { ...options, ...emulator } };
  const peer = attachEmulator('snmp', bench, { signals });
  device.start();
  bus.start();
  onTestFinished(() => device.stop());
  const set = (point, value, how) => clock.settle(device.set(point, value, how));
  return { clock, line, bus, device, sent, warnings, set, ...peer };
}

export async function polled(given, plant, forMs = 500) {
  const bench = snmpBench(given, plant);
  await bench.clock.advance(forMs);
  return bench;
}
