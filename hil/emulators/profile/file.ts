import { resolve } from 'node:path';
import { z } from 'zod';
import { packagePath } from '../../../src/core/package-files.js';
import { readYamlFile } from '../../../src/core/yaml-file.js';
import type { EmulatorContext } from '../emulator.js';

/** A profile as plain data. The driver is the one that checks it. */
export function readProfile<Profile>(
  { options, baseDir }: Pick<EmulatorContext, 'options' | 'baseDir'>,
  builtIn?: string,
): Profile {
  const name = typeof options.profile === 'string' ? options.profile : (builtIn ?? '');
  const path = /^[\w-]+$/.test(name)
    ? packagePath('config', 'profiles', `${name}.yaml`)
    : resolve(baseDir, name);
  return readYamlFile(path, z.unknown()).value as Profile;
}
