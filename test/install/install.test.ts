import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/core/package-files.js';
import { workspace } from '../e2e/api-support.js';
import { client } from '../support/daemon.js';
import { freePort, start } from '../support/program.js';

const GIT_URL = `git+${pathToFileURL(packagePath())}`;

const npm = (cwd, ...args) =>
  execFileSync('npm', [...args, '--no-audit', '--no-fund', '--prefer-offline'], {
    cwd,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe'],
  });

const WAYS = {
  'a tarball': (folder) => {
    const tarball = npm(folder, 'pack', GIT_URL).trim().split('\n').at(-1);
    // No install script may be needed, since a Raspberry Pi may have no compiler.
    npm(folder, 'install', '--ignore-scripts', `./${tarball}`);
  },
  'a git URL': (folder) => npm(folder, 'install', GIT_URL),
};

// These take minutes, need the registry, and see only what is committed.
test.skipIf(!process.env.CI).for(Object.keys(WAYS))(
  'installed from %s, it runs the demo, a config and a script',
  async (way, { onTestFinished }) => {
    const space = workspace(onTestFinished);
    const cwd = space.folder.path;
    space.folder.write('package.json', '{ "private": true, "type": "module" }');
    WAYS[way](cwd);
    const installed = (...args) =>
      space.keep(start(join(cwd, 'node_modules/.bin/boresight'), args, { cwd }));

    const url = `http://127.0.0.1:${await freePort()}`;
    const demo = installed('demo', '--http-port', new URL(url).port, '--mqtt-port', '0');
    await client({ url }).dish((dish) => dish.mode === 'step' && dish.phase === 'tracking', 90_000);
    expect(await (await fetch(url)).text()).toMatch(/<script[^>]+src=/);
    expect((await demo.stop()).status).toBe(0);

    const station = await space.configure({ ...(await space.plant()), mqtt: false });
    installed('run', '-c', station.file);
    const api = client(station);
    await api.dish((dish) => dish.azDeg !== null);
    await api.send({ type: 'point', antenna: 'dish', azDeg: 170, elDeg: 30 });
    await api.dish((dish) => dish.azDeg === 170);

    const examples = readFileSync(packagePath('docs/library.md'), 'utf8').matchAll(
      /```js\n(.*?)```/gs,
    );
    for (const [, code] of examples) {
      const script = space.folder.write('example.js', code);
      expect(await start(process.execPath, [script], { cwd }).exited).toMatchObject({
        status: 0,
        stderr: '',
      });
    }
  },
);

test('every run-time package with native code ships a binary for arm64', () => {
  const { packages } = JSON.parse(readFileSync(packagePath('package-lock.json'), 'utf8'));
  const runTime = Object.entries(packages).filter(([path, { dev }]) => path && !dev);
  const forCpu = (cpu) =>
    runTime
      .filter(([, p]) => p.os?.includes('linux') && p.cpu?.includes(cpu))
      .map(([path]) => path);
  expect(forCpu('arm64')).toEqual(forCpu('x64').map((path) => path.replace('x64', 'arm64')));
  const scripted = runTime.filter(([, p]) => p.hasInstallScript).map(([path]) => path);
  expect(scripted.length).toBeGreaterThan(0);
  for (const path of scripted) {
    expect(readdirSync(packagePath(path, 'prebuilds'))).toContain('linux-arm64');
  }
});
