import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { writeAccounts } from '../../src/api/access/accounts.js';
import { checkApi } from '../../src/api/check.js';
import { loadConfig } from '../../src/assembly/config/load.js';
import { scratchFolder } from '../support/program.js';
import { ACCOUNTS } from './support.js';

function check(lines, prepare = () => undefined) {
  const folder = scratchFolder();
  onTestFinished(folder.remove);
  prepare(folder);
  const file = loadConfig(
    folder.write('s.yaml', `station: { id: a, latitudeDeg: 0, longitudeDeg: 0 }\n${lines}`),
  );
  return file.located(() => checkApi(file.value, folder.path, folder.path));
}

test.each([
  ['http: { host: 0.0.0.0 }', 'http.host: listening beyond loopback needs credentials'],
  ['mqtt: { host: "::" }', 'mqtt.host: listening beyond loopback needs credentials'],
  ['http: { tls: { cert: a.pem, key: b.pem } }', /s.yaml:2: http.tls.cert: .*a.pem: no such file/],
  ['http: { tls: { cert: s.yaml, key: s.yaml } }', 'http.tls.cert: this is not a PEM file'],
  ['mqtt: { port: 8080 }', 'mqtt.port: http has port 8080 too'],
  [
    'mqtt: { url: "mqtt://b", username: u, passwordEnv: NO_SUCH_VARIABLE }',
    'mqtt.passwordEnv: NO_SUCH_VARIABLE is not set',
  ],
  [
    'mqtt: { url: "mqtt://b", username: u, passwordFile: p }',
    /s.yaml:2: mqtt.passwordFile: .*no such file/,
  ],
  [
    'mqtt: { url: "mqtt://b", username: u, password: p }',
    'mqtt.password: unknown key; did you mean "passwordEnv"',
  ],
  ['mqtt: { url: "mqtt://b", tls: {} }', 'mqtt.url: tls is given'],
  ['mqtt: { url: "b:1883" }', 'mqtt.url: give one such as'],
  ['mqtt: { uri: "mqtt://b" }', 'mqtt.uri: unknown key; did you mean "url"'],
  ['mqtt: { url: "mqtt://b", port: 1884 }', 'mqtt.port: this is for the embedded broker'],
  ['mqtt: { username: u }', 'mqtt.username: this is for an external broker'],
  ['mqtt: { port: 99999 }', 'mqtt.port: must be at most 65535'],
])('refuses %s', (lines, message) => {
  expect(() => check(lines)).toThrow(
    typeof message === 'string' ? `s.yaml:2: ${message}` : message,
  );
});

test('allows the network once there are credentials, and warns of plain text', () => {
  const withAccounts = ({ path }) => writeAccounts(join(path, 'access.json'), ACCOUNTS);
  expect(check('http: { host: 0.0.0.0 }', withAccounts)).toEqual([
    expect.stringContaining('no tls'),
  ]);
  expect(check('mqtt: false')).toEqual([]);
});

test('a damaged accounts file and a password in a URL are warnings that show no secret', () => {
  const warnings = check('mqtt: { url: "mqtt://u:hunter2@b" }', (folder) =>
    folder.write('access.json', '{'),
  );
  expect(warnings).toEqual([
    expect.stringContaining('holds a password'),
    expect.stringContaining('cannot be read'),
  ]);
  expect(warnings.join()).not.toContain('hunter2');
});
