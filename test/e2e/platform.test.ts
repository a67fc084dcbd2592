import { once } from 'node:events';
import { createServer } from 'node:net';
import mqtt from 'mqtt';
import { expect, test } from 'vitest';
import { signed } from '../platform/ship.js';
import { client } from '../support/daemon.js';
import { lacks } from '../support/peers.js';
import { boresight, freePort, start, until } from '../support/program.js';
import { workspace } from './api-support.js';
import { launchBrowser, openConsole, startDemo } from './console-support.js';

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

test('a parked vehicle is told how it stands by ctl, and MQTT shows it', async ({
  onTestFinished,
}) => {
  const space = workspace(onTestFinished);
  const port = await freePort();
  const station = await space.configure({
    station: { id: 'van', latitudeDeg: 48, longitudeDeg: 21 },
    mqtt: { port },
    platform: { parked: {} },
  });
  await space.run(station);
  await boresight('ctl', '-c', station.file, 'set-attitude', '--heading-deg', '-5');
  const broker = await mqtt.connectAsync(`mqtt://127.0.0.1:${port}`);
  onTestFinished(() => broker.endAsync(true));
  let heard;
  broker.on('message', (_, payload) => (heard = JSON.parse(payload)));
  await broker.subscribeAsync('boresight/van/platform');
  await until('the heading', () => heard?.headingDeg === 355);
  expect(heard).toMatchObject({ latitudeDeg: 48, parked: true, problem: null });
});

test.skipIf(lacks('chromium'))(
  "the console draws a ship's sectors on its deck, and not in its sky",
  async ({ onTestFinished }) => {
    const demo = await startDemo(workspace(onTestFinished).keep, 'ship');
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const { page, panel, button, flaws, errors } = await openConsole(browser, demo);
    await page.goto(`${demo.url}/#/antenna/dish`);
    for (const shape of ['.forbidden', '.mask', '.beam'])
      await panel('Deck').locator(shape).waitFor();
    expect(await panel('Sky').locator('.mask, .forbidden').count()).toBe(0);
    await button('A failed motion sensor').click();
    await panel('Platform')
      .getByText(/^The attitude from mru/)
      .waitFor();
    expect([...(await flaws()), ...errors]).toEqual([]);
  },
);
