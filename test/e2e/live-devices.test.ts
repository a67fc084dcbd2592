import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { stringify } from 'yaml';
import { applyMessage } from '../../src/cli/client/mirror.js';
import { client } from '../support/daemon.js';
import { boresight, startBoresight, until } from '../support/program.js';
import { workspace } from './api-support.js';

test('a modem comes and goes in a running daemon, and is set with ctl', async ({
  onTestFinished,
}) => {
  const space = workspace(onTestFinished);
  const devices = { modem: { driver: 'comtech-modem', model: 'cdm-570', timeoutMs: 2000 } };
  const site = { id: 'rack', latitudeDeg: 48, longitudeDeg: 21 };
  const scenario = space.folder.write(
    'plant.yaml',
    stringify({ station: { station: site, devices } }),
  );
  const { output } = space.keep(startBoresight(['hil', scenario, '--tcp', '--json']));
  const plant = (await until('the plant', () => JSON.parse(output.stdout))).config;
  const station = await space.configure({ station: site, mqtt: false });
  await space.run(station);
  const api = client(station);
  const bare = JSON.parse(readFileSync(station.file, 'utf8'));
  const edit = (more) => {
    // Long enough to be parsed on another thread.
    writeFileSync(station.file, '# a comment\n'.repeat(1000) + stringify({ ...bare, ...more }));
    return api.send({ type: 'reload' });
  };
  const metrics = async () => (await fetch(`${station.url}/metrics`)).text();
  let mirror;
  const socket = new WebSocket(`${station.url.replace('http', 'ws')}/api/v1/stream`);
  socket
    .on('error', () => {})
    .on('message', (bytes) => (mirror = applyMessage(mirror, JSON.parse(bytes))));
  await once(socket, 'message');

  const wrong = await edit({ devices: { modem: { ...plant.devices.modem, model: 'cdm-57' } } });
  expect(wrong.error.message).toMatch(/rack.yaml:10\d\d: devices.modem.model: .*"cdm-570"/);
  expect(await edit({ devices: plant.devices })).toMatchObject({ ok: true });
  await until('the modem', () => mirror.devices.modem?.ebN0Db === 9.5);
  for (const setting of [
    ['txLevelDbm', '-31.5'],
    ['carrierOn', 'true'],
  ]) {
    const { status, stderr } = await boresight(
      'ctl',
      '--url',
      station.url,
      'set',
      'modem',
      ...setting,
    );
    expect([status, stderr]).toEqual([0, '']);
  }
  await until(
    'the settings',
    () => mirror.devices.modem.carrierOn && mirror.devices.modem.txLevelDbm === -31.5,
  );
  expect(await metrics()).toContain('boresight_device_carrier_on{station="rack",device="modem"} 1');
  const recorded = async () => (await api.get('history?point=devices.modem.ebN0Db')).samples.length;
  await until('the history', async () => (await recorded()) > 1);

  // Once it is gone, nothing could turn its carrier off.
  expect((await edit({})).error.message).toMatch(/modem/);
  await api.send({ type: 'set', device: 'modem', point: 'carrierOn', value: false });
  await until('no carrier', () => mirror.devices.modem.carrierOn === false);
  expect(await edit({})).toMatchObject({ ok: true });
  await until('its going', () => !('modem' in mirror.devices));
  expect(await metrics()).not.toContain('modem');
  expect(await recorded()).toBeGreaterThan(0);
});
