import type { DriverDefinition } from '../../../drivers/driver.js';
import { builtInDrivers } from '../../../drivers/index.js';
import { validate } from '../../core/validate.js';
import { readYamlFile, type YamlFile } from '../../core/yaml-file.js';
import { type StationConfig, stationSchema } from './schema.js';

type Drivers = readonly DriverDefinition[];

const schemas = new WeakMap<Drivers, ReturnType<typeof stationSchema>>();

function schemaFor(drivers: Drivers): ReturnType<typeof stationSchema> {
  const schema = schemas.get(drivers) ?? stationSchema(drivers);
  schemas.set(drivers, schema);
  return schema;
}

/** Checks each key on its own. Building the station checks how they fit together. */
export function loadConfig(path: string, drivers = builtInDrivers): YamlFile<StationConfig> {
  return readYamlFile(path, schemaFor(drivers));
}

export function parseConfig(input: unknown, drivers = builtInDrivers): StationConfig {
  return validate(schemaFor(drivers), input);
}
