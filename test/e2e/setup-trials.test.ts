import { join } from 'node:path';
import { describe, it } from 'vitest';
import { openEndpoint, PTY } from '../../hil/bench/endpoint.js';
import { validate } from '../../src/core/validate.js';
import { checkConfig } from '../../src/daemon/check.js';
import { choicesSchema } from '../../src/setup/choices.js';
import { checkAxis } from '../../src/setup/trials.js';
import { serveEmulator } from '../drivers/rotator/served.js';
import { boresight, scratchFolder, until } from '../support/program.js';

const FIX = '$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n';

async function rotator(driver, onTestFinished, speedDegS) {
  const unit = await serveEmulator(driver, {}, speedDegS);
  onTestFinished(unit.close);
  const choices = (keys) => validate(choicesSchema, { rotator: driver, port: unit.port, ...keys });
  return { ...unit, choices, fromDeg: unit.mount.az.trueDeg() };
}

describe.concurrent('set-up on equipment', () => {
  it('init finds the rotator, takes the site from GNSS and checks each axis', async ({
    expect,
    onTestFinished,
  }) => {
    const { port, mount, fromDeg } = await rotator('easycomm2', onTestFinished);
    const gnss = await openEndpoint(PTY);
    const talking = setInterval(() => gnss.write(Buffer.from(FIX)), 300);
    const folder = scratchFolder();
    onTestFinished(() => (clearInterval(talking), folder.remove(), gnss.close()));
    const path = join(folder.path, 'station.yaml');
    const flags = ['--port', port, '--gnss', gnss.address, '--check-axes', '--azimuth', '0,400'];
    const { status, stderr } = await boresight('init', 'find', '-c', path, ...flags);
    expect({ status, stderr }).toEqual({
      status: 0,
      stderr: expect.stringMatching(/clockwise[^]*turned up/),
    });
    expect(mount.az.trueDeg() - fromDeg).toBeCloseTo(6, 0);
    expect(checkConfig(path).file.value).toMatchObject({
      station: { latitudeDeg: 48.1173, longitudeDeg: 11.51667, altitudeM: 592 },
      devices: { rotor: { driver: 'easycomm2' }, gps: { driver: 'nmea' } },
      antennas: { main: { azimuth: { maxDeg: 400 } } },
    });
  });

  it('a stop ends the small move', async ({ expect, onTestFinished }) => {
    const { choices, mount, fromDeg } = await rotator('easycomm2', onTestFinished, 0.8);
    const abort = new AbortController();
    const moving = checkAxis(choices(), 'azimuth', abort.signal).catch((error) => error.message);
    await until('motion', () => mount.az.motorRateDegS() > 0);
    abort.abort(new Error('stopped'));
    expect(await moving).toBe('stopped');
    await until('rest', () => mount.az.motorRateDegS() === 0);
    expect(mount.az.trueDeg() - fromDeg).toBeLessThan(4);
  });

  it.for([
    ['easycomm1', {}, 'cannot tell where it is'],
    ['gs232b', { elevation: [60, 90] }, 'outside the travel'],
    ['rc2000', {}, 'your own gearing'],
  ])('%s %j is not moved', async ([driver, keys, cause], { expect, onTestFinished }) => {
    const { choices, mount, fromDeg } = await rotator(driver, onTestFinished);
    const { signal } = new AbortController();
    await expect(checkAxis(choices(keys), 'azimuth', signal)).rejects.toThrow(cause);
    expect(mount.az.trueDeg()).toBe(fromDeg);
  });
});
