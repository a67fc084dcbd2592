import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { writeAccounts } from '../../../src/api/access/accounts.js';
import { LIMITS } from '../../../src/api/limits.js';
import { until } from '../../support/program.js';
import { ACCOUNTS, apiRig, bearer, mqttClient, PASSWORD, STOP, TOKENS } from '../support.js';

const guarded = (keys) => apiRig({ accounts: ACCOUNTS, ...keys });
const logIn = (rig, password = PASSWORD) => rig.post('/api/v1/login', { name: 'anna', password });
const cookieOf = ({ headers }) => ({ cookie: headers['set-cookie'][0].split(';')[0] });

test('without credentials, only the health check and the console answer', async () => {
  const rig = await guarded({ mqtt: { port: 0 } });
  for (const path of [
    '/api/v1/state',
    '/metrics',
    '/api/v1/journal',
    '/api/v1/openapi.json',
    '/%61pi/v1/state',
  ]) {
    expect((await rig.get(path)).status, path).toBe(401);
  }
  expect((await rig.send(STOP)).status).toBe(401);
  expect((await rig.send(STOP, { authorization: `Bearer ${ACCOUNTS[3].hash}` })).status).toBe(401);
  await expect(rig.stream()).rejects.toThrow('401');
  await expect(mqttClient(rig.api.mqttUrl)).rejects.toThrow('Not authorized');
  await expect(
    mqttClient(rig.api.mqttUrl, { username: 'anna', password: 'wrong' }),
  ).rejects.toThrow('Not authorized');
  expect((await rig.get('/healthz')).status).toBe(200);
  expect((await rig.get('/')).status).toBe(200);
  expect((await rig.get('/api/v1/session')).json).toEqual({ user: null, via: null });
});

test.each([
  ['viewer', ['forbidden', 'forbidden']],
  ['operator', [undefined, 'forbidden']],
  ['engineer', [undefined, undefined]],
])('a %s meets the same rules on every channel', async (role, codes) => {
  const rig = await guarded({ mqtt: { port: 0 } });
  const channels = [
    async (command) => (await rig.send(command, bearer(role))).json,
    (await rig.stream({ headers: bearer(role) })).command,
    (await mqttClient(rig.api.mqttUrl, { username: 'any', password: TOKENS[role] })).command,
  ];
  for (const send of channels) {
    const results = [
      await send(STOP),
      await send({ type: 'lock-out', antenna: 'dish', on: false }),
    ];
    expect(results.map(({ error }) => error?.code)).toEqual(codes);
  }
});

test('anonymous viewers may watch, if the config says so, and no more', async () => {
  const rig = await guarded({ access: { anonymous: 'viewer' } });
  expect((await rig.get('/metrics')).status).toBe(200);
  expect((await rig.send(STOP)).status).toBe(401);
  expect((await (await rig.stream()).command(STOP)).error.code).toBe('forbidden');
});

test('a session lasts until logout or a long rest', async () => {
  const rig = await guarded({ access: { sessionHours: 0.1 } });
  const login = await logIn(rig);
  expect(login.json).toEqual({ user: { name: 'anna', role: 'operator' }, via: 'session' });
  expect(login.headers['set-cookie'][0]).toContain('HttpOnly; SameSite=Strict');
  const { socket } = await rig.stream({ headers: cookieOf(login) });
  const closed = once(socket, 'close');
  await rig.post('/api/v1/logout', '', cookieOf(login));
  await rig.advance(1);
  expect((await closed)[0]).toBe(1008);
  expect((await rig.send(STOP, cookieOf(login))).status).toBe(401);

  const cookie = cookieOf(await logIn(rig));
  for (const [restS, status] of [
    [300, 200],
    [300, 200],
    [400, 401],
  ]) {
    await rig.advance(restS);
    expect((await rig.get('/api/v1/state', cookie)).status).toBe(status);
  }
});

test('neither guessing nor a heap of connections keeps a session from stopping', async () => {
  const rig = await guarded();
  const cookie = cookieOf(await logIn(rig));
  const guesses = await Promise.all(Array.from({ length: 12 }, (_, n) => logIn(rig, `guess ${n}`)));
  expect(guesses.filter(({ status }) => status === 401)).toHaveLength(LIMITS.failedLoginsAMinute);
  expect((await logIn(rig)).status).toBe(429);

  const idle = [];
  while (idle.length < LIMITS.connections + 20) {
    idle.push(connect(new URL(rig.api.httpUrl).port, '127.0.0.1').on('error', () => undefined));
    await once(idle.at(-1), 'connect');
  }
  await until('the oldest to go', () => idle[0].destroyed);
  expect((await rig.send(STOP, cookie)).status).toBe(200);
  expect((await rig.send(STOP, bearer('operator'))).status).toBe(200);

  await rig.advance(61);
  expect((await logIn(rig)).status).toBe(200);
  expect(JSON.stringify(rig.journal)).not.toMatch(/guess|horse|bst_/);
});

test('accounts take effect, and end, without a restart', async () => {
  const rig = await apiRig({ mqtt: { port: 0 } });
  expect((await rig.get('/api/v1/session')).json).toEqual({
    user: { name: 'local', role: 'engineer' },
    via: 'open',
  });
  const early = await mqttClient(rig.api.mqttUrl);
  writeAccounts(rig.accountsFile, ACCOUNTS);
  expect((await rig.send(STOP)).status).toBe(401);
  const basic = { authorization: `Basic ${btoa(`anna:${PASSWORD}`)}` };
  expect((await rig.send(STOP, basic)).status).toBe(200);
  const anna = await mqttClient(rig.api.mqttUrl, { username: 'anna', password: PASSWORD });

  writeAccounts(rig.accountsFile, ACCOUNTS.slice(1));
  expect((await rig.send(STOP, basic)).status).toBe(401);
  await rig.eventually(
    'both to be dropped',
    () => !early.client.connected && !anna.client.connected,
  );
});

test('a damaged or lost accounts file never opens the station', async () => {
  const rig = await guarded();
  writeFileSync(rig.accountsFile, '{"version": 1, "acc');
  expect((await rig.send(STOP)).status).toBe(401);
  expect((await rig.send(STOP, bearer('operator'))).status).toBe(200);
  expect(rig.activeAlarms()).toContain('station.access-file');
  rmSync(rig.accountsFile);
  expect((await rig.send(STOP)).status).toBe(401);
});

test('the first stored format still lets its users in', async () => {
  const file = fileURLToPath(new URL('../../fixtures/access/version-1.json', import.meta.url));
  const rig = await apiRig({ access: { file } });
  expect((await logIn(rig)).json.user.role).toBe('operator');
  expect(
    (await rig.get('/api/v1/session', { authorization: 'Bearer sample' })).json.user.name,
  ).toBe('grafana');
});

test('a log-out that never arrived ends the session at the next request of any kind', async () => {
  const rig = await guarded();
  const session = cookieOf(await logIn(rig));
  const marked = { cookie: `${session.cookie}; boresight-bench.logged-out=1` };
  expect((await rig.get('/api/v1/state', session)).status).toBe(200);
  expect((await rig.send(STOP, marked)).status).toBe(401);
  expect((await rig.get('/api/v1/state', session)).status).toBe(401);
  expect(rig.journal.filter(({ type }) => type === 'logout')).toMatchObject([
    { message: 'anna logged out' },
  ]);

  const again = await rig.post('/api/v1/login', { name: 'anna', password: PASSWORD }, marked);
  expect(again.json.user.name).toBe('anna');
  expect(again.headers['set-cookie'][1]).toMatch(/^boresight-bench.logged-out=;.*Max-Age=0/);
});
