import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../src/core/package-files.js';
import { tleOf } from '../sky/orbits.js';
import { crashRepeatedly } from '../support/crashes.js';
import { client } from '../support/daemon.js';
import { lacks } from '../support/peers.js';
import { boresight, freePort, start, startBoresight, until } from '../support/program.js';
import { workspace } from './api-support.js';

const TRACK = { type: 'track', antenna: 'dish', target: 'bird', mode: 'program' };

async function onPlant(onTestFinished, more = {}) {
  const space = workspace(onTestFinished);
  const station = await space.configure({ ...(await space.plant()), mqtt: false, ...more });
  return { space, station, api: client(station), dataDir: join(space.folder.path, 'bench') };
}

describe.concurrent('the daemon', () => {
  test('stops the axes on SIGTERM, logs JSON, and has its data to itself', async ({
    onTestFinished,
  }) => {
    const { space, station, api } = await onPlant(onTestFinished);
    const daemon = await space.run(station);
    const second = await boresight('run', '-c', station.file);
    expect([second.status, second.stderr]).toEqual([1, expect.stringMatching(/another daemon/)]);

    const { azDeg } = await api.dish((dish) => dish.azDeg !== null);
    await api.send({ type: 'point', antenna: 'dish', azDeg: 10, elDeg: 30 });
    await api.dish((dish) => dish.azDeg < azDeg - 3);
    const { status, stderr } = await daemon.stop();
    expect(status).toBe(0);
    const log = stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(log.at(-1)).toMatchObject({ level: 'info', type: 'stopping' });

    await pause(2000);
    await space.run(station);
    const rest = await api.dish((dish) => dish.azDeg !== null);
    await pause(1000);
    expect(await api.dish()).toMatchObject({ azDeg: rest.azDeg, phase: 'idle' });
    const { entries } = await api.get('journal?kind=command');
    expect(entries).toMatchObject([{ type: 'point', data: { ok: true } }]);
  });

  test.skipIf(lacks('socat'))(
    'takes up a serial port that comes and goes, and leaks no handle',
    async ({ onTestFinished }) => {
      const space = workspace(onTestFinished);
      const plant = await space.plant();
      const port = join(space.folder.path, 'ttyUSB0');
      const rotor = { ...plant.devices.rotor, port };
      const station = await space.configure({
        ...plant,
        mqtt: false,
        devices: { ...plant.devices, rotor },
      });
      const { child } = await space.run(station);
      const api = client(station);
      expect((await api.alarm('rotor.offline')).message).toMatch(/no such port/);
      await api.dish((dish) => dish.azDeg === null && dish.levelDbm !== null);

      const handles = [];
      for (let round = 0; round < 20; round++) {
        const far = plant.devices.rotor.port.replace('//', '');
        const cable = space.keep(start('socat', [`pty,raw,echo=0,link=${port}`, far]));
        await api.dish((dish) => dish.azDeg !== null);
        await cable.stop();
        await api.dish((dish) => dish.azDeg === null);
        handles.push(readdirSync(`/proc/${child.pid}/fd`).length);
      }
      expect(Math.min(...handles.slice(-5))).toBeLessThanOrEqual(Math.max(...handles.slice(0, 5)));
      expect(await api.alarmIds()).toEqual(['rotor.offline']);
    },
  );

  test('takes on an edited config, and runs on through a bad one', async ({ onTestFinished }) => {
    const { space, station, api } = await onPlant(onTestFinished);
    await space.run(station);
    await api.dish((dish) => dish.azDeg !== null);
    await api.send(TRACK);
    const config = JSON.parse(readFileSync(station.file, 'utf8'));
    const edit = (tower) =>
      writeFileSync(
        station.file,
        JSON.stringify({ ...config, targets: { ...config.targets, tower } }),
      );
    edit({ azDeg: 170, elDegs: 30 });
    expect((await api.alarm('station.config')).message).toMatch(/did you mean "elDeg"/);
    await api.dish((dish) => dish.target === 'bird' && dish.phase === 'tracking');
    edit({ azDeg: 170, elDeg: 30 });
    await until('the new target', async () => (await api.send({ ...TRACK, target: 'tower' })).ok);
    edit({ azDeg: 172, elDeg: 30 });
    await api.dish((dish) => Math.abs(dish.azDeg - 172) < 0.2 && dish.phase === 'tracking');
    expect(await api.alarmIds()).toEqual([]);
  });

  test('refuses an edit that names an object which a large file lacks', async ({
    onTestFinished,
  }) => {
    const { space, station, api } = await onPlant(onTestFinished);
    const sets = Array.from({ length: 400 }, (_, n) => tleOf(n + 1, `SAT ${n + 1}`));
    const elements = space.folder.write('all.tle', sets.join('\n'));
    await space.run(station);
    const config = JSON.parse(readFileSync(station.file, 'utf8'));
    const edit = (sat) => {
      const targets = { ...config.targets, low: { elements, sat } };
      writeFileSync(station.file, JSON.stringify({ ...config, targets }));
      return api.send({ type: 'reload' });
    };
    expect(await edit(401)).toMatchObject({
      error: { message: expect.stringMatching(/:1: targets.low.*401/) },
    });
    expect((await api.get('state')).targets?.low).toBeUndefined();
    expect(await edit(400)).toEqual({ ok: true });
    expect(await api.alarmIds()).not.toContain('station.config');
  });

  test('runs and ends while nobody reads its log', async ({ onTestFinished }) => {
    const { space, station, api } = await onPlant(onTestFinished);
    const { child, exited } = await space.run(station);
    child.stderr.pause();
    // Accepted or not, each is logged whole, and together they overfill the pipe.
    for (let count = 0; count < 200; count++) {
      await api.send({ type: 'acknowledge', alarm: 'x'.repeat(256), id: `${count}`.padEnd(128) });
    }
    child.kill('SIGTERM');
    const ended = () => child.exitCode !== null || child.signalCode !== null;
    await until('the end', ended, 90_000).finally(() => child.stderr.resume());
    const { status, stderr } = await exited;
    expect(status, stderr.slice(-2000)).toBe(0);
  });

  test('waits for a reset with every file damaged, and deletes none', async ({
    onTestFinished,
  }) => {
    const { space, station, api, dataDir } = await onPlant(onTestFinished);
    const first = await space.run(station);
    await api.dish((dish) => dish.azDeg !== null);
    await api.send(TRACK);
    await first.stop();
    const files = () => readdirSync(dataDir, { recursive: true });
    for (const path of files().map((name) => join(dataDir, name))) {
      if (statSync(path).isFile()) writeFileSync(path, 'junk'.repeat(2000));
    }
    await space.run(station);
    await until('both', async () =>
      /antenna.*history/.test((await api.alarm('station.storage-damaged')).message),
    );
    expect(files()).toEqual(
      expect.arrayContaining(['history.db.corrupt-1', 'state/antenna.dish.json.corrupt-1']),
    );
    await api.dish((dish) => dish.azDeg !== null);
    // The antenna's file may have held a stop.
    expect(await api.send(TRACK)).toMatchObject({ ok: false });
    await api.send({ type: 'reset', antenna: 'dish' });
    expect(await api.send(TRACK)).toEqual({ ok: true });
    await api.dish((dish) => dish.phase === 'tracking');
    for (const alarm of await api.alarmIds()) await api.send({ type: 'acknowledge', alarm });
    await until('no alarm', async () => (await api.alarmIds()).length === 0);
  });

  test('tracks on when the disk takes no more', async ({ onTestFinished }) => {
    const { space, station, api } = await onPlant(onTestFinished);
    // A limit on file size fails writes as a full disk does, and needs no privilege.
    const run = [process.execPath, packagePath('dist/src/cli/main.js'), 'run', '-c', station.file];
    space.keep(start('sh', ['-c', 'trap "" XFSZ; ulimit -f 0; exec "$@"', 'sh', ...run]));
    await api.dish((dish) => dish.azDeg !== null);
    expect(await api.send(TRACK)).toMatchObject({ ok: true, stored: false });
    await api.alarm('station.storage');
    await api.dish((dish) => dish.phase === 'tracking');
  });

  test('keeps what it promised through kill -9', async ({ onTestFinished }) => {
    await expect(crashRepeatedly(workspace(onTestFinished), 6)).resolves.toBeDefined();
  });

  test.skipIf(lacks('systemd-notify', 'socat'))(
    "feeds systemd's watchdog",
    async ({ onTestFinished }) => {
      const { space, station } = await onPlant(onTestFinished);
      const socket = join(space.folder.path, 'notify');
      const { output } = space.keep(start('socat', ['-u', `UNIX-RECV:${socket}`, '-']));
      await until('the socket', () => statSync(socket));
      await space.run(station, {
        env: { ...process.env, NOTIFY_SOCKET: socket, WATCHDOG_USEC: '1500000' },
      });
      await until('three feeds', () => /READY=1(.*WATCHDOG=1){3}/s.test(output.stdout));
    },
  );

  test.skipIf(lacks('gpsd'))(
    'moves to the site that a real gpsd reports',
    async ({ onTestFinished }) => {
      const space = workspace(onTestFinished);
      const scenario = { extends: 'drift', station: { devices: { gps: { driver: 'nmea' } } } };
      const file = space.folder.write('gps.yaml', JSON.stringify(scenario));
      const { output } = space.keep(startBoresight(['hil', file, '--tcp', '--json']));
      const { config, ports } = await until('the plant', () => JSON.parse(output.stdout));
      const port = await freePort();
      space.keep(start('/usr/sbin/gpsd', ['-N', '-n', '-b', '-S', String(port), ports.gps]));
      const station = await space.configure({
        ...config,
        mqtt: false,
        station: { ...config.station, latitudeDeg: 48 },
        devices: { ...config.devices, gps: { driver: 'gpsd', port: `tcp://127.0.0.1:${port}` } },
        gnss: { device: 'gps', usePosition: true, maxClockErrorS: 10 },
      });
      await space.run(station);
      const moved = async () => {
        const site = (await client(station).get('state')).station;
        return site.latitudeDeg > 48 && site.clockTrusted && site;
      };
      expect(await until('the new site', moved, 90_000)).toMatchObject({
        latitudeDeg: 48.73,
        altitudeM: 210,
      });
    },
  );
});

