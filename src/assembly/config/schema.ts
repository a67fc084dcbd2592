import { z } from 'zod';
import type { DriverDefinition } from '../../../drivers/driver.js';
import { idSchema } from '../../core/validate.js';
import { mountConfigShape } from '../../mount/config.js';
import { rfAntennaShape, rfStationShape, rfTargetShape } from '../../rf/config.js';
import { targetSpecShape } from '../../sky/target-spec.js';
import { trackingConfigShape } from '../../tracking/config.js';
import { alarmsStationShape } from '../../station/alarms/config.js';
import { commissioningAntennaShape, commissioningTargetShape } from '../../commissioning/config.js';
import { gnssStationShape } from '../../platform/config.js';
import { historyStationShape } from './history.js';
import {
  scheduleAntennaShape,
  scheduleStationShape,
  scheduleTargetShape,
} from '../../schedule/config.js';
import { servicesAntennaShape, servicesStationShape } from './services.js';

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
};

export type DeviceConfig = z.output<z.ZodObject<typeof lineShape>> & {
  driver: string;
  [option: string]: unknown;
};

function deviceSchema(drivers: readonly DriverDefinition[]): z.ZodType<DeviceConfig> {
  const forms = drivers.map(({ name, options }) =>
    z.strictObject({ driver: z.literal(name), ...lineShape, ...options }),
  );
  return z.discriminatedUnion('driver', forms as [(typeof forms)[number]]);
}

const antennaSchema = z.strictObject({
  rotator: idSchema.describe('The device that moves it'),
  receiver: idSchema
    .optional()
    .describe('The beacon receiver; without one, manual and program only'),
  diameterM: z
    .number()
    .min(0.05)
    .max(500)
    .optional()
    .describe('With frequencyMHz, gives the beamwidth'),
  frequencyMHz: z.number().min(10).max(300_000).optional().describe('The receive frequency'),
  beamwidthDeg: z
    .number()
    .min(0.005)
    .max(180)
    .optional()
    .describe('Half-power beamwidth, if not from diameter and frequency'),
  ...mountConfigShape,
  ...trackingConfigShape,
  ...rfAntennaShape,
  ...scheduleAntennaShape,
  ...commissioningAntennaShape,
  ...servicesAntennaShape,
});

export const targetSchema = z.strictObject({
  ...targetSpecShape,
  ...rfTargetShape,
  ...scheduleTargetShape,
  ...commissioningTargetShape,
});

const stationShape = {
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
  antennas: z.record(idSchema, antennaSchema).default({}),
  targets: z.record(idSchema, targetSchema).default({}),
  ...alarmsStationShape,
  ...gnssStationShape,
  ...historyStationShape,
  ...rfStationShape,
  ...scheduleStationShape,
  ...servicesStationShape,
};

export type AntennaConfig = z.output<typeof antennaSchema>;
export type TargetConfig = z.output<typeof targetSchema>;
export type StationConfig = z.output<z.ZodObject<typeof stationShape>> & {
  devices: Record<string, DeviceConfig>;
};

export function stationSchema(drivers: readonly DriverDefinition[]): z.ZodType<StationConfig> {
  const devices = z.record(idSchema, deviceSchema(drivers)).default({});
  return z.strictObject({ ...stationShape, devices });
}
