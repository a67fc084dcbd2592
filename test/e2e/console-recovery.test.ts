// The console when things go wrong. Most of these run the station in this process, in simulated
// time at a few times real speed, so that a test can upset its plant.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { writeAccounts } from '../../src/api/access/accounts.js';
import { startApi } from '../../src/api/index.js';
import { ACCOUNTS, PASSWORD } from '../api/support.js';
import { client } from '../support/daemon.js';
import { lacks } from '../support/peers.js';
import { boresight, freePort, MAIN, scratchFolder, start, until } from '../support/program.js';
import { simRig } from '../support/rig.js';
import { workspace } from './api-support.js';
import { launchBrowser, openConsole } from './console-support.js';

const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true };
const TRANSMIT = { type: 'transmit', chain: 'uplink', on: true };
const DOOR = { type: 'signal', device: 'io', name: 'input4', value: true };

/** The demo's station, locked on its satellite. */
async function station(keys = {}) {
  const http = { port: await freePort() };
  const rig = await simRig('demo', { station: { http, mqtt: false, ...keys } });
  await rig.until(() => rig.antenna('dish').basis === 'beacon');
  let served = await startApi(rig.station);
  let running = true;
  const time = (async () => {
    while (running) await Promise.all([rig.advance(0.1), pause(30)]);
  })();
  onTestFinished(async () => {
    running = false;
    await time;
    await served.close();
  });
  const url = served.httpUrl;
  const chain = () => rig.station.snapshot().chains.uplink;
  return {
    url,
    rig,
    chain,
    api: client({ url }),
    async onAir() {
      expect(await client({ url }).send(TRANSMIT)).toMatchObject({ ok: true });
      await until('the carrier', () => chain().transmitting);
    },
    async crash() {
      const before = rig.station;
      await served.close();
      rig.inject({ type: 'restart', crash: true, downS: 10 });
      await until('a new station', () => rig.station !== before);
      served = await startApi(rig.station);
    },
  };
}

