import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { resolveWebhooks, Webhooks } from '../../src/daemon/webhooks.js';
import { until } from '../support/program.js';
import { simRig } from '../support/rig.js';

test('alarms reach a webhook in order, after retries, and its secrets show nowhere', async () => {
  const taken = [];
  let status = 500;
  const server = createServer(async (request, response) => {
    const body = await json(request);
    if (status === 200) taken.push([body.event, body.alarm.id, request.headers.authorization]);
    response.writeHead(status).end();
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  process.env.HOOK_TOKEN = 'hush';
  const url = `http://127.0.0.1:${server.address().port}/hush`;
  const rig = await simRig('drift', { mode: 'manual' });
  const webhooks = new Webhooks(rig.station);
  webhooks.use(resolveWebhooks([{ url, tokenEnv: 'HOOK_TOKEN', minSeverity: 'major' }]));
  onTestFinished(() => {
    webhooks.use([]);
    server.close();
  });
  const advanceUntil = (what, probe) => until(what, () => rig.advance(10).then(probe));

  await rig.command({ type: 'lock-out', antenna: 'dish' });
  const mend = rig.inject({ type: 'cable', device: 'rotor', state: 'cut' });
  await advanceUntil('the failure', () => rig.activeAlarms().includes('station.webhook'));
  mend();
  await rig.advance(5);
  status = 200;
  await advanceUntil('delivery', () => taken.length === 2);
  expect(taken).toEqual([
    ['raised', 'rotor.offline', 'Bearer hush'],
    ['cleared', 'rotor.offline', 'Bearer hush'],
  ]);
  await rig.advance(1);
  expect(rig.activeAlarms()).toEqual(['dish.lock-out']);
  expect(JSON.stringify([rig.journal, rig.station.snapshot()])).not.toContain('hush');
});
