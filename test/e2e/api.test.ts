import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { lacks } from '../support/peers.js';
import { boresight, freePort, startBoresight, until } from '../support/program.js';
import { stateOf, workspace } from './api-support.js';

test.concurrent('ctl commands and watches a daemon', async ({ expect, onTestFinished }) => {
  const space = workspace(onTestFinished);
  const station = await space.configure({ ...(await space.plant()), mqtt: false });
  const ctl = (...words) => boresight('ctl', ...words, '--url', station.url);
  expect(await ctl('state')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('is it running?'),
  });
  const daemon = await space.run(station);
  await until('a position', async () => (await stateOf(station)).antennas.dish.azDeg);
  const watch = space.keep(startBoresight(['ctl', '-c', station.file, 'watch']));

  expect(await ctl('point', 'dish', '175,5', '36')).toMatchObject({ status: 0, stdout: 'ok\n' });
  await until('the view', () => /dish +manual +idle +- +175\.[456]/.test(watch.output.stdout));
  const refused = await ctl('point', 'dish', '175', '-5', '--json');
  expect([refused.status, JSON.parse(refused.stdout).error.code]).toEqual([2, 'out-of-range']);
  expect((await ctl('send', 'lock-out', 'antenna=dish', 'reason=007')).status).toBe(0);
  expect(await ctl('stow', 'dish')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('(007)'),
  });
  expect((await ctl('stop')).status).toBe(0);
  await until('the history', async () =>
    /Z,175\.[456]/.test((await ctl('history', 'antennas.dish.azDeg', '--csv')).stdout),
  );

  expect((await daemon.stop()).status).toBe(0);
  await until('the loss to show', () => watch.output.stderr.includes('No connection'));
});

test.concurrent.skipIf(lacks('openssl'))(
  'users and tokens made from the CLI guard a station on TLS',
  async ({ expect, onTestFinished }) => {
    const space = workspace(onTestFinished);
    const tls = space.certificate('DNS:localhost');
    const mqtt = { port: await freePort(), tls };
    const station = await space.configure({
      station: { id: 'a', latitudeDeg: 0, longitudeDeg: 0 },
      http: { tls },
      mqtt,
    });
    const access = (...words) => startBoresight(['access', ...words, '-c', station.file]);
    const addUser = (password) => {
      const { child, exited } = access('add-user', 'anna', '--role', 'operator');
      child.stdin.end(password);
      return exited;
    };
    expect((await addUser('short\n')).status).toBe(2);
    expect((await addUser('correct horse\r\n')).status).toBe(0);
    const daemon = await space.run(station);
    const token = (await access('add-token', 'noc', '--role', 'viewer').exited).stdout.trim();
    const ctl = (...words) => boresight('ctl', '-c', station.file, ...words);

    expect(await ctl('state')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('BORESIGHT_TOKEN'),
    });
    expect(JSON.parse((await ctl('state', '--json', '--token', token)).stdout).station.id).toBe(
      'a',
    );
    expect((await ctl('ack', 'x', '--token', token)).stderr).toContain('needs the operator role');
    expect((await boresight('ctl', 'state', '--url', station.url)).stderr).toContain('--ca');
    const login = [
      '--username',
      'anna',
      '--password-file',
      space.folder.write('password', 'correct horse\n'),
    ];
    const fleet = await boresight(
      'fleet',
      '--url',
      `mqtts://localhost:${mqtt.port}`,
      '--ca',
      tls.cert,
      ...login,
    );
    expect(fleet.stdout).toMatch(/^a +online/m);

    await access('remove', 'noc').exited;
    expect((await ctl('state', '--token', token)).status).toBe(1);
    const file = join(space.folder.path, 'a', 'access.json');
    expect(statSync(file).mode & 0o077).toBe(0);
    expect(JSON.stringify([readFileSync(file, 'utf8'), await daemon.stop()])).not.toMatch(
      /horse|bst_/,
    );
  },
);
