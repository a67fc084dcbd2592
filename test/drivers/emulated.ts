import { z } from 'zod';
import { builtInDrivers } from '../../drivers/index.js';
import { RunningDevice } from '../../drivers/running-device.js';
import { emulators } from '../../hil/emulators/index.js';
import { Signals } from '../../hil/plant/signals.js';
import { silentLog } from '../../src/core/log.js';
import { Random } from '../../src/core/random.js';
import { validate } from '../../src/core/validate.js';
import { deviceOnLine } from '../support/device.js';

export const ANSWER_MS = 10;

/** Puts an emulator on a line. `wire.tamper` may change, delay or drop what it sends. */
export function attachEmulator(
  driver,
  { clock, line, options },
  { signals: given = {}, baseDir = '.', mount, beacon } = {},
) {
  const signals = new Signals();
  signals.declare(given);
  const wire = { tamper: null };
  const reply = (bytes, delayMs = 0) => line.reply(bytes, ANSWER_MS + delayMs);
  const emulator = emulators
    .find((definition) => definition.driver === driver)
    .create({
      ...{ id: 'unit', clock, random: new Random(1), options, baseDir, signals },
      send: (bytes, delayMs) => (wire.tamper ? wire.tamper(bytes, reply) : reply(bytes, delayMs)),
      mount: () => mount,
      beacon: () => beacon,
    });
  line.attach((bytes) => emulator.receive(bytes));
  return { emulator, signals, wire };
}

/** A started driver with its emulator, in simulated time. `sent` lists what the driver wrote. */
export function emulated(driver, options = {}, plant = {}) {
  const bench = deviceOnLine(plant.definition ?? driver, options, plant);
  const sent = [];
  bench.bus.onWrite((bytes) => sent.push({ bytes, atMs: bench.clock.monotonicMs() }));
  const settings = { ...bench, options: { ...bench.options, ...plant.emulator } };
  return { ...bench, sent, ...attachEmulator(driver, settings, plant) };
}

export async function online(driver, options = {}, plant = {}) {
  const bench = emulated(driver, options, plant);
  await bench.clock.advance(3000);
  if (!bench.device.online) throw new Error(`not online: ${bench.device.offlineReason}`);
  return bench;
}

/** A second driver on the bus of `bench`, with its own emulator. */
export function neighbour(bench, driver, given) {
  const { clock, bus } = bench;
  const definition = builtInDrivers.find(({ name }) => name === driver);
  const options = validate(z.strictObject(definition.options), given);
  const device = new RunningDevice({
    id: 'neighbour',
    definition,
    options,
    bus,
    clock,
    log: silentLog,
    baseDir: '.',
  });
  device.start();
  return { device, ...attachEmulator(driver, { ...bench, options }) };
}
