// Installs and builds whatever is missing or out of date, so that `npm start` and `npm test` work
// on a fresh clone. With --force it always builds.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const STAMP = 'dist/.built';

function run(command, ...args) {
  // Progress goes to standard error, which keeps `--json` and `npm pack` output clean.
  const { status } = spawnSync(command, args, {
    stdio: ['ignore', 2, 2],
    shell: command === 'npm' && process.platform === 'win32',
  });
  if (status !== 0) process.exit(status ?? 1);
}

const changedMs = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);

function sourceChangedMs() {
  const paths = ['src', 'drivers', 'hil'].flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => join(folder, name)),
  );
  return Math.max(...paths.map(changedMs));
}

function build() {
  // Types are checked by `npm run typecheck`; skipping them here spares a Raspberry Pi minutes.
  run(process.execPath, 'node_modules/typescript/bin/tsc', '--noCheck');
  run(process.execPath, 'scripts/defer-imports.mjs');
  if (existsSync('src/console')) {
    run(process.execPath, 'node_modules/vite/bin/vite.js', 'build', 'src/console', '-l', 'warn');
  }
  chmodSync('dist/src/cli/main.js', 0o755);
  writeFileSync(STAMP, '');
}

const installed =
  existsSync('node_modules/typescript') &&
  changedMs('node_modules/.package-lock.json') >= changedMs('package-lock.json');

if (process.argv.includes('--force')) build();
else if (!installed) run('npm', 'ci', '--include=dev', '--no-audit', '--no-fund');
if (sourceChangedMs() > changedMs(STAMP)) build();
