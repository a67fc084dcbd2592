import { once } from 'node:events';
import { request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { connectAsync } from 'mqtt';
import { onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { writeAccounts } from '../../src/api/access/accounts.js';
import { digest, hashPassword, newToken } from '../../src/api/access/hashes.js';
import { startApi } from '../../src/api/index.js';
import { scratchFolder, until } from '../support/program.js';
import { simRig } from '../support/rig.js';

export const POINT = { type: 'point', antenna: 'dish', azDeg: 170, elDeg: 30 };
export const STOP = { type: 'stop', antenna: 'dish' };
export const PASSWORD = 'correct horse';
export const TOKENS = { viewer: newToken(), operator: newToken(), engineer: newToken() };
export const bearer = (role) => ({ authorization: `Bearer ${TOKENS[role]}` });

/** A token named after each role, and the operator anna. */
export const ACCOUNTS = [
  { name: 'anna', role: 'operator', kind: 'user', hash: await hashPassword(PASSWORD) },
  ...Object.entries(TOKENS).map(([role, token]) => {
    return { name: role, role, kind: 'token', hash: digest(token) };
  }),
];

/** Unlike `fetch`, this sends any header and any path. */
export async function call(
  url,
  path,
  { body, headers, method = body === undefined ? 'GET' : 'POST' } = {},
) {
  const payload = typeof body === 'object' && !Buffer.isBuffer(body) ? JSON.stringify(body) : body;
  const sending = request(url, { path, method, headers }).end(payload);
  const [[response]] = await Promise.all([once(sending, 'response'), once(sending, 'finish')]);
  const content = await text(response);
  const json = response.headers['content-type']?.includes('json') ? JSON.parse(content) : undefined;
  return { status: response.statusCode, headers: response.headers, text: content, json };
}

export async function mqttClient(url, options = {}, filter = 'boresight/#') {
  const client = await connectAsync(url, { reconnectPeriod: 0, ...options }, false);
  onTestFinished(() => client.endAsync(true));
  const messages = [];
  client.on('error', () => undefined);
  client.on('message', (topic, payload, { retain }) => {
    const body = payload.toString();
    messages.push({
      topic,
      retain,
      body: body.startsWith('{"') && body.endsWith('}') ? JSON.parse(body) : body,
    });
  });
  await client.subscribeAsync(filter);
  const on = (name) => messages.filter(({ topic }) => topic.endsWith(`/${name}`));
  return {
    client,
    messages,
    on,
    async command(command, flags = {}) {
      const before = on('result').length;
      const payload = typeof command === 'string' ? command : JSON.stringify(command);
      await client.publishAsync('boresight/bench/command', payload, flags);
      return (await until('a result', () => on('result')[before])).body;
    },
  };
}

/** The API on real sockets, over a simulated station whose time moves only when it is told to. */
export async function apiRig({ accounts, history, ...keys } = {}) {
  const folder = scratchFolder();
  onTestFinished(folder.remove);
  const accountsFile = join(folder.path, 'access.json');
  if (accounts) writeAccounts(accountsFile, accounts);
  const station = {
    mqtt: false,
    ...keys,
    http: { port: 0, ...keys.http },
    access: { file: accountsFile, ...keys.access },
  };
  const rig = await simRig('drift', { mode: 'manual', station });
  const api = await startApi(rig.station, { history });
  onTestFinished(() => api.close());
  return {
    ...rig,
    api,
    accountsFile,
    get: (path, headers) => call(api.httpUrl, path, { headers }),
    post: (path, body, headers) => call(api.httpUrl, path, { body, headers }),
    send: (body, headers) => call(api.httpUrl, '/api/v1/commands', { body, headers }),
    /** Lets simulated time run until something has come over a real socket. */
    eventually: (what, probe) => until(what, () => rig.advance(0.5).then(probe)),
    async stream(options) {
      const socket = new WebSocket(`${api.httpUrl}/api/v1/stream`, options);
      const messages = [];
      socket.on('message', (bytes) => messages.push(JSON.parse(bytes)));
      await once(socket, 'open');
      onTestFinished(() => socket.terminate());
      const ofType = (type) => messages.filter((message) => message.type === type);
      const command = (body) => {
        const before = ofType('result').length;
        socket.send(typeof body === 'string' ? body : JSON.stringify(body));
        return until('a result', () => ofType('result')[before]);
      };
      return { socket, messages, ofType, command };
    },
  };
}
