import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { z } from 'zod';
import { BoresightError } from '../../src/core/errors.js';
import { packagePath } from '../../src/core/package-files.js';
import { suggest } from '../../src/core/suggest.js';
import { quote } from '../../src/core/text.js';
import { underKey } from '../../src/core/validate.js';
import { readYamlFile } from '../../src/core/yaml-file.js';

export const profileOption = z
  .string()
  .min(1)
  .max(512)
  .describe('The name of a built-in profile, or the path of a YAML file');

function pathOf(profile: string, baseDir: string): string {
  if (/[./\\]/.test(profile)) return resolve(baseDir, profile);
  const folder = packagePath('config', 'profiles');
  const names = readdirSync(folder).map((file) => file.replace(/\.yaml$/, ''));
  if (names.includes(profile)) return resolve(folder, `${profile}.yaml`);
  throw new BoresightError(
    'not-found',
    `${quote(profile)} is neither a path nor a built-in profile; ${suggest(profile, names)}`,
  );
}

/** Reads a profile and builds from it. An `InputError` from `build` gets the file and line too. */
export function fromProfile<Profile, Built>(
  profile: string,
  baseDir: string,
  schema: z.ZodType<Profile>,
  build: (profile: Profile) => Built,
): Built {
  return underKey(['profile'], () => {
    const file = readYamlFile(pathOf(profile, baseDir), schema);
    return file.located(() => build(file.value));
  });
}
