import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, test } from 'vitest';
import { signed } from '../platform/ship.js';
import { client } from '../support/daemon.js';
import { lacks } from '../support/peers.js';
import { boresight, freePort, start, until } from '../support/program.js';
import { workspace } from './api-support.js';

test.skipIf(lacks('gpsd'))(
  'the position and the attitude come through a real gpsd',
  async ({ onTestFinished }) => {
    const space = workspace(onTestFinished);
    // Of the attitude sentences that gpsd 3.22 passes on, this is the simplest.
    const attitude = signed('PTNTHTM,123.0,N,2.0,N,-3.0,N,60.0,2454');
    const sensor = createServer((socket) => {
      let count = 0;
      const timer = setInterval(() => {
        const time = new Date().toISOString().slice(11, 22).replaceAll(':', '');
        const fix = signed(`GPGGA,${time},4843.8,N,02115.0,E,1,12,0.7,10.0,M,0.0,M,,`);
        socket.write(count++ % 10 === 0 ? `${fix}\r\n${attitude}\r\n` : `${attitude}\r\n`);
      }, 100);
      socket.on('error', () => {}).on('close', () => clearInterval(timer));
    }).listen(0, '127.0.0.1');
    onTestFinished(() => void sensor.close());
    await once(sensor, 'listening');
    const source = `tcp://127.0.0.1:${sensor.address().port}`;
    const port = await freePort();
    space.keep(start('/usr/sbin/gpsd', ['-N', '-n', '-b', '-S', String(port), source]));
    const station = await space.configure({
      station: { id: 'ship', latitudeDeg: 0, longitudeDeg: 0 },
      mqtt: false,
      devices: { mru: { driver: 'gpsd', port: `tcp://127.0.0.1:${port}` } },
      platform: { position: 'mru', attitude: 'mru' },
    });
    await space.run(station);
    const believed = async () => {
      const { platform } = await client(station).get('state');
      return platform.problem === null && platform;
    };
    expect(await until('the platform', believed, 30_000)).toMatchObject({
      latitudeDeg: expect.closeTo(48.73, 3),
      headingDeg: expect.closeTo(123, 0),
      pitchDeg: expect.closeTo(2, 0),
      rollDeg: expect.closeTo(-3, 0),
    });
    const ctl = (...words) => boresight('ctl', '-c', station.file, ...words);
    expect((await ctl('position-log', '--csv')).stdout).toMatch(/time,until,chain,event,lat/);
    expect((await ctl('set-attitude', '--roll-deg', '1')).stderr).toMatch(/comes from a sensor/);
  },
);
