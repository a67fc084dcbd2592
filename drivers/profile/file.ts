import { existsSync, readdirSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { z } from 'zod';
import { BoresightError } from '../../src/core/errors.js';
import { packagePath } from '../../src/core/package-files.js';
import { suggest } from '../../src/core/suggest.js';
import { quote } from '../../src/core/text.js';
import { underKey } from '../../src/core/validate.js';
import { readYamlFile, type YamlFile } from '../../src/core/yaml-file.js';

export const profileOption = z
  .string()
  .min(1)
  .max(512)
  .describe('The name of a built-in profile, or the path of a YAML file');

/** A built-in profile never changes, and many devices may share one. */
const builtIn = new WeakMap<z.ZodType, Map<string, YamlFile<unknown>>>();

function builtInPath(profile: string): string {
  const folder = packagePath('config', 'profiles');
  const names = readdirSync(folder).map((file) => file.replace(/\.yaml$/, ''));
  if (names.includes(profile)) return resolve(folder, `${profile}.yaml`);
  throw new BoresightError(
    'not-found',
    `${quote(profile)} is neither a path nor a built-in profile; ${suggest(profile, names)}`,
  );
}

function read<Profile>(
  profile: string,
  baseDir: string,
  schema: z.ZodType<Profile>,
): YamlFile<Profile> {
  if (sep === '/' && profile.includes('\\') && !existsSync(resolve(baseDir, profile))) {
    throw new BoresightError('invalid', `${quote(profile)}: no such file; write / between folders`);
  }
  if (/[./\\]/.test(profile)) return readYamlFile(resolve(baseDir, profile), schema);
  const files = builtIn.get(schema) ?? new Map<string, YamlFile<unknown>>();
  const file = files.get(profile) ?? readYamlFile(builtInPath(profile), schema);
  builtIn.set(schema, files.set(profile, file));
  return file as YamlFile<Profile>;
}

/** Reads a profile and builds from it. An `InputError` from `build` gets the file and line too. */
export function fromProfile<Profile, Built>(
  profile: string,
  baseDir: string,
  schema: z.ZodType<Profile>,
  build: (profile: Profile) => Built,
): Built {
  return underKey(['profile'], () => {
    const file = read(profile, baseDir, schema);
    return file.located(() => build(file.value));
  });
}
