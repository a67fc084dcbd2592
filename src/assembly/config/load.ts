import { dirname } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import type { DriverDefinition } from '../../../drivers/driver.js';
import { builtInDrivers } from '../../../drivers/index.js';
import { InputError, validate } from '../../core/validate.js';
import { readYamlFile, type YamlFile } from '../../core/yaml-file.js';
import { pluginsShape, withPlugins } from '../plugins.js';
import { type StationConfig, stationSchema } from './schema.js';

type Drivers = readonly DriverDefinition[];

const schemas = new WeakMap<Drivers, ReturnType<typeof stationSchema>>();

function schemaFor(drivers: Drivers): ReturnType<typeof stationSchema> {
  const schema = schemas.get(drivers) ?? stationSchema(drivers);
  schemas.set(drivers, schema);
  return schema;
}

/** They are read first, because they decide which drivers the rest may name. */
const pluginsOf = (input: unknown): string[] => validate(z.object(pluginsShape), input).plugins;

function read(path: string, parse: (input: unknown) => StationConfig): YamlFile<StationConfig> {
  const file = readYamlFile(path, z.unknown());
  return { ...file, value: file.located(() => parse(file.value)) };
}

/** Checks each key on its own. Building the station checks how they fit together. */
export function loadConfig(path: string, drivers = builtInDrivers): YamlFile<StationConfig> {
  return read(path, (input) => parseConfig(input, drivers, dirname(path)));
}

/** As `loadConfig`, for a station that is running: no new plug-in is run inside it. */
export function loadEditedConfig(
  path: string,
  running: StationConfig,
  drivers = builtInDrivers,
): YamlFile<StationConfig> {
  return read(path, (input) => {
    if (!isDeepStrictEqual(pluginsOf(input), running.plugins)) {
      throw InputError.at(['plugins'], 'changing this needs a restart');
    }
    return parseConfig(input, drivers, dirname(path));
  });
}

/** `baseDir` is the folder that the paths of plug-ins are relative to. */
export function parseConfig(
  input: unknown,
  drivers = builtInDrivers,
  baseDir = '.',
): StationConfig {
  return validate(schemaFor(withPlugins(drivers, pluginsOf(input), baseDir)), input);
}

/** The built-in drivers, and those of a config's plug-ins. The rest of the file may be unfinished. */
export function driversIn(path: string | undefined): Drivers {
  if (path === undefined) return builtInDrivers;
  const file = readYamlFile(path, z.unknown());
  return file.located(() => withPlugins(builtInDrivers, pluginsOf(file.value), dirname(path)));
}
