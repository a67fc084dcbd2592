import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { z } from 'zod';
import { defineDriver, type DriverDefinition } from '../../drivers/driver.js';
import { checkSetPoint } from '../../drivers/rotator/common.js';
import { watchLines } from '../../drivers/transport/lines.js';
import { BoresightError, messageOf, systemCodeOf } from '../core/errors.js';
import { quote } from '../core/text.js';
import { idSchema, InputError, underKey, validate } from '../core/validate.js';

type Drivers = readonly DriverDefinition[];

export const pluginsShape = {
  plugins: z
    .array(
      z.string().regex(/^(?![a-z]{2,}:).{1,4096}$/i, 'give the path of a file on this machine'),
    )
    .max(32)
    .default([])
    .describe('JavaScript files that add drivers and their emulators'),
};

const kit = { defineDriver, z, watchLines, checkSetPoint, BoresightError };

/** What a plug-in's function is given, so that it need not import Boresight. */
export type PluginKit = typeof kit;

/** What one file adds. The station has no use for the emulators, and leaves their type to the bench. */
export interface LoadedPlugin {
  readonly drivers: Drivers;
  readonly emulators: readonly { readonly driver: string }[];
}

const create = z.custom((value) => typeof value === 'function', 'missing; add it, as a function');
const optionSchema = z.custom(
  (value) => typeof value === 'object' && value !== null && '_zod' in value,
  'give a schema, such as z.number().default(1)',
);
const pluginSchema = z.looseObject({
  drivers: z
    .array(
      z.looseObject({
        name: idSchema,
        summary: z.string(),
        checkedAgainst: z.string(),
        options: z.record(
          z.string().refine((key) => key !== 'driver' && key !== 'port', 'this key is reserved'),
          optionSchema,
        ),
        create,
      }),
      'missing; the file must export a function that returns { drivers, emulators }',
    )
    .min(1),
  emulators: z.array(z.looseObject({ driver: z.string(), create })).optional(),
});

const REMEDIES: Record<string, string> = {
  ERR_REQUIRE_ASYNC_MODULE: 'it awaits as it loads; move that into onConnect',
  ERR_REQUIRE_ESM: 'this version of Node cannot load it; use 20.19, or 22.12 or later',
};

function failure(path: string, error: unknown): BoresightError {
  const stack = error instanceof Error ? (error.stack ?? '') : '';
  const line = /^:(\d+)/.exec(stack.split(path)[1] ?? '')?.[0] ?? '';
  const cause = REMEDIES[systemCodeOf(error) ?? ''] ?? messageOf(error).split('\n')[0];
  const remedy = error instanceof SyntaxError ? '; "node --check FILE" shows the place' : '';
  return new BoresightError('invalid', `${path}${line}: ${cause}${remedy}`);
}

function run(path: string): unknown {
  try {
    // Unlike import(), this does not wait, so that reading a config stays synchronous.
    const exported = createRequire(import.meta.url)(path) as { default?: unknown } | null;
    const main = exported?.default ?? exported;
    const given: unknown =
      typeof main === 'function' ? (main as (k: PluginKit) => unknown)(kit) : main;
    if (given instanceof Promise) {
      given.catch(() => undefined);
      throw new Error('its function must not be async; move the waiting into onConnect');
    }
    if (Array.isArray(given)) return { drivers: given };
    const isDriver = typeof given === 'object' && given !== null && 'create' in given;
    return isDriver ? { drivers: [given] } : { ...exported, ...(given as object) };
  } catch (error) {
    throw failure(path, error);
  }
}

/** A file is run once, so an edit to it takes a restart. */
const loaded = new Map<string, LoadedPlugin>();

function load(path: string): LoadedPlugin {
  const known = loaded.get(path);
  if (known) return known;
  if (!existsSync(path)) {
    throw InputError.at([], `${path} does not exist; give a path from the config's folder`);
  }
  const given = run(path);
  try {
    validate(pluginSchema, given);
  } catch (error) {
    throw new BoresightError('invalid', `${path}: ${messageOf(error)}`);
  }
  const { drivers, emulators = [] } = given as Pick<LoadedPlugin, 'drivers'> &
    Partial<LoadedPlugin>;
  const stray = emulators.find(({ driver }) => !drivers.some(({ name }) => name === driver));
  if (stray) {
    const problem = `it has an emulator for ${quote(stray.driver)}, but no driver of that name`;
    throw InputError.at([], `${path}: ${problem}`);
  }
  loaded.set(path, { drivers, emulators });
  return { drivers, emulators };
}

export function loadPlugins(files: readonly string[], baseDir: string): LoadedPlugin[] {
  return files.map((file, index) =>
    underKey(['plugins', index], () => load(resolve(baseDir, file))),
  );
}

/** `drivers`, and those of the plug-ins. With no plug-in it is the same list. */
export function withPlugins(
  drivers: Drivers,
  files: readonly string[] | undefined,
  baseDir: string,
): Drivers {
  if (!files?.length) return drivers;
  const all = [...drivers];
  for (const [index, plugin] of loadPlugins(files, baseDir).entries()) {
    for (const driver of plugin.drivers.filter((each) => !all.includes(each))) {
      if (all.some(({ name }) => name === driver.name)) {
        const problem = `there is already a driver ${quote(driver.name)}; give this one another name`;
        throw InputError.at(['plugins', index], problem);
      }
      all.push(driver);
    }
  }
  return all;
}
