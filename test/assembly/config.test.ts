import { readdirSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { packagePath } from '../../src/core/package-files.js';
import { checkConfig } from '../../src/daemon/check.js';
import { scratchFolder } from '../support/program.js';

const GOOD = `version: 1
station: { id: kosice, latitudeDeg: 48.73, longitudeDeg: 21.25, altitudeM: 210 }
devices:
  rotor: { driver: easycomm2, port: ./tty0, baud: 9600 }
  beacon: { driver: level-line, port: "tcp://127.0.0.1:4001" }
antennas:
  dish:
    rotator: rotor
    receiver: beacon
    beamwidthDeg: 4
    elevation: { minDeg: 0, maxDeg: 90, speedDegS: 3 }
    stow: { azDeg: 180, elDeg: 90 }
targets:
  astra: { geoLongitudeDeg: 19.2 }
`;

function check(text) {
  const folder = scratchFolder();
  onTestFinished(folder.remove);
  try {
    return checkConfig(folder.write('s.yaml', text));
  } finally {
    expect(readdirSync(folder.path)).toEqual(['s.yaml']);
  }
}

test.each([
  ['easycomm2', 'easycom2', /s\.yaml:4: devices\.rotor\.driver: .*did you mean "easycomm2"/],
  ['baud:', 'baudRate:', /:4: devices\.rotor\.baudRate: unknown key; did you mean "baud"/],
  ['127.0.0.1:4001', '127.0.0.1', /:5: devices\.beacon\.port: .*tcp:\/\/HOST:PORT/],
  ['"tcp://127.0.0.1:4001"', './tty0, baud: 300', /:5: devices\.beacon\.baud: .*shares the port/],
  ['rotator: rotor', 'rotator: roter', /:8: antennas\.dish\.rotator: .*did you mean "rotor"/],
  ['receiver: beacon', 'receiver: rotor', /:9: antennas\.dish\.receiver: .*is no receiver/],
  ['beamwidthDeg: 4', 'diameterM: 1', /:7: antennas\.dish: .*frequencyMHz/],
  ['minDeg: 0', 'minDeg: 95', /:11: antennas\.dish\.elevation/],
  ['elDeg: 90', 'elDeg: 95', /:12: antennas\.dish\.stow/],
  ['geoLongitudeDeg: 19.2', 'elements: none.tle', /:14: targets\.astra.*no such file/],
  ['19.2', '19.2, body: sun', /:14: targets\.astra/],
  ['astra:', 'a/b:', /:14: targets\.a\/b: .*letters/],
  ['48.73', '48,73', /:2: station\.latitudeDeg: use a decimal point/],
  ['version: 1', 'version: "1"', /:1: version: .*remove the quotes/],
  ['version: 1', 'version: 2', /:1: version/],
  ['version: 1', 'http: { host: 0.0.0.0 }', /:1: http\.host/],
  [
    'version: 1',
    'webhooks: [{ urlEnv: NO_SUCH_SECRET }]',
    /:1: webhooks\.0\.urlEnv: .*NO_SUCH_SECRET/,
  ],
])('%s written as %s is placed and explained, and nothing is created', (right, wrong, message) => {
  expect(() => check(GOOD.replace(right, wrong))).toThrow(message);
});

test('the config of those cases is itself valid', () => {
  expect(check(GOOD).file.value.station.id).toBe('kosice');
});

test('the example station is valid', () => {
  expect(checkConfig(packagePath('config/station.yaml')).file.value.antennas).toHaveProperty(
    'dish',
  );
});
