// What the built daemon loads, as V8's coverage report lists it.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { workspace } from '../e2e/api-support.js';

const axis = (maxDeg) => ({ minDeg: 0, maxDeg, speedDegS: 1 });
const PLAIN = {
  station: { id: 'plain', latitudeDeg: 48, longitudeDeg: 21 },
  mqtt: { port: 0 },
  devices: {
    rotor: { driver: 'easycomm2', port: './no-rotor' },
    beacon: { driver: 'level-line', port: './no-beacon' },
    hpa: { driver: 'comtech', port: './no-hpa' },
    ups: { driver: 'modbus', profile: 'example-ups', port: './no-ups' },
  },
  antennas: {
    dish: {
      rotator: 'rotor',
      receiver: 'beacon',
      beamwidthDeg: 1,
      lockThresholdDbm: -95,
      azimuth: axis(360),
      elevation: axis(90),
    },
  },
  chains: { uplink: { antenna: 'dish', amplifier: 'hpa' } },
};

const OPTIONAL = {
  snmp: /^(drivers|src)\/snmp\/|net-snmp/,
  roles: /^drivers\/profile\/roles\//,
  modems: /^drivers\/modem\//,
  redundancy: /^src\/rf\/(redundancy\/(group|slot|changeover-machine)|receive\/lnb-\w+)\.js/,
  controllers: /^drivers\/acu\//,
  otherDrivers: /^drivers\/rotator\/(gs232|spid)\/|fft\.js/,
  // A chain's time on the air is always recorded, since a report may be asked for later.
  operations: /^src\/operations\/(?!recording\/(air|causes|rain|topics))[^/]+\//,
};
/** Every station knows every key and command, to refuse a misspelt one by name. */
const NAMES_ONLY =
  /^src\/.*\/(config|commands|queries)\.js$|^src\/operations\/.*index\.js$|login-keys/;

async function loadedBy(config, onTestFinished) {
  const space = workspace(onTestFinished);
  const station = await space.configure(config);
  const reports = join(space.folder.path, 'coverage');
  const env = { ...process.env, NODE_V8_COVERAGE: reports };
  const daemon = await space.run(station, { env });
  expect((await daemon.stop()).status).toBe(0);
  const files = readdirSync(reports)
    .flatMap((name) => JSON.parse(readFileSync(join(reports, name), 'utf8')).result)
    .map(({ url }) => url.replace(/^.*\/dist\/(?=src\/|drivers\/)/, ''))
    .filter((file) => !NAMES_ONLY.test(file));
  return (part) => files.filter((file) => OPTIONAL[part].test(file));
}

test('a plain station loads none of what it does not use', async ({ onTestFinished }) => {
  const loaded = await loadedBy(PLAIN, onTestFinished);
  expect(Object.keys(OPTIONAL).flatMap(loaded)).toEqual([]);
});

test('what a station names is loaded, and runs', async ({ onTestFinished }) => {
  const devices = {
    ...PLAIN.devices,
    hpa: { driver: 'modbus', profile: 'example-amplifier', port: './no-hpa' },
    modem: { driver: 'comtech-modem', model: 'cdm-625', port: './no-modem' },
  };
  const loaded = await loadedBy({ ...PLAIN, devices }, onTestFinished);
  expect(loaded('roles')).toContain('drivers/profile/roles/amplifier.js');
  expect(loaded('roles')).not.toContain('drivers/profile/roles/rotator.js');
  expect(loaded('modems')).toContain('drivers/modem/comtech/driver.js');
});
