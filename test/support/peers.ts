import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export function findProgram(name) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

/** For `describe.skipIf`. A missing peer skips with a message, except in CI, where it fails. */
export function lacks(...programs) {
  const missing = programs.filter((name) => !findProgram(name));
  return missing.length > 0 && skipWithout(missing.join(', '));
}

export function skipWithout(what) {
  if (process.env.CI) throw new Error(`CI needs ${what}`);
  console.warn(`Skipping tests that need ${what}, which is not installed.`);
  return true;
}
