import { connect } from 'node:net';
import { connect as connectMqtt } from 'mqtt';
import { expect, test, vi } from 'vitest';
import { until } from '../../support/program.js';
import { ACCOUNTS, apiRig, mqttClient, POINT, TOKENS } from '../support.js';

const withBroker = (keys) => apiRig({ mqtt: { port: 0 }, ...keys });

test('a subscriber gets the retained state, then changes at a bounded rate, and events', async () => {
  const rig = await withBroker();
  const { on, command } = await mqttClient(rig.api.mqttUrl);
  await until(
    'the state',
    () => on('status').length && on('antenna/dish').length && on('device/rotor').length,
  );
  expect(on('status')).toMatchObject([{ retain: true, body: 'online' }]);
  expect(on('antenna/dish')).toMatchObject([
    { retain: true, body: { phase: 'idle', time: expect.any(String) } },
  ]);

  expect(await command({ ...POINT, id: 1 })).toEqual({ id: 1, ok: true });
  await rig.advance(50);
  rig.station.journal.event('dish', 'aos', 'Risen');
  await until('the event', () => on('event/aos').length);
  expect(on('antenna/dish').at(-1).body.azDeg).toBeCloseTo(170, 0);
  expect(on('antenna/dish').length).toBeLessThanOrEqual(102);

  await rig.api.close();
  await until('the farewell', () => on('status').at(-1).body === 'offline');
});

test('an alarm that has left the list says that it is over', async () => {
  const rig = await withBroker();
  const { on, command } = await mqttClient(rig.api.mqttUrl);
  const alarm = rig.station.alarms.define({ id: 'x.hot', severity: 'major', action: '' });
  alarm.set('hot');
  await rig.eventually('the alarm', () => on('alarm/x.hot').at(-1).body.active);
  alarm.set(null);
  await command({ type: 'acknowledge', alarm: 'x.hot' });
  await rig.eventually('its end', () => on('alarm/x.hot').at(-1).body.active === false);
});

test('a retained command is refused and not kept; a bad one is answered', async () => {
  const rig = await withBroker();
  const { command } = await mqttClient(rig.api.mqttUrl);
  expect(await command({ ...POINT, id: 'r' }, { retain: true })).toMatchObject({
    id: 'r',
    error: { code: 'expired' },
  });
  expect((await command('point')).error.code).toBe('invalid');
  expect((await command('x'.repeat(100_000))).error.code).toBe('too-large');
  const late = await mqttClient(rig.api.mqttUrl);
  await late.command('point');
  expect(late.on('command').filter(({ retain }) => retain)).toEqual([]);
  expect(rig.station.antennas.get('dish').order.kind).toBe('stop');
});

test("clients can forge none of the station's topics, nor command by a last will", async () => {
  const rig = await withBroker();
  const watcher = await mqttClient(rig.api.mqttUrl);
  for (const [name, payload] of [
    ['status', 'offline'],
    ['command', JSON.stringify(POINT)],
  ]) {
    const { client } = await mqttClient(rig.api.mqttUrl, {
      will: { topic: `boresight/bench/${name}`, payload },
    });
    client.publish('boresight/bench/result', '{"ok":true}');
    await until('the drop', () => !client.connected);
  }
  await watcher.command('x');
  expect(watcher.on('status').map(({ body }) => body)).toEqual(['online']);
  expect(watcher.on('result')).toHaveLength(1);
  expect(rig.station.antennas.get('dish').order.kind).toBe('stop');
});

test("a viewer can neither publish elsewhere nor take over an operator's client id", async () => {
  const rig = await withBroker({ accounts: ACCOUNTS });
  const as = (role) =>
    mqttClient(rig.api.mqttUrl, { clientId: 'same', username: role, password: TOKENS[role] }, '#');
  const operator = await as('operator');
  const viewer = await as('viewer');
  operator.client.publish('site/door', 'open');
  await until('the message', () => viewer.on('door').length);
  viewer.client.publish('site/door', 'shut');
  await until('the drop', () => !viewer.client.connected);
  expect(operator.on('door').map(({ body }) => body)).toEqual(['open']);
});

test('a packet that announces a huge size is dropped at once', async () => {
  const rig = await withBroker();
  const socket = connect(new URL(rig.api.mqttUrl).port, '127.0.0.1').on('error', () => undefined);
  socket.write(Buffer.of(0x10, 0xff, 0xff, 0xff, 0x7f));
  await until('the drop', () => socket.destroyed, 5000);
});

test('a refused replacement does not free a retained topic for another', async () => {
  const rig = await withBroker();
  const isKept = async (topic, payload) => {
    const { client } = await mqttClient(rig.api.mqttUrl, {}, 'nothing');
    const dropped = new Promise((resolve) => client.once('close', () => resolve(false)));
    const kept = client.publishAsync(topic, payload, { retain: true, qos: 1 }).then(() => true);
    return Promise.race([dropped, kept.catch(() => false)]);
  };
  const { client } = await mqttClient(rig.api.mqttUrl, {}, 'nothing');
  for (let n = 0; n < 256; n++) await client.publishAsync(`x/${n}`, '1', { retain: true, qos: 1 });
  expect(await isKept('x/0', 'x'.repeat(65 * 1024))).toBe(false);
  expect(await isKept('x/256', '1')).toBe(false);
  expect(await isKept('x/1', '2')).toBe(true);
});

test('a client that asks for MQTT 5 is refused, and the log sends it to Mosquitto', async () => {
  const rig = await withBroker();
  const warn = vi.spyOn(rig.station.log, 'warn');
  const client = connectMqtt(rig.api.mqttUrl, { protocolVersion: 5, reconnectPeriod: 0 });
  client.on('error', () => undefined);
  await until('the advice', () => warn.mock.calls.some(([, words]) => words.includes('Mosquitto')));
  expect(client.connected).toBe(false);
  client.end(true);
  warn.mockRestore();
});
