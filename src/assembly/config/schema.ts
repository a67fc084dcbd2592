import { z } from 'zod';
import type { DriverDefinition } from '../../../drivers/driver.js';
import { antennaShape } from '../../antenna/config.js';
import { commissioningAntennaShape, commissioningTargetShape } from '../../commissioning/config.js';
import { idSchema } from '../../core/validate.js';
import { operationsStationShape } from '../../operations/config.js';
import { platformStationShape } from '../../platform/config.js';
import { radioAntennaShape, radioStationShape, radioTargetShape } from '../../radio/config.js';
import { rfAntennaShape, rfStationShape, rfTargetShape } from '../../rf/config.js';
import { safetyAntennaShape, safetyStationShape } from '../../safety/config.js';
import { scheduleStationShape } from '../../schedule/config.js';
import { snmpStationShape } from '../../snmp/config.js';
import { alarmsStationShape } from '../../station/alarms/config.js';
import { type DeviceConfig, deviceSchema, kernelShape } from '../../station/config.js';
import { catalogueStationShape, targetShape } from '../../targets/config.js';
import { pluginsShape } from '../plugins.js';
import { historyStationShape } from './history.js';
import { hooksStationShape } from './hooks.js';
import { servicesAntennaShape, servicesStationShape } from './services.js';

const antennaSchema = z.strictObject({
  ...antennaShape,
  ...rfAntennaShape,
  ...radioAntennaShape,
  ...safetyAntennaShape,
  ...commissioningAntennaShape,
  ...servicesAntennaShape,
});

export const targetSchema = z.strictObject({
  ...targetShape,
  ...rfTargetShape,
  ...radioTargetShape,
  ...commissioningTargetShape,
});

const stationShape = {
  ...kernelShape,
  antennas: z.record(idSchema, antennaSchema).default({}),
  targets: z.record(idSchema, targetSchema).default({}),
  ...catalogueStationShape,
  ...alarmsStationShape,
  ...platformStationShape,
  ...historyStationShape,
  ...hooksStationShape,
  ...rfStationShape,
  ...radioStationShape,
  ...safetyStationShape,
  ...scheduleStationShape,
  ...operationsStationShape,
  ...servicesStationShape,
  ...snmpStationShape,
  ...pluginsShape,
};

export type AntennaConfig = z.output<typeof antennaSchema>;
export type TargetConfig = z.output<typeof targetSchema>;
export type StationConfig = z.output<z.ZodObject<typeof stationShape>> & {
  devices: Record<string, DeviceConfig>;
};

export function stationSchema(
  drivers: readonly DriverDefinition[],
  deviceOf = deviceSchema,
): z.ZodType<StationConfig> {
  const devices = z.record(idSchema, deviceOf(drivers)).default({});
  return z.strictObject({ ...stationShape, devices });
}
