import { z } from 'zod';
import type { DriverDefinition } from '../../drivers/driver.js';
import { idSchema } from '../core/validate.js';
import type { alarmsStationShape } from './alarms/config.js';

/** What a shape of config keys gives once it is parsed. */
export type KeysOf<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;

const lineShape = {
  port: z
    .string()
    .min(1)
    .max(512)
    .describe('A serial port, or tcp://HOST:PORT. Devices with the same port share the line'),
  baud: z.int().min(50).max(4_000_000).optional(),
  dataBits: z.literal([7, 8]).optional(),
  parity: z.enum(['none', 'even', 'odd']).optional(),
  stopBits: z.literal([1, 2]).optional(),
  gapMs: z
    .number()
    .min(0)
    .max(1000)
    .optional()
    .describe("The least silence between frames; by default the driver's own"),
};

export type DeviceConfig = z.output<z.ZodObject<typeof lineShape>> & {
  driver: string;
  [option: string]: unknown;
};

function formOf({ name, options }: DriverDefinition): z.ZodObject {
  return z.strictObject({ driver: z.literal(name), ...lineShape, ...options });
}

function byDriver(forms: z.core.$ZodTypeDiscriminable[]): z.ZodType<DeviceConfig> {
  const union: z.ZodType = z.discriminatedUnion('driver', forms as [(typeof forms)[number]]);
  return union as z.ZodType<DeviceConfig>;
}

/** Every driver's keys, to be described. It loads every driver. */
export function deviceSchema(drivers: readonly DriverDefinition[]): z.ZodType<DeviceConfig> {
  return byDriver(drivers.map(formOf));
}

/** Checks as `deviceSchema` does, but loads only the drivers that are named. */
export function deferredDeviceSchema(
  drivers: readonly DriverDefinition[],
): z.ZodType<DeviceConfig> {
  const forms = drivers.map((driver) => {
    const named: z.ZodObject = z.looseObject({ driver: z.literal(driver.name) });
    return named.pipe(z.lazy(() => formOf(driver)));
  });
  return byDriver(forms);
}

export const kernelShape = {
  version: z.literal(1).default(1),
  station: z.strictObject({
    id: idSchema,
    latitudeDeg: z.number().min(-90).max(90).describe('North positive, WGS-84'),
    longitudeDeg: z.number().min(-180).max(360).describe('East positive'),
    altitudeM: z.number().min(-500).max(9000).default(0),
  }),
  dataDir: z
    .string()
    .min(1)
    .default('./data')
    .describe('Where history, orders and learnt models are kept'),
};

export type KernelConfig = KeysOf<typeof kernelShape & typeof alarmsStationShape> & {
  devices: Record<string, DeviceConfig>;
};
