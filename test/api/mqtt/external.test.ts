import { once } from 'node:events';
import { createServer } from 'node:net';
import { Aedes } from 'aedes';
import { expect, onTestFinished, test } from 'vitest';
import { freePort, until } from '../../support/program.js';
import { apiRig, mqttClient, POINT } from '../support.js';

/** A broker that speaks only MQTT 3.1.1, and notes all that it is sent. */
async function oldBroker(port) {
  const broker = await Aedes.createBroker();
  const received = [];
  broker.on(
    'publish',
    ({ topic, payload }, client) => client && received.push({ topic, payload: String(payload) }),
  );
  const server = createServer(broker.handle).listen(port, '127.0.0.1');
  await once(server, 'listening');
  const stop = () =>
    Promise.all([
      new Promise((done) => server.close(done)),
      new Promise((done) => broker.close(done)),
    ]);
  onTestFinished(stop);
  return { received, stop };
}

test('falls back to 3.1.1, refuses a waiting retained command, and sweeps old topics', async () => {
  const port = await freePort();
  const url = `mqtt://127.0.0.1:${port}`;
  await oldBroker(port);
  const { client, on, command } = await mqttClient(url);
  const keep = (name, body) =>
    client.publishAsync(`boresight/bench/${name}`, JSON.stringify(body), { retain: true, qos: 1 });
  await keep('command', POINT);
  await keep('alarm/dish.stall', { active: true });

  const rig = await apiRig({ mqtt: { url } });
  await until('the sweep', () => on('alarm/dish.stall').at(-1).body === '');
  expect(on('result')).toMatchObject([{ body: { error: { code: 'expired' } } }]);
  expect(on('antenna/dish').at(-1).body.phase).toBe('idle');
  expect(await command(POINT)).toEqual({ ok: true });
  await rig.api.close();
  await until('the farewell', () => on('status').at(-1).body === 'offline');
});

test('30 minutes without the broker: one alarm, control goes on, and no backlog follows', async () => {
  const port = await freePort();
  const first = await oldBroker(port);
  const rig = await apiRig({ mqtt: { url: `mqtt://station:hunter2@127.0.0.1:${port}` } });
  await until('online', () => first.received.some(({ payload }) => payload === 'online'));
  await first.stop();
  await until('the alarm', () => rig.activeAlarms().includes('station.broker-offline'));

  await rig.command(POINT);
  for (let minute = 0; minute < 30; minute++) {
    rig.station.journal.event('dish', 'aos', 'Risen');
    await rig.advance(60);
    await rig.get('/healthz');
  }
  expect(rig.antenna().azDeg).toBeCloseTo(170, 0);
  expect(rig.journal.filter(({ type }) => type === 'raised')).toHaveLength(1);
  expect(JSON.stringify([rig.journal, rig.station.snapshot(), rig.api.mqttUrl])).not.toContain(
    'hunter2',
  );

  const backMs = rig.clock.utcMs();
  const { received } = await oldBroker(port);
  await rig.eventually('online again', () => received.some(({ payload }) => payload === 'online'));
  await until('the antenna', () => received.some(({ topic }) => topic.endsWith('/antenna/dish')));
  const times = received
    .filter(({ payload }) => payload.startsWith('{'))
    .map(({ payload }) => Date.parse(JSON.parse(payload).time));
  expect(Math.min(...times)).toBeGreaterThanOrEqual(backMs);
  expect(rig.activeAlarms()).toEqual([]);
});
