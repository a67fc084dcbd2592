import { z } from 'zod';
import type { DriverDefinition } from '../../drivers/driver.js';
import { builtInDrivers } from '../../drivers/index.js';
import { RunningDevice } from '../../drivers/running-device.js';
import { Bus } from '../../drivers/transport/bus.js';
import type { Transport } from '../../drivers/transport/transport.js';
import type { Clock } from '../../src/core/clock.js';
import { silentLog } from '../../src/core/log.js';
import { underKey, validate } from '../../src/core/validate.js';
import { named } from '../plant/plant.js';

export interface DriverChoice {
  readonly definition: DriverDefinition;
  readonly options: Record<string, unknown>;
}

export const findDriver = (name: string, drivers = builtInDrivers): DriverDefinition =>
  named(new Map(drivers.map((driver) => [driver.name, driver])), name, ['driver']);

export function chooseDriver(
  name: string,
  given: Record<string, unknown>,
  drivers = builtInDrivers,
): DriverChoice {
  const definition = findDriver(name, drivers);
  const options = underKey(['option'], () => validate(z.strictObject(definition.options), given));
  return { definition, options };
}

/** One driver polling on its own, with no station to give it orders. */
export class DriverRun {
  readonly device: RunningDevice;
  private readonly bus: Bus;

  constructor({ definition, options }: DriverChoice, transport: Transport, clock: Clock) {
    this.bus = new Bus(transport, clock);
    this.device = new RunningDevice({
      id: definition.name,
      definition,
      options: { ...options, driver: definition.name, port: transport.name },
      bus: this.bus,
      clock,
      log: silentLog,
      baseDir: '.',
    });
  }

  start(): void {
    this.device.start();
    this.bus.start();
  }

  async stop(): Promise<void> {
    await this.device.stop();
    await this.bus.stop();
  }
}
