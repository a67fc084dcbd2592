import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as pause } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { LINE_LIMITS, startLineServer } from '../../src/api/line-server.js';
import { addressMatcher, listenerSchema } from '../../src/core/listener.js';
import { silentLog } from '../../src/core/log.js';
import { validate } from '../../src/core/validate.js';
import { until } from '../support/program.js';

async function serve(answer = (line, client) => client.send(`<${line}>`), listener = {}) {
  const seen = { lines: [], open: 0 };
  const server = await startLineServer({
    name: 'echo',
    listener: { host: '127.0.0.1', port: 0, ...listener },
    log: silentLog,
    accept(client) {
      seen.open++;
      return {
        onLine: (line) => (seen.lines.push(line), answer(line, client)),
        needsNoEnd: (text) => text === 'p',
        onClose: () => seen.open--,
      };
    },
  });
  onTestFinished(server.close);
  const open = () => connect(server.port, '127.0.0.1').on('error', () => undefined);
  const exchange = (bytes) =>
    new Promise((resolve) => {
      let reply = '';
      const socket = open().on('data', (chunk) => (reply += chunk));
      socket.on('close', () => resolve(reply)).end(bytes);
    });
  return { seen, open, exchange, port: server.port };
}

test('answers in order after a half-close, and never acts on a cut-off line', async () => {
  const { exchange } = await serve(async (line, client) => {
    await pause(line === 'a' ? 30 : 0);
    client.send(`<${line}>`);
  });
  expect(await exchange('a\r\n\nb\rc\nP 180 4')).toBe('<a><b><c>');
});

test('takes a request that needs no line end once, with or without one', async () => {
  const { exchange } = await serve();
  expect([await exchange('p'), await exchange('p\n')]).toEqual(['<p>', '<p>']);
});

test.each([
  ['an HTTP request', 'POST / HTTP/1.1\r\nHost: x\r\n\r\nP 10 10\n'],
  ['an HTTP request with a long path', `POST /${'a'.repeat(2000)} HTTP/1.1\r\n\r\nP 10 10\n`],
  ['a TLS greeting', '\x16\x03\x01\nP 10 10\n'],
])('drops %s before acting on any line', async (_, bytes) => {
  const { exchange, seen } = await serve();
  await exchange(bytes);
  expect(seen.lines).toEqual([]);
});

test('drops a client whose line never ends, and one that never reads', async () => {
  const { open, seen } = await serve((_, client) => client.send('x'.repeat(100_000)));
  const endless = open();
  endless.write('x'.repeat(LINE_LIMITS.lineBytes + 1));
  await once(endless, 'close');
  const deaf = open().pause();
  deaf.write('a\n'.repeat(2000));
  await until('the drop', () => seen.lines.length > 0 && seen.open === 0);
  expect(seen.lines.length).toBeLessThan(2000);
  deaf.destroy();
});

test('refuses clients past the limit, and those not on the allow-list', async () => {
  const full = await serve();
  Array.from({ length: LINE_LIMITS.clients }, full.open);
  await until('them all', () => full.seen.open === LINE_LIMITS.clients);
  expect(await full.exchange('a\n')).toBe('');
  expect(await (await serve(undefined, { allow: ['10.0.0.0/8'] })).exchange('a\n')).toBe('');
  expect(await (await serve(undefined, { allow: ['127.0.0.1'] })).exchange('a\n')).toBe('<a>');
});

test('says when its port is in use', async () => {
  const { port } = await serve();
  await expect(serve(undefined, { port })).rejects.toThrow(`127.0.0.1:${port}: the port is in use`);
});

test('outlives any bytes', async () => {
  const { exchange } = await serve();
  for (const bytes of fc.sample(fc.uint8Array({ maxLength: 3000, size: 'max' }), 50))
    await exchange(bytes);
  expect(await exchange('a\n')).toBe('<a>');
});

test('beyond loopback the config needs an allow-list of real networks', () => {
  const check = (keys) => () => validate(listenerSchema, { port: 4533, ...keys });
  expect(check({ host: '0.0.0.0' })).toThrow(/host: .*allow-list/);
  expect(check({ host: '0.0.0.0', allow: ['10.0.0.0/33'] })).toThrow(/allow.0: give an address/);
  expect(check({ host: '::1' })).not.toThrow();
  const admits = addressMatcher(['192.168.1.0/24', 'fd00::/8']);
  expect(['192.168.1.9', '::ffff:192.168.1.9', 'fd00::1', '192.168.2.9', ''].map(admits)).toEqual([
    true,
    true,
    true,
    false,
    false,
  ]);
});