test('a config mistake ends run and check with status 2 and no stack trace', async ({
  onTestFinished,
}) => {
  const { folder } = workspace(onTestFinished);
  const file = folder.write(
    's.yaml',
    'station: { id: a, latitudeDeg: 1, longitudeDeg: 2 }\nantenas: {}\n',
  );
  for (const command of ['run', 'check']) {
    const { status, stdout, stderr } = await boresight(command, '-c', file);
    expect({ status, stdout, stderr }).toEqual({
      status: 2,
      stdout: '',
      stderr: `${file}:2: antenas: unknown key; did you mean "antennas"?\n`,
    });
  }
  expect(readdirSync(folder.path)).toEqual(['s.yaml']);
});

test('the JSON Schema describes the config', async () => {
  const schema = JSON.parse((await boresight('schema')).stdout);
  expect(schema).toMatchObject({ required: ['station'], additionalProperties: false });
  expect(JSON.stringify(schema.properties.devices)).toContain('"const":"easycomm2"');
});

test.skipIf(lacks('systemd-analyze'))(
  'systemd accepts the unit, and finds it hardened',
  async () => {
    const unit = packagePath('config/linux/boresight.service');
    const analyse = (...args) => start('systemd-analyze', [...args, unit]).exited;
    const { status, stderr } = await analyse('verify');
    expect([status, stderr.includes('boresight')]).toEqual([0, false]);
    expect((await analyse('security', '--offline=true', '--threshold=30')).status).toBe(0);
  },
);
