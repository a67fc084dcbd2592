// Lists every name that users' programs and files may rely on, one a line.
//
//   npm run surface                  rewrites docs/public-surface.txt
//   npm run surface -- --check       fails if that file is out of date
//   npm run surface -- --print DIR   prints the list of the package that is built in DIR
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL, URL } from 'node:url';
import { parseArgs } from 'node:util';
import { cliNames } from './cli.mjs';
import { daemonNames } from './daemon.mjs';
import { exportNames } from './exports.mjs';
import { fileKeyNames } from './keys.mjs';
import { stationNames } from './stations.mjs';

const HERE = fileURLToPath(new URL('../..', import.meta.url));
const LIST = join(HERE, 'docs/public-surface.txt');

const { values } = parseArgs({
  options: { check: { type: 'boolean' }, print: { type: 'string' } },
});
const root = resolve(values.print ?? HERE);
const load = (path) => import(pathToFileURL(join(root, 'dist', path)).href);
const built = {
  root,
  load,
  main: join(root, 'dist/src/cli/main.js'),
  library: await load('src/index.js'),
};

const names = new Set();
for (const list of [exportNames, cliNames, fileKeyNames, stationNames, daemonNames]) {
  for await (const name of list(built)) names.add(name);
}
const text = `${[...names].sort().join('\n')}\n`;

if (values.print !== undefined) process.stdout.write(text);
else if (!values.check) writeFileSync(LIST, text);
else if (readFileSync(LIST, 'utf8') !== text) {
  console.error('docs/public-surface.txt is out of date: run "npm run surface" and commit it.');
  process.exitCode = 1;
}