describe.skipIf(lacks('chromium'))('the console in trouble', { timeout: 300_000 }, () => {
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
    const gone = (text, within = ui.page) =>
      until(`${text} to go`, async () => (await within.getByText(text).count()) === 0, 15_000);
    return { ...ui, gone };
  }

  async function transmitAgain(ui, { chain }) {
    await ui.press('Transmit again…');
    await ui.press('Turn RF on');
    await until('the carrier', () => chain().transmitting, 90_000);
    await ui.panel('Recovery of dish').waitFor({ state: 'detached' });
  }

  test('leads from an emergency stop back to the same order and carrier', async () => {
    const demo = await station();
    await demo.onAir();
    await demo.api.send({ type: 'emergency-stop', antenna: 'dish' });
    const ui = await open(demo, PHONE);
    await ui.see(/The order was lost at .*emergency stop/i, ui.panel('Recovery of dish'));
    await ui.see(/The carrier of uplink towards .*relay/, ui.panel('Recovery of dish'));
    expect(await ui.flaws()).toEqual([]);
    const order = 'Track relay in step mode again';
    expect(await ui.button(order).isEnabled()).toBe(false);

    await ui.go('antenna/dish');
    expect(await ui.page.getByRole('combobox', { name: 'Mode' }).inputValue()).toBe('step');
    await ui.press('Reset dish');
    await until('the reset', () => ui.button(order).isEnabled());
    expect(await ui.button('Transmit again…').isEnabled()).toBe(false);
    await ui.press(order);
    await ui.see('The beacon confirms the pointing.');
    await transmitAgain(ui, demo);
    expect(demo.rig.antenna('dish')).toMatchObject({ target: 'relay', mode: 'step' });
  });

  test('offers the carrier again after a wind stow, and after a crash', async () => {
    const demo = await station();
    const ui = await open(demo);
    await demo.onAir();
    const calm = demo.rig.inject({
      type: 'signal',
      device: 'wind',
      name: 'windSpeedMS',
      value: 30,
    });
    await ui.see('Wait for the wind to drop');
    await ui.see(/The carrier of uplink .*wind/i);
    expect(await ui.button('Transmit again…').isEnabled()).toBe(false);
    calm();
    await ui.see('The beacon confirms the pointing.');
    await transmitAgain(ui, demo);

    await demo.crash();
    await ui.see(/The carrier of uplink .* was lost/);
    await ui.see('The beacon confirms the pointing.');
    await transmitAgain(ui, demo);
  });

  test('shows a doubt in every view until someone vouches for the pointing', async () => {
    const demo = await station();
    const ui = await open(demo);
    await demo.api.send({ type: 'track', antenna: 'dish', target: 'relay', mode: 'program' });
    demo.rig.inject({ type: 'slip', antenna: 'dish', axis: 'azimuth', byDeg: 30 });
    await demo.api.dish((dish) => dish.basis === 'doubted' && dish.phase === 'tracking', 60_000);
    for (const alarm of await demo.api.alarmIds()) await demo.api.send({ type: 'shelve', alarm });

    for (const view of ['overview', 'antenna/dish', 'rf']) {
      await ui.go(view);
      await ui.see('The pointing is in doubt.');
      await ui.see('In doubt', ui.page.getByRole('navigation', { name: 'Views' }));
      const shown = view === 'overview' ? ui.panel('dish') : ui.page.locator('main');
      expect(await shown.innerText()).not.toMatch(/Tracking|Locked|% of the beam/);
      expect(await ui.flaws()).toEqual([]);
    }
    await ui.press('Vouch…');
    await ui.page.keyboard.press('Enter');
    await ui.page.getByRole('alertdialog').waitFor({ state: 'detached' });
    expect((await demo.api.dish()).basis).toBe('doubted');
    await ui.press('Vouch…');
    await ui.press('I vouch for it');
    await ui.see('No beacon confirms the pointing.');
    await ui.gone(/in doubt/i, ui.page.getByRole('navigation', { name: 'Views' }));
  });

  test('drops old words when their cause has gone, and says what failed over', async () => {
    const demo = await station();
    const ui = await open(demo, PHONE);
    await ui.go('rf');
    await demo.onAir();
    demo.rig.inject({ type: 'signal', device: 'hpa-a', name: 'fault', value: 'power supply' });
    await ui.see(/hpa-a failed .*hpa-b is on line/);

    const close = demo.rig.inject(DOOR);
    await ui.see('Inhibited by radome-door');
    await ui.press('Transmit…');
    await ui.press('Turn RF on');
    await ui.see(/Not done: .*radome-door/);
    close();
    await ui.see('Nothing inhibits it now');
    await ui.gone(/radome-door/, ui.panel('uplink'));

    await demo.api.send({ ...TRANSMIT, on: false });
    for (const { id } of (await demo.api.get('state')).alarms) {
      await demo.api.send({ type: 'shelve', alarm: id });
    }
    await ui.go('antenna/yagi');
    await demo.api.send({ type: 'lock-out', antenna: 'yagi' });
    await ui.see(/Locked out by/, ui.page.getByRole('banner'));
    await ui.press('Stow');
    await ui.see(/Not done: .*locked out/);
    await demo.api.send({ type: 'lock-out', antenna: 'yagi', on: false });
    await ui.see('the lock-out alarm has cleared', ui.page.getByRole('banner'));
    await ui.gone(/locked out/i);

    await ui.go('alarms');
    const shelf = ui.panel('Shelved').locator('li', { hasText: 'uplink.carrier-lost' });
    await ui.see(/will stay quiet/, shelf);
    await ui.press('Unshelve', shelf);
    await shelf.waitFor({ state: 'detached' });
  });

  test("ends a held jog at another's stop, until it is pressed afresh", async () => {
    const demo = await station();
    const ui = await open(demo);
    const atRest = () => demo.api.dish((dish) => dish.state === 'manual.idle' && !dish.moving);
    await ui.go('antenna/dish');
    await ui.button('Jog clockwise').hover();
    await ui.page.mouse.down();
    await demo.api.dish((dish) => dish.state === 'manual.jogging' && dish.moving);
    await demo.api.send({ type: 'stop', antenna: 'dish' });
    await ui.see(/Not done: .*stopped/, ui.panel('Jog'));
    const { azDeg } = await atRest();
    await pause(2500);
    expect((await demo.api.dish()).azDeg).toBeCloseTo(azDeg, 1);
    await ui.page.mouse.up();
    await ui.page.mouse.down();
    await demo.api.dish((dish) => dish.azDeg > azDeg + 1);
  });

  test('offers no move to an antenna that is fixed, or that another controller steers', async () => {
    const antennas = {
      watched: { rotator: 'acu', beamwidthDeg: 2, steering: 'external' },
      bolted: { fixedOn: 'astra', beamwidthDeg: 2 },
    };
    const devices = { acu: { driver: 'easycomm2' } };
    const demo = await station({
      antennas,
      devices,
      targets: { astra: { geoLongitudeDeg: 19.2 } },
    });
    const ui = await open(demo);
    const moves = () =>
      ui.page.getByRole('button', { name: /^(Point|Stow|Track|Jog .*)$/ }).count();
    await ui.go('antenna/bolted');
    await ui.see('Fixed on astra');
    expect([await moves(), await ui.flaws()]).toEqual([0, []]);
    await ui.go('antenna/watched');
    await ui.see('Another controller steers this antenna');
    await ui.page.getByRole('combobox', { name: 'Should be on' }).selectOption('astra');
    await ui.press('Watch');
    await ui.see('Should be on astra', ui.page.locator('.order'));
    expect([await moves(), await ui.flaws()]).toEqual([0, []]);
    await ui.press('Stop all');
    await demo.api.dish((dish) => dish.target === null);
    expect(demo.rig.antenna('watched').target).toBe('astra');
  });

  test('shows what has been learnt of the mount, and why there is no orbit to save yet', async () => {
    const demo = await station();
    const ui = await open(demo);
    await ui.go('antenna/dish');
    const wear = ui.panel('What has been learnt of the mount');
    await ui.see(/\d\s±\s\d/, wear);
    await ui.press('Measure afresh…');
    await ui.press('Forget them');
    await until(
      'the command',
      () => demo.rig.journal.find(({ type }) => type === 'accept-wear')?.data.ok,
    );
    await ui.press('Orbit');
    await ui.press('Save orbit (OEM)');
    await ui.panel('Beam').getByRole('alert').waitFor();

    const text = 'CCSDS_TDM_VERS = 2.0';
    await ui.page.route('**/measured-angles*', (route) =>
      route.fulfill({ json: { fileName: 'relay.tdm', text } }),
    );
    const [download] = await Promise.all([
      ui.page.waitForEvent('download'),
      ui.press('Save angles (TDM)'),
    ]);
    expect([download.suggestedFilename(), readFileSync(await download.path(), 'utf8')]).toEqual([
      'relay.tdm',
      text,
    ]);
  });

  test('stays logged out after a log-out with the network down', async () => {
    const folder = scratchFolder();
    onTestFinished(folder.remove);
    const file = join(folder.path, 'access.json');
    writeAccounts(file, ACCOUNTS);
    const demo = await station({ access: { file } });
    const ui = await open(demo);
    const { page } = ui;
    async function logIn() {
      await page.getByLabel('Name').fill('anna');
      await page.getByLabel('Password').fill(PASSWORD);
      await page.keyboard.press('Enter');
      await ui.linkIs('live');
    }
    const logOuts = () => demo.rig.journal.filter(({ type }) => type === 'logout').length;

    for (const [before, closesPage] of [false, true].entries()) {
      await logIn();
      await page.context().setOffline(true);
      await ui.press('Log out');
      await page.getByLabel('Password').waitFor();
      expect(logOuts()).toBe(before);
      if (closesPage) await page.goto('about:blank');
      await page.context().setOffline(false);
      if (closesPage) await page.goto(demo.url);
      await until('the log-out', () => logOuts() === before + 1);
      await page.getByLabel('Password').waitFor();
      expect((await page.request.get(`${demo.url}/api/v1/state`)).status()).toBe(401);
    }
    await logIn();
  });

  test('says that a command was not stored, as ctl does, and goes on saying it', async () => {
    const space = workspace(onTestFinished);
    const daemon = await space.configure({ ...(await space.plant()), mqtt: false });
    const run = [process.execPath, MAIN, 'run', '-c', daemon.file];
    // A limit on file size fails writes as a full disk does.
    space.keep(start('sh', ['-c', 'trap "" XFSZ; ulimit -f 0; exec "$@"', 'sh', ...run]));
    await client(daemon).dish((dish) => dish.azDeg !== null, 120_000);
    const ui = await open(daemon);
    await ui.go('antenna/dish');
    await ui.press('Lock out');
    await ui.see('Done, but not stored', ui.panel('Control'));
    await ui.go('alarms');
    await ui.page.reload();
    await ui.see('Commands are not stored.');
    expect(await ui.flaws()).toEqual([]);
    expect(await boresight('ctl', '--url', daemon.url, 'stop')).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/not stored/),
    });
  });

  test('ctl gives a lost order again, and vouches', async () => {
    const demo = await station();
    const ctl = (...words) => boresight('ctl', '--url', demo.url, ...words);
    expect(await ctl('resume', 'dish')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/lost no order/),
    });
    expect(await ctl('resume', 'disk')).toMatchObject({ status: 2 });
    await ctl('emergency-stop', 'dish');
    await ctl('reset', 'dish');
    expect((await ctl('state')).stdout).toMatch(/the order "track relay step" was lost/);
    expect(await ctl('resume', 'dish')).toMatchObject({ status: 0 });
    await demo.api.dish((dish) => dish.mode === 'step');

    await ctl('track', 'dish', 'relay', 'program');
    demo.rig.inject({ type: 'slip', antenna: 'dish', axis: 'azimuth', byDeg: 30 });
    await demo.api.dish((dish) => dish.basis === 'doubted' && dish.phase === 'tracking', 60_000);
    expect(await ctl('vouch', 'dish')).toMatchObject({ status: 0 });
    await demo.api.dish((dish) => dish.basis !== 'doubted');
  });
});
