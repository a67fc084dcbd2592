import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { packagePath } from '../../src/core/package-files.js';
import { client } from '../support/daemon.js';
import {
  boresight,
  MAIN,
  scratchFolder,
  start,
  startBoresight,
  until,
} from '../support/program.js';
import { runStation } from '../support/snmp-peers.js';

const MANUAL = readFileSync(packagePath('docs/plugins.md'), 'utf8');

/** A folder with the files that the manual says to save. */
function savedExample() {
  const folder = scratchFolder();
  onTestFinished(folder.remove);
  for (const [, name, text] of MANUAL.matchAll(/Save this as `(.+?)`:\n\n```\w+\n(.*?)```/gs)) {
    folder.write(name, text);
  }
  return folder;
}

test("the manual's plug-in runs as written, from start to verify", async () => {
  const folder = savedExample();
  chmodSync(
    folder.write('boresight', `#!/bin/sh\nexec "${process.execPath}" "${MAIN}" "$@"\n`),
    0o755,
  );
  const env = { ...process.env, PATH: `${folder.path}${delimiter}${process.env.PATH}` };
  const [simulate, serve, verify] = [...MANUAL.matchAll(/```sh\n(.*?)```/gs)].map(
    ([, text]) => text,
  );
  const shell = (script) => start('sh', ['-ec', script], { cwd: folder.path, env });
  const simulated = await shell(simulate).exited;
  expect(simulated.status, simulated.stderr).toBe(0);
  const plant = shell(`exec ${serve}`);
  onTestFinished(() => plant.stop());
  await until('the plant', () => Object.values(plant.output).join('').includes('To connect'));
  const { status, stdout, stderr } = await shell(verify).exited;
  expect(status, stdout + stderr).toBe(0);
  expect(stdout).toMatch(/passed +goes to a position and comes back/);
  expect(stdout).toMatch(/passed +stops, and drops/);
});

test('every command honours a plug-in, and a running station takes no new one', async () => {
  const folder = savedExample();
  const plant = startBoresight(['hil', join(folder.path, 'trial.yaml'), '--tcp', '--json']);
  onTestFinished(() => plant.stop());
  const { ports } = await until('the plant', () => JSON.parse(plant.output.stdout));
  const keys = {
    plugins: ['./my-acu.mjs'],
    devices: { rotor: { driver: 'my-acu', port: ports.rotor } },
  };
  const succeeds = async (...words) => {
    const { status, stdout, stderr } = await boresight(...words);
    expect(status, stderr).toBe(0);
    return stdout;
  };

  const daemon = await runStation(folder, keys);
  onTestFinished(() => daemon.stop());
  const { config } = daemon;
  const api = client(daemon);
  await until('the rotator', async () => (await api.get('state')).devices.rotor.online);
  expect(await succeeds('ctl', '-c', config, 'status')).toContain('rotor');
  expect(await api.send({ type: 'reload' })).toEqual({ ok: true });
  const original = readFileSync(config, 'utf8');
  const mark = join(folder.path, 'ran');
  folder.write('other.cjs', `require('node:fs').writeFileSync(${JSON.stringify(mark)}, '')`);
  folder.write('station.yaml', original.replace('"./my-acu.mjs"', '$&,"./other.cjs"'));
  expect((await api.send({ type: 'reload' })).error.message).toMatch(/plugins: .*restart/);
  expect(existsSync(mark)).toBe(false);
  await daemon.stop();
  folder.write('station.yaml', original);

  await succeeds('access', 'add-token', 'grafana', '--role', 'viewer', '-c', config);
  expect(await succeeds('schema', '-c', config)).toContain('"my-acu"');
  expect(await succeeds('probe', ports.rotor, '-c', config)).toContain('Driver: my-acu');
  const recording = join(folder.path, 'acu.jsonl');
  const record = [
    'record',
    ports.rotor,
    '-o',
    recording,
    '--duration-s',
    '3',
    '--driver',
    'my-acu',
  ];
  await succeeds('traffic', ...record, '-c', config);
  expect(await succeeds('traffic', 'show', recording, '-c', config)).toContain('azDeg=');
  expect((await boresight('traffic', 'replay', recording)).status).toBe(2);
});

test('a daemon loads the SNMP package and the agent only if its config asks for them', async () => {
  const loadedWith = async (keys) => {
    const folder = savedExample();
    // Node's coverage record lists every file that was run.
    const env = { NODE_V8_COVERAGE: join(folder.path, 'run'), COMMUNITY: 'c' };
    await (await runStation(folder, keys, env)).stop();
    const { stdout } = await start('sh', ['-c', 'cat run/* | grep -o "file://[^\\"]*"'], {
      cwd: folder.path,
    }).exited;
    return ['/node_modules/net-snmp/', '/src/snmp/agent.js', '/hil/'].filter((part) =>
      stdout.includes(part),
    );
  };
  expect(await loadedWith({})).toEqual([]);
  expect(await loadedWith({ plugins: ['./my-acu.mjs'] })).toEqual([]);
  expect(await loadedWith({ snmp: { port: 0, communityEnv: 'COMMUNITY' } })).toHaveLength(2);
});
