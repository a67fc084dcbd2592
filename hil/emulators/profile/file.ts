import { resolve } from 'node:path';
import { z } from 'zod';
import { packagePath } from '../../../src/core/package-files.js';
import { readYamlFile } from '../../../src/core/yaml-file.js';
import type { EmulatorContext } from '../emulator.js';

const builtIns = new Map<string, unknown>();

/** A profile as plain data. The driver is the one that checks it. */
export function readProfile<Profile>(
  { options, baseDir }: Pick<EmulatorContext, 'options' | 'baseDir'>,
  builtIn?: string,
): Profile {
  const name = typeof options.profile === 'string' ? options.profile : (builtIn ?? '');
  const read = (path: string): unknown => readYamlFile(path, z.unknown()).value;
  if (!/^[\w-]+$/.test(name)) return read(resolve(baseDir, name)) as Profile;
  if (!builtIns.has(name))
    builtIns.set(name, read(packagePath('config', 'profiles', `${name}.yaml`)));
  return builtIns.get(name) as Profile;
}
