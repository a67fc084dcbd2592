import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, it } from 'vitest';
import { ROTATOR_MODELS } from '../../drivers/rotator/models.js';
import { checkConfig } from '../../src/daemon/check.js';
import { serveEmulator } from '../drivers/rotator/served.js';
import { boresight, scratchFolder, startBoresight, until } from '../support/program.js';

const folder = scratchFolder();
afterAll(folder.remove);
const pathOf = (name) => join(folder.path, name);

describe('init', () => {
  it('writes a valid config for every rotator that it names', async ({ expect }) => {
    for (const [name, { driver }] of ROTATOR_MODELS) {
      const path = pathOf(`${name}.yaml`);
      await boresight('init', name, '-c', path, '--port', pathOf('port'));
      const { devices, antennas } = checkConfig(path).file.value;
      expect([devices.rotor.driver, antennas.main.rotctld.port]).toEqual([driver, 4533]);
    }
  });

  it('replaces a file only when told to', async ({ expect }) => {
    const path = folder.write('mine.yaml', 'mine');
    const refused = await boresight('init', 'Yaesu G-5500', '-c', path);
    expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining('--force') });
    expect(readFileSync(path, 'utf8')).toBe('mine');
    await boresight('init', 'g5500', '-c', path, '--force', '--id', '007', '--site=-33.9,18.4,20');
    expect(checkConfig(path).file.value.station).toMatchObject({ id: '007', latitudeDeg: -33.9 });
  });

  it.for([
    [['rot2prg'], 'did you mean "rot2prog"'],
    [['g5500', '--port', 'tcp://nowhere'], 'tcp://HOST:PORT'],
    [['g5500', '--id', 'a: b'], 'letters'],
  ])('refuses %j and writes nothing', async ([words, cause], { expect }) => {
    const result = await boresight('init', ...words, '-c', pathOf('none.yaml'));
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
    expect(existsSync(pathOf('none.yaml'))).toBe(false);
  });
});

describe.concurrent('on a port', () => {
  it('probe, init and verify take a new user to a checked rotator', async ({
    expect,
    onTestFinished,
  }) => {
    const { port, mount, close } = await serveEmulator('gs232b');
    onTestFinished(close);
    const { stdout } = await boresight('probe', port);
    const next = /^Next: boresight (.*)$/m.exec(stdout)[1].split(' ');
    await boresight(...next, '-c', pathOf('found.yaml'));
    const report = await boresight('verify', '-c', pathOf('found.yaml'), 'rotor');
    expect(report).toMatchObject({ status: 0, stdout: expect.stringContaining('100.00°, 30.00°') });
    expect(report.stdout).toContain('motion not allowed');
    expect(mount.az.motorStarts() + mount.el.motorStarts()).toBe(0);
  });

  it('verify does not move an antenna that another controller steers', async ({ expect }) => {
    const travel = { minDeg: 0, maxDeg: 90, speedDegS: 1 };
    const config = {
      station: { id: 'site', latitudeDeg: 48, longitudeDeg: 21 },
      devices: { acu: { driver: 'sat-nms-acu', port: pathOf('absent') } },
      antennas: {
        kept: {
          rotator: 'acu',
          steering: 'external',
          beamwidthDeg: 1,
          azimuth: travel,
          elevation: travel,
        },
      },
    };
    const file = folder.write('watched.yaml', JSON.stringify(config));
    const { status, stderr } = await boresight('verify', '-c', file, 'acu', '--allow-motion');
    expect([status, stderr]).toEqual([2, expect.stringContaining('another controller steers acu')]);
  });

  it('Ctrl-C during verify stops the axes', async ({ expect, onTestFinished }) => {
    const { port, mount, close } = await serveEmulator('easycomm2', {}, 0.5);
    onTestFinished(close);
    const verify = startBoresight([
      'verify',
      '--driver',
      'easycomm2',
      '--port',
      port,
      '--allow-motion',
    ]);
    await until('motion', () => mount.az.motorRateDegS() > 0, 60_000);
    expect(await verify.stop('SIGINT')).toMatchObject({ status: 1 });
    await until('rest', () => mount.az.motorRateDegS() === 0);
    expect(mount.az.trueDeg()).toBeLessThan(108);
  });

  it('the built program measures IQ samples in its thread', async ({ expect, onTestFinished }) => {
    const { port, close } = await serveEmulator('rtl-tcp');
    onTestFinished(close);
    const { stdout } = await boresight(
      'verify',
      '--driver',
      'rtl-tcp',
      '--port',
      port,
      '--option',
      'sampleRateHz=256000',
    );
    expect(stdout).toMatch(/passed +comes online/);
  });

  it.for([
    [['probe', 'tcp://nowhere'], 2, 'tcp://HOST:PORT'],
    [['probe', pathOf('absent')], 1, 'no such port'],
    [['verify', '--driver', 'gs232b'], 2, '--port'],
    [['verify', '--driver', 'gs232', '--port', pathOf('absent')], 2, 'did you mean'],
  ])('%j says what is wrong', async ([words, status, cause], { expect }) => {
    expect(await boresight(...words)).toMatchObject({
      status,
      stderr: expect.stringContaining(cause),
    });
  });
});
