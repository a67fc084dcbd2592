// The log, the hand-over and the reports, and the console's smaller conveniences.
import { readFileSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { startApi } from '../../src/api/index.js';
import { merged, MINIMAL, withChain } from '../rf/uplink.js';
import { client } from '../support/daemon.js';
import { lacks } from '../support/peers.js';
import { boresight, until } from '../support/program.js';
import { recordedRig } from '../support/recorded-rig.js';
import { launchBrowser, openConsole } from './console-support.js';
import { startStation } from './rf-support.js';

const HOSTILE = '<img src=x onerror=alert(1)> =1+1 Türksat';
const SERVED = { http: { port: 0 }, mqtt: false };

describe.skipIf(lacks('chromium'))("the console's records", { timeout: 300_000 }, () => {
  let browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser?.close());

  async function open(where, options) {
    const ui = await openConsole(browser, where, options);
    onTestFinished(async ({ task }) => {
      if (task.result.state === 'fail')
        console.error(await ui.page.innerText('body').catch(String));
      await ui.page.context().close();
    });
    return ui;
  }

  /** A station in simulated time, which stands still unless it is advanced. */
  async function simulated(scenario, options) {
    const station = await recordedRig(scenario, { station: SERVED, ...options });
    const api = await startApi(station.rig.station, { history: station.history() });
    onTestFinished(() => api.close().then(() => station.close()));
    const keepGoing = () => {
      let running = true;
      const time = (async () => {
        while (running) await Promise.all([station.advance(0.1), pause(50)]);
      })();
      onTestFinished(() => ((running = false), time));
    };
    return { ...station, url: api.httpUrl, keepGoing };
  }

  async function expectSound(ui) {
    for (const width of [390, 1920]) {
      await ui.page.setViewportSize({ width, height: 1080 });
      expect(await ui.flaws()).toEqual([]);
    }
  }

  test('keep notes, comments and outages through a kill -9, on a plant that goes on', async () => {
    const station = await startStation(
      onTestFinished,
      merged(MINIMAL, withChain({ powerControl: { clearSkyAttenuationDb: 10 } })),
    );
    const { command, bench } = station;
    await command({ type: 'point', antenna: 'dish', azDeg: 180, elDeg: 34 });
    await client(station).dish((dish) => dish.state === 'manual.idle');
    await station.transmit();
    await until('time up', async () => (await client(station).get('availability')).upS > 0);
    bench.inject({ type: 'signal', device: 'hpa-a', name: 'fault', value: 'power supply' });
    await client(station).alarm('hpa-a.fault');
    const ui = await open(station);
    const { page, press, see, panel } = ui;

    await ui.go('hand-over');
    await page.getByLabel('New note').fill(HOSTILE);
    await page.getByLabel('Pin it').check();
    await press('Add');
    await see(HOSTILE, panel('Notes'));
    await ui.go('alarms');
    await press('Comment…', page.getByRole('listitem').filter({ hasText: 'hpa-a.fault' }));
    await page.getByLabel('Comment, for').fill('Supply ordered');
    await expectSound(ui);
    await press('Acknowledge with it');
    await see(/Active, acknowledged/);
    // A query has what is held in memory written first.
    await client(station).get('journal');

    await station.daemon.stop('SIGKILL');
    await ui.linkIs('lost');
    await station.launch();
    await ui.linkIs('live');
    await command({ type: 'shelve', alarm: 'rotor.offline' });
    await command({ type: 'take-control', antenna: 'dish' });
    await ui.go('hand-over');
    await see(HOSTILE, panel('Notes'));
    await see('Supply ordered', panel('Notes'));
    await see('rotor.offline', panel('Shelved'));
    await see('In control: local', panel('Held'));
    await expectSound(ui);

    await ui.go('reports');
    await see(/^unknown: the daemon was not running/, panel('Chain uplink'));
    await see(/amplifier/, panel('Chain uplink'));
    await expectSound(ui);
    const [printed] = await Promise.all([
      page.context().waitForEvent('page'),
      page.getByText('Page to print').click(),
    ]);
    await printed.getByRole('heading', { name: 'Chain uplink' }).waitFor();
    await printed.close();
    await press('Alarms');
    await see('hpa-a.fault', panel('Most frequent alarms'));
    await expectSound(ui);

    await ui.go('log');
    await expectSound(ui);
    await page.getByLabel('Words').fill('turksat');
    await press('Search');
    await until(
      'one entry',
      async () => (await panel('Entries').getByRole('listitem').count()) === 1,
    );
    await see(`noted: ${HOSTILE}`);
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByText('CSV').click(),
    ]);
    expect(
      readFileSync(await download.path(), 'utf8')
        .trim()
        .split('\n'),
    ).toHaveLength(2);
    await page.getByLabel('To, UTC').fill('2020-01-01');
    await press('Search');
    await see('No entries');

    const ctl = async (...words) => (await boresight('ctl', '--url', station.url, ...words)).stdout;
    expect(await ctl('report', 'availability')).toMatch(
      /chain uplink: \d.*%[^]*unknown: the daemon/,
    );
    expect(await ctl('hand-over')).toMatch(/1 pinned .*Türksat/);
    expect(await ctl('journal', 'supply', 'ordered')).toContain('hpa-a.fault, and noted: Supply');

    await ui.go('devices/hpa-a');
    const attenuation = page.getByRole('listitem').filter({ hasText: /^Attenuation/ });
    await see('Set under RF chains', attenuation);
    expect(await attenuation.getByRole('button').count()).toBe(0);
    await expectSound(ui);
    await ui.go('targets');
    await page.getByLabel('Name', { exact: true }).fill('Экспресс-АМ5');
    await page.getByLabel('Longitude').fill('19,205');
    await press('Add');
    await see('Экспресс-АМ5', panel("This station's targets"));
    expect(await client(station).get('targets')).toContainEqual(
      expect.objectContaining({ id: 'ekspress-am5', geoLongitudeDeg: 19.205 }),
    );

    await page.setViewportSize({ width: 320, height: 640 });
    const { x, width } = await page.getByRole('button', { name: /^E-stop/ }).boundingBox();
    expect(x + width).toBeLessThanOrEqual(320);
    expect(ui.errors.filter((error) => !/WebSocket|ERR_CONNECTION/.test(error))).toEqual([]);
  });

  test('plot a pass, and page back through the log', async () => {
    const station = await simulated('leo', { mode: 'monopulse' });
    await station.advance(400);
    for (let n = 0; n < 300; n++) station.rig.station.journal.event('dish', 'test', `Entry ${n}.`);
    station.keepGoing();
    const ui = await open(station);
    await ui.go('reports/pass');
    await ui.see(/dBm/, ui.page.getByRole('table', { name: 'Passes' }));
    await ui.page.getByRole('img', { name: 'Lowest level, dBm' }).locator('canvas').waitFor();
    await expectSound(ui);

    await ui.go('log');
    await ui.press('Show older entries');
    await ui.see('Entry 0.');
    expect(ui.errors).toEqual([]);
  });

  test('show the doubt of a young orbit', async () => {
    const station = await simulated('teleport', { mode: 'intelligent' });
    const [antenna] = Object.keys(station.rig.station.config.antennas);
    while ((await station.ask('learnt-path', { antenna })).length === 0) await station.advance(60);
    station.keepGoing();
    const ui = await open(station);
    await ui.go(`antenna/${antenna}`);
    await ui.press('Orbit');
    await ui.see(/the path may be off by \d/, ui.panel('Beam'));
    expect(await ui.panel('Beam').locator('.doubt circle').count()).toBeGreaterThan(10);
  });

  test('jog a flipped mount as the sky lies, and let a finger scroll from the pad', async () => {
    const station = await simulated('amateur', { mode: 'manual' });
    const [id] = Object.keys(station.rig.station.config.antennas);
    const antenna = () => station.rig.station.snapshot().antennas[id];
    await station.advance(2);
    while (antenna().axisElDeg < 120) {
      await station.command({ type: 'jog', antenna: id, elRateDegS: 2.7, durationMs: 2000 });
      await station.advance(1);
    }
    await station.advance(5);
    station.keepGoing();
    const ui = await open(station, { viewport: { width: 390, height: 700 }, hasTouch: true });
    await ui.go(`antenna/${id}`);
    const jogs = [];
    station.rig.station.journal.onEntry(({ type }) => type === 'jog' && jogs.push(type));
    const touch = await ui.page.context().newCDPSession(ui.page);
    const middleOf = async (name) => {
      await ui.button(name).scrollIntoViewIfNeeded();
      const { x, y, width, height } = await ui.button(name).boundingBox();
      return { x: x + width / 2, y: y + height / 2 };
    };
    const finger = (type, ...touchPoints) =>
      touch.send('Input.dispatchTouchEvent', { type, touchPoints });
    const scrolled = () => ui.page.evaluate('document.querySelector("main").scrollTop');

    const { x, y } = await middleOf('Jog up');
    const before = await scrolled();
    const moves = [30, 60, 90, 120].map((by) => ['touchMove', { x, y: y - by }]);
    await Promise.all([['touchStart', { x, y }], ...moves].map((event) => finger(...event)));
    await until('a scroll', async () => (await scrolled()) > before);
    await pause(500);
    await finger('touchEnd');
    expect(jogs).toEqual([]);

    const { elDeg } = antenna();
    await finger('touchStart', await middleOf('Jog up'));
    await until('a move', () => Math.abs(antenna().elDeg - elDeg) >= 1);
    await finger('touchEnd');
    expect(antenna().elDeg).toBeGreaterThan(elDeg);
  });
});
