import { z } from 'zod';
import { type Clock, sleep } from '../../src/core/clock.js';
import { BoresightError } from '../../src/core/errors.js';
import { silentLog } from '../../src/core/log.js';
import type { DriverDefinition } from '../driver.js';
import { RunningDevice } from '../running-device.js';
import { Bus } from '../transport/bus.js';
import type { Transport } from '../transport/transport.js';
import type { Finding } from './probe.js';

const WAIT_MS = 3000;
const LOOK_EVERY_MS = 50;

/**
 * Lets a driver poll a port with its default options, to see whether it understands what answers.
 * What it would write on connecting is left out. A driver with options that need a value is not tried.
 */
export async function probeWith(
  definition: DriverDefinition,
  transport: Transport,
  clock: Clock,
): Promise<Finding | undefined> {
  const options = z.object(definition.options).safeParse({}).data;
  if (options === undefined) return undefined;
  const bus = new Bus(transport, clock);
  const device = new RunningDevice({
    id: definition.name,
    definition: {
      ...definition,
      create: (context) => definition.create({ ...context, onConnect: () => undefined }),
    },
    options: { ...options, driver: definition.name, port: transport.name },
    bus,
    clock,
    log: silentLog,
    baseDir: '.',
  });
  const hasReading = (): boolean => Object.values(device.values).some((value) => value !== null);
  try {
    await new Promise<void>((resolve) => {
      bus.onState(resolve);
      bus.start();
    });
    if (bus.problem !== null) throw new BoresightError('offline', `${bus.name}: ${bus.problem}`);
    device.start();
    for (let ms = 0; ms < WAIT_MS && !hasReading(); ms += LOOK_EVERY_MS) {
      await sleep(clock, LOOK_EVERY_MS);
    }
    return hasReading() ? { driver: definition.name, description: definition.summary } : undefined;
  } finally {
    await device.stop();
    await bus.stop();
  }
}
