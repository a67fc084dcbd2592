import { resolve } from 'node:path';
import { z } from 'zod';
import { MEGABYTE, readTextFile } from './text.js';
import { InputError, underKey } from './validate.js';

type SecretKey<Name extends string> = `${Name}Env` | `${Name}File`;

/** The two config keys that say where a secret is kept. The config never holds it. */
export function secretShape<Name extends string>(
  name: Name,
  what: string,
): Record<SecretKey<Name>, z.ZodOptional<z.ZodString>> {
  const variable = z
    .string()
    .regex(/^[A-Za-z_]\w*$/, `give the name of an environment variable, not ${what}`);
  return {
    [`${name}Env`]: variable.optional().describe(`The environment variable that holds ${what}`),
    [`${name}File`]: z.string().min(1).max(4096).optional().describe(`The file that holds ${what}`),
  } as Record<SecretKey<Name>, z.ZodOptional<z.ZodString>>;
}

/** The secret that the keys of `secretShape` point to, if they do. No error shows it. */
export function readSecret<Name extends string>(
  keys: Partial<Record<SecretKey<NoInfer<Name>>, string | undefined>>,
  name: Name,
  baseDir: string,
): string | undefined {
  const envKey = `${name}Env` as const;
  const fileKey = `${name}File` as const;
  const variable: string | undefined = keys[envKey];
  const file: string | undefined = keys[fileKey];
  const what = name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  if (file !== undefined) {
    if (variable !== undefined) throw InputError.at([fileKey], `give this or ${envKey}, not both`);
    const text = underKey([fileKey], () => readTextFile(resolve(baseDir, file), MEGABYTE));
    const secret = text.replace(/\n+$/, '');
    if (secret === '') throw InputError.at([fileKey], `the file is empty; put the ${what} in it`);
    return secret;
  }
  if (variable === undefined) return undefined;
  if (process.env[variable]) return process.env[variable];
  // What does not look like a variable's name may be the secret itself, typed in its place.
  const shown = /^[A-Z][A-Z\d]*(_[A-Z\d]+)+$/.test(variable) ? variable : 'this variable';
  throw InputError.at([envKey], `${shown} is not set; set it to the ${what}`);
}
