import { existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { silentLog } from '../../src/core/log.js';
import { validate } from '../../src/core/validate.js';
import { choicesSchema } from '../../src/setup/choices.js';
import { draftConfig } from '../../src/setup/config-text.js';
import { listPorts, refuseRadioPort } from '../../src/setup/ports.js';
import { startSetup } from '../../src/setup/server.js';
import { freePort, scratchFolder } from '../support/program.js';

function folder() {
  const made = scratchFolder();
  onTestFinished(made.remove);
  return made;
}

test('ports are listed once, by their lasting names, and that of a radio is never opened', () => {
  const dev = folder();
  const byId = join(dev.path, 'serial', 'by-id');
  mkdirSync(byId, { recursive: true });
  for (const name of ['ttyUSB0', 'ttyUSB1', 'ttyACM0', 'tty1']) dev.write(name, '');
  symlinkSync('../../ttyUSB0', join(byId, 'usb-FTDI_A1'));
  symlinkSync('../../ttyUSB1', join(byId, 'usb-Silicon_Labs_IC-9700_13001'));
  expect(
    listPorts(dev.path).map(({ path, isRadio }) => [path.slice(dev.path.length), isRadio]),
  ).toEqual([
    ['/ttyACM0', false],
    ['/serial/by-id/usb-FTDI_A1', false],
    ['/serial/by-id/usb-Silicon_Labs_IC-9700_13001', true],
  ]);
  expect(() => refuseRadioPort(join(dev.path, 'ttyUSB1'), dev.path)).toThrow('looks like a radio');
  expect(() => refuseRadioPort(join(dev.path, 'ttyUSB0'), dev.path)).not.toThrow();
});

test('what is typed stays a value in the config', () => {
  const port = '/tmp/a: {b} #c "d';
  const choices = { rotator: 'g5500', port, id: 'true', site: 'JN58td', elevation: [10, 80] };
  const { config } = draftConfig(validate(choicesSchema, choices));
  expect(config.devices.rotor.port).toBe(port);
  expect(config.station).toMatchObject({ id: 'true', longitudeDeg: 11.625 });
  expect(config.antennas.main.stow).toMatchObject({ elDeg: 10 });
  expect(() => validate(choicesSchema, { port: 'a\nhooks: {}' })).toThrow('on one line');
  expect(() => draftConfig(validate(choicesSchema, { ...choices, feeds: ['amatuer'] }))).toThrow(
    'did you mean "amateur"',
  );
});

test('its server refuses other sites and bad choices, and writes over no file', async () => {
  const home = folder();
  const path = join(home.path, 'station.yaml');
  const setup = await startSetup(path, { httpPort: 0 }, silentLog);
  onTestFinished(setup.close);
  const good = {
    rotator: 'g5500',
    port: join(home.path, 'port'),
    site: 'JN58',
    rotctldPort: await freePort(),
  };
  const save = (keys, headers = {}) =>
    new Promise((resolve) => {
      request(`${setup.url}/api/v1/setup/save`, { method: 'POST', headers }, (response) =>
        response.on('data', (body) => resolve(JSON.parse(body).error?.message)),
      ).end(JSON.stringify({ ...good, ...keys }));
    });
  expect(setup.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  expect(await save({}, { origin: 'http://other.example' })).toContain('may not call');
  expect(await save({}, { host: 'other.example' })).toContain('is not known');
  expect(await save({}, { 'x-forwarded-for': '192.0.2.1' })).toContain('this machine only');
  expect(await save({ site: '91,0' })).toContain('latitude must be');
  expect(await save({ site: '48,73 21,25' })).toContain('with decimal points');
  expect(await save({ site: undefined })).toContain('site');
  expect(await save({ hooks: {} })).toContain('unknown key');
  expect(await save({ azimuth: [90, 0] })).toContain('azimuth');
  expect(await save({ rotctldPort: Number(new URL(setup.url).port) })).toContain('in use');
  expect(existsSync(path)).toBe(false);
  home.write('station.yaml', 'mine');
  expect(await save({})).toContain('exists already');
  expect(readFileSync(path, 'utf8')).toBe('mine');
});
