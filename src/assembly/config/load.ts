import { dirname } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import type { DriverDefinition } from '../../../drivers/driver.js';
import { builtInDrivers } from '../../../drivers/index.js';
import { nextTurn } from '../../core/slices.js';
import { InputError, validate } from '../../core/validate.js';
import { isBranch } from '../../core/values.js';
import { readYamlFile, type YamlFile } from '../../core/yaml-file.js';
import { deferredDeviceSchema } from '../../station/config.js';
import { pluginsShape, withPlugins } from '../plugins.js';
import { type StationConfig, stationSchema } from './schema.js';

type Drivers = readonly DriverDefinition[];

const schemas = new WeakMap<Drivers, ReturnType<typeof stationSchema>>();

function schemaFor(drivers: Drivers): ReturnType<typeof stationSchema> {
  const schema = schemas.get(drivers) ?? stationSchema(drivers, deferredDeviceSchema);
  schemas.set(drivers, schema);
  return schema;
}

/** They are read first, because they decide which drivers the rest may name. */
const pluginsOf = (input: unknown): string[] => validate(z.object(pluginsShape), input).plugins;

/** Checks each key on its own. Building the station checks how they fit together. */
export function loadConfig(path: string, drivers = builtInDrivers): YamlFile<StationConfig> {
  const file = readYamlFile(path, z.unknown());
  return { ...file, value: file.located(() => parseConfig(file.value, drivers, dirname(path))) };
}

/** The lists that may be thousands long. Each entry of one is checked on its own. */
const LONG_LISTS = ['devices', 'targets'] as const;
const ENTRIES_A_TURN = 100;

/**
 * As `parseConfig`, for a station that is running: no new plug-in is run inside it, and the control
 * loop has turns in between.
 */
export async function parseEditedConfig(
  input: unknown,
  running: StationConfig,
  drivers = builtInDrivers,
  baseDir = '.',
): Promise<StationConfig> {
  if (!isDeepStrictEqual(pluginsOf(input), running.plugins)) {
    throw InputError.at(['plugins'], 'changing this needs a restart');
  }
  const keys = input as Record<string, unknown>;
  const lists = LONG_LISTS.filter((list) => isBranch(keys[list]));
  const schema = schemaFor(withPlugins(drivers, running.plugins, baseDir));
  const config = validate(schema, {
    ...keys,
    ...Object.fromEntries(lists.map((list) => [list, {}])),
  });
  for (const list of lists) {
    const entries = Object.entries(keys[list] as object);
    for (let at = 0; at < entries.length; at += ENTRIES_A_TURN) {
      const slice = Object.fromEntries(entries.slice(at, at + ENTRIES_A_TURN));
      Object.assign(config[list], validate(schema, { station: keys.station, [list]: slice })[list]);
      await nextTurn();
    }
  }
  return config;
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
