import { z } from 'zod';
import { lineOf } from '../../drivers/driver.js';
import { builtInDrivers } from '../../drivers/index.js';
import { RunningDevice } from '../../drivers/running-device.js';
import { Bus } from '../../drivers/transport/bus.js';
import { MemoryLine } from '../../drivers/transport/memory.js';
import { silentLog } from '../../src/core/log.js';
import { SimClock } from '../../src/core/sim-clock.js';
import { validate } from '../../src/core/validate.js';

/** A started driver on an in-memory line in simulated time. Attach its peer to `line`. */
export function deviceOnLine(driver, given = {}, { clock = new SimClock(), baseDir = '.' } = {}) {
  const definition = builtInDrivers.find(({ name }) => name === driver) ?? driver;
  const options = validate(z.strictObject(definition.options), given);
  const line = new MemoryLine(clock, lineOf(definition));
  const bus = new Bus(line.transport, clock);
  const setup = { id: 'unit', definition, options, bus, clock, log: silentLog, baseDir };
  const device = new RunningDevice(setup);
  device.start();
  bus.start();
  return { clock, line, bus, device, options };
}
