import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function findRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && dirname(folder) !== folder) {
    folder = dirname(folder);
  }
  return folder;
}

const root = findRoot();

/** The path of a file shipped in the package, whether the code runs from source or from `dist`. */
export function packagePath(...parts: string[]): string {
  return join(root, ...parts);
}
