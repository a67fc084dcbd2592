// A step of the build. `import * as name from './file.js'; // deferred` becomes a stand-in that loads
// the file when one of its exports is first used, so that a station loads only what it uses. That is
// JavaScript's `import defer`, which Node does not have yet. Without this step the import is a plain one.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';

const DEFERRED = /^import \* as (\w+) from ('\.[^']+'); \/\/ deferred\r?$/gm;
const HELPER = join('dist', 'src', 'core', 'deferred.js');

for (const name of readdirSync('dist', { recursive: true })) {
  if (!name.endsWith('.js')) continue;
  const path = join('dist', name);
  const text = readFileSync(path, 'utf8');
  const changed = text.replace(DEFERRED, 'const $1 = deferred(import.meta.url, $2);');
  if (changed === text) continue;
  const helper = relative(dirname(path), HELPER).replaceAll(sep, '/');
  writeFileSync(path, `${changed}import { deferred } from './${helper}';\n`);
}
