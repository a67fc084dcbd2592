// Services, bookings and the line-up in the browser and in `ctl`, on the built daemon and a plant
// that outlives it.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { lacks } from '../support/peers.js';
import { boresight, until } from '../support/program.js';
import { launchBrowser, openConsole } from './console-support.js';
import { startStation } from './rf-support.js';

const NAME = '<b>News</b> Türk';
const STATION = {
  devices: {
    'hpa-b': null,
    io: null,
    rotor: { driver: 'modbus-servo', baud: 38_400, polarisation: true },
    modem: { driver: 'comtech-modem', model: 'cdm-625' },
  },
  site: null,
  antennas: { dish: { polarisation: { minDeg: -100, maxDeg: 100 } } },
  chains: {
    uplink: { standby: null, switch: null, permit: null, modem: 'modem', polarisation: 'vertical' },
  },
  services: {
    news: {
      name: NAME,
      antenna: 'dish',
      target: 'bird',
      carriers: { uplink: { attenuationDb: 8 } },
    },
  },
};
const inSeconds = (seconds) => new Date(Date.now() + 1000 * seconds).toISOString().slice(0, 19);

describe.skipIf(lacks('chromium'))('services in the console', { timeout: 240_000 }, () => {
  let browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser?.close());

  test('lines up, books, and keeps a booking through a crash', async ({ onTestFinished }) => {
    const station = await startStation(onTestFinished, STATION);
    const { truth, url } = station;
    const ctl = (...words) => boresight('ctl', '--url', url, ...words);
    const ui = await openConsole(browser, station);
    const { page, press, see, panel } = ui;
    const flawless = async () => {
      for (const width of [390, 1920]) {
        await page.setViewportSize({ width, height: 1000 });
        expect(await ui.flaws()).toEqual([]);
      }
    };

    await ui.go('services');
    await press('Line up…', panel(NAME));
    await press('Raise CW…');
    await press('Raise CW');
    await press('+1°');
    await page.getByLabel('Isolation reported').fill('33,5');
    await press('Note');
    await see('now, best');
    await flawless();
    await press('The feed is right');
    await press('+3 dB');
    await see('15.00 dB attenuation');
    await press('Turn modulation on');
    await press('Store and mute');
    await see(/lined up uplink .* 33.5\sdB isolation/);
    await until('no RF', () => !truth.radiating);

    await ui.go('bookings');
    await page.getByLabel('From, UTC').fill('');
    await page.getByLabel('To, UTC').fill(inSeconds(600));
    await press('Book');
    await until('RF', () => truth.radiating);
    await press('Book');
    await see(/Not done: uplink is taken by booking dish-1/);
    const later = await ctl(
      'book',
      'news',
      '--from',
      inSeconds(86_400 * 9),
      '--to',
      inSeconds(86_400 * 9 + 60),
      '--every',
      'day',
      '--count',
      '2',
    );
    expect(later.stdout).toMatch(/dish-3/);

    station.daemon.child.kill('SIGKILL');
    await ui.linkIs('lost');
    await station.launch();
    await ui.linkIs('live');
    const first = page.getByRole('listitem', { name: 'Booking dish-1' });
    await see('Under way', first);
    await press('Extend 5 min', first);
    await see(/1[45]\smin/, first);
    expect([truth.radiating, (await ctl('service')).stdout]).toEqual([
      true,
      expect.stringMatching(/news .* on/),
    ]);
    await flawless();
    await press('Cancel…', first);
    await press('Cancel the booking');
    await until('no RF', () => !truth.radiating);

    await ui.go('passes');
    const beyond = panel('Booked beyond this span');
    await press('Cancel…', beyond.getByRole('listitem', { name: 'Booking dish-3' }));
    await press('Cancel the booking');
    await until('one booking', async () => !/dish-3/.test((await ctl('booking')).stdout));

    await station.command({ type: 'track', antenna: 'dish', target: 'bird' });
    await station.command({ type: 'point', antenna: 'dish', azDeg: 179, elDeg: 34 });
    await station.command({
      type: 'schedule-add',
      antenna: 'dish',
      target: 'bird',
      to: `${inSeconds(900)}Z`,
    });
    await flawless();
    await ui.go('overview');
    await see('Skipped', panel('Next passes'));
    await flawless();
    await press('Pause the schedule of dish');
    await see('Paused', panel('Next passes'));
    await press('Resume the schedule of dish');
    await see(/^Now$/, panel('Next passes'));

    await ui.go('services');
    await page.getByLabel('Name', { exact: true }).fill('Приём');
    await press('Save');
    await press('Start…', panel('Приём'));
    await press('Start');
    await see('Receiving', panel('Приём'));
    await flawless();
    expect(ui.errors.filter((error) => !/WebSocket|ERR_CONNECTION/.test(error))).toEqual([]);
  });
});
