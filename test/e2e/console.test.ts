import { readFileSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { client } from '../support/daemon.js';
import { lacks } from '../support/peers.js';
import { startBoresight, until } from '../support/program.js';
import { workspace } from './api-support.js';
import { launchBrowser, openConsole, startDemo, VIEWS } from './console-support.js';

const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true };
const PASSWORD = ' a long password ';

describe.skipIf(lacks('chromium')).concurrent('the console', { timeout: 400_000 }, () => {
  let browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser?.close());

  async function open(onTestFinished, station, options) {
    const ui = await openConsole(browser, station, options);
    onTestFinished(async ({ task }) => {
      if (task.result.state === 'fail')
        console.error(await ui.page.innerText('body').catch(String));
      await ui.page.context().close();
    });
    return ui;
  }

  async function onDemo(onTestFinished, options) {
    const demo = await startDemo(workspace(onTestFinished).keep);
    return { demo, api: client(demo), ui: await open(onTestFinished, demo, options) };
  }

  async function flawsOfEveryView(ui) {
    const flaws = [];
    for (const view of VIEWS) {
      await ui.go(view);
      flaws.push(...(await ui.flaws()));
    }
    return flaws;
  }

  test('acquires, transmits, fails over, meets an interlock and acknowledges', async ({
    onTestFinished,
  }) => {
    const { api, ui } = await onDemo(onTestFinished);
    const { page, press, see, panel } = ui;
    const chain = async () => (await api.get('state')).chains.uplink;

    await ui.go('antenna/dish');
    await press('Stop');
    await see('Idle');
    await page.getByRole('combobox', { name: 'Target' }).selectOption('relay');
    await page.getByRole('combobox', { name: 'Mode' }).selectOption('monopulse');
    await press('Track');
    await see('Acquiring');
    await see(/^Locked/);
    expect(await api.dish()).toMatchObject({ target: 'relay', mode: 'monopulse', locked: true });
    await press('Search');
    await panel('Beam').locator('.thread[d*=L]').waitFor();

    await ui.go('rf');
    await press('Transmit…');
    await page.keyboard.press('Enter');
    await page.getByRole('alertdialog').waitFor({ state: 'detached' });
    expect((await chain()).requested).toBe(false);
    await press('Transmit…');
    await press('Turn RF on');
    await see('Radiating');
    await see('RF on', page.getByRole('banner'));

    await press('An amplifier fault');
    await see('Switch: standby');
    await see('Fault', page.getByRole('link', { name: /hpa-a/ }));
    await see('RF on', page.getByRole('link', { name: /hpa-b/ }));

    await ui.go('log');
    await page.keyboard.press('Alt+Shift+M');
    await until('the mute', async () => (await chain()).transmitting === false);
    await api.send({ type: 'transmit', chain: 'uplink', on: true });
    await ui.go('rf');
    await see('Radiating');
    await press('An open radome door');
    await see('Tripped', panel('Interlocks of uplink'));
    await until('the interlock', async () => (await chain()).transmitting === false);
    await see(/radome-door/, panel('uplink'));

    await ui.go('alarms');
    const row = (id) => page.locator('.alarms > li', { hasText: `· ${id}` });
    const id = 'hpa-a.fault';
    const alarm = async () => (await api.get('state')).alarms.find((each) => each.id === id);
    expect(await ui.flaws()).toEqual([]);
    expect(await alarm()).toMatchObject({ acknowledged: false });
    await press('Acknowledge', row(id));
    await row(id).getByText('not acknowledged').waitFor({ state: 'detached' });
    expect(await alarm()).toMatchObject({ acknowledged: true });

    await press('A pulled drive cable');
    await press('Shelve…', row('drive.offline'));
    await press('1 h');
    await see('Shelved until', panel('Shelved'));
    expect(ui.errors).toEqual([]);
  });

  test('stops a jog on release, and shows refusals and names where they belong', async ({
    onTestFinished,
  }) => {
    const { api, ui } = await onDemo(onTestFinished);
    const { page, press, see, panel } = ui;
    await ui.go('antenna/dish');
    await press('Stop');

    async function jog(hold, letGo) {
      const { azDeg } = await api.dish((dish) => dish.phase === 'idle' && !dish.moving);
      await hold();
      // Further than one jog goes, so it has been repeated.
      await api.dish((dish) => dish.azDeg > azDeg + 0.6);
      await letGo();
      const rest = await api.dish((dish) => dish.phase === 'idle' && !dish.moving);
      await pause(1000);
      expect((await api.dish()).azDeg).toBeCloseTo(rest.azDeg, 1);
    }
    const clockwise = ui.button('Jog clockwise');
    const mouseDown = () => clockwise.hover().then(() => page.mouse.down());
    await jog(mouseDown, () => page.mouse.up());
    await jog(
      () => clockwise.focus().then(() => page.keyboard.down('ArrowRight')),
      () => page.keyboard.up('ArrowRight'),
    );
    await jog(mouseDown, () => page.evaluate('dispatchEvent(new Event("blur"))'));
    await page.mouse.up();

    await page.getByLabel('Azimuth, °').fill('180');
    await press('Point');
    await see('give the elevation as a number', panel('Orders'));
    await page.getByLabel('Elevation, °').fill('-20,5');
    await press('Point');
    await see(/Not done: .*elevation/i, panel('Orders'));
    await page.getByPlaceholder('Reason').fill('<b>x</b>');
    await press('Lock out');
    await see('Locked out by local (<b>x</b>)');
    await press('Lift…');
    await press('Lift the lock-out');

    await ui.go('commissioning');
    await page.getByRole('combobox', { name: 'Procedure' }).selectOption('pointing');
    await page.getByRole('checkbox', { name: 'relay' }).check();
    for (const end of ['Abort', 'Accept']) {
      await press('Start…');
      await press('Mute and start');
      await page.getByRole('progressbar').waitFor();
      expect((await api.get('commissioning?antenna=dish')).accepted).toEqual({});
      await ui.button(end).click({ timeout: 200_000 });
      await see(end === 'Abort' ? 'Nothing was stored' : /^Stored$/);
    }
    await page.locator('.report-plots canvas').first().waitFor();
    await until(
      'the result',
      async () => (await api.get('commissioning?antenna=dish')).accepted.pointing,
    );
    expect(await ui.flaws()).toEqual([]);

    await ui.go('antenna/dish');
    expect(ui.errors).toEqual([]);
    await jog(mouseDown, () => page.close());
  });

  test('has every view accessible, and sets, schedules and exports', async ({ onTestFinished }) => {
    const { demo, api, ui } = await onDemo(onTestFinished);
    const { page, press, see, panel } = ui;
    expect(await flawsOfEveryView(ui)).toEqual([]);

    await ui.go('devices/hpa-b');
    await see('Set under RF chains');
    await ui.go('devices/upconverter');
    await panel('upconverter').waitFor();
    const setting = page.getByLabel('New value of Attenuation');
    await setting.fill('99');
    await setting.press('Enter');
    await see('Not done');

    await ui.go('passes');
    const remove = page.getByRole('button', { name: /^Remove the pass of weather/ }).first();
    const name = await remove.getAttribute('aria-label');
    await remove.click();
    await press(name.replace('Remove', 'Restore'));
    await ui.button(name).waitFor();
    await page.getByRole('combobox', { name: 'Target' }).selectOption('weather');
    await ui.button('Add').first().click();
    await see('weather on dish', panel('Coming passes'));

    await ui.go('targets');
    await page.getByLabel('Name', { exact: true }).fill('Astra 1N');
    await page.getByLabel('Longitude').fill('19,2');
    await press('Add');
    await ui.button('Remove astra-1n').waitFor();

    await ui.go('history/antennas.dish.levelDbm');
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('link', { name: 'CSV' }).click(),
    ]);
    expect(readFileSync(await download.path(), 'utf8')).toMatch(/^time,value.*\s+\d{4}-.*Z,-\d+/);

    await press('E-stop: emergency stop');
    await api.send({ type: 'demo-event', event: 'amplifier-fault' });
    await see('Critical', page.getByRole('banner'));
    expect(ui.errors).toEqual([]);
    await page.close();

    const phone = await open(onTestFinished, demo, { ...PHONE, colorScheme: 'dark' });
    expect(await flawsOfEveryView(phone)).toEqual([]);
    await phone.press('Stop all');
    await phone.press('Menu');
    await phone.page.getByRole('link', { name: 'Overview' }).click();
    await phone.see('Emergency stop', phone.panel('dish'));
    expect(phone.errors).toEqual([]);
  });

  test('honours login and roles, and comes back after a silence or a restart', async ({
    onTestFinished,
  }) => {
    const space = workspace(onTestFinished);
    const station = await space.configure({ ...(await space.plant()), mqtt: false });
    for (const [name, role] of Object.entries({ vera: 'viewer', otto: 'operator' })) {
      const adding = startBoresight([
        'access',
        'add-user',
        name,
        '--role',
        role,
        '-c',
        station.file,
      ]);
      adding.child.stdin.end(`${PASSWORD}\n`);
      expect((await adding.exited).status).toBe(0);
    }
    const daemon = await space.run(station);
    const ui = await open(onTestFinished, station);
    const { page, press, see } = ui;
    async function logIn(name, password = PASSWORD) {
      await page.getByLabel('Name').fill(name);
      await page.getByLabel('Password').fill(password);
      await page.keyboard.press('Enter');
    }
    const digits = () => page.locator('.digits').allInnerTexts();
    const showsPosition = () => until('a position', async () => /^\d/.test((await digits())[0]));

    await logIn('vera', 'a wrong one');
    await page.getByRole('alert').waitFor();
    expect(await ui.flaws()).toEqual([]);
    expect(ui.errors.splice(0)).toEqual([expect.stringMatching(/401/)]);
    await logIn('vera');
    await ui.go('antenna/dish');
    await showsPosition();
    const commands = ['Track', 'Stow', 'Jog up', 'Stop all', 'Take control'];
    const enabled = () => Promise.all(commands.map((name) => ui.button(name).isEnabled()));
    expect(await enabled()).not.toContain(true);
    await press('Log out');
    await logIn('otto');
    await showsPosition();
    expect(await enabled()).not.toContain(false);
    await press('Take control');
    await see('You have control');
    await ui.go('commissioning');
    expect(await ui.button('Start…').isEnabled()).toBe(false);
    await ui.go('antenna/dish');
    expect(ui.errors).toEqual([]);

    // As with a pulled cable, nothing closes the connection.
    daemon.child.kill('SIGSTOP');
    await see('No connection to the station');
    expect(await digits()).toEqual(['—', '—', '—', '—']);
    expect(await enabled()).toEqual([false, false, false, true, false]);
    await see('Alarms not known', page.getByRole('banner'));
    expect(await ui.flaws()).toEqual([]);
    daemon.child.kill('SIGCONT');
    await showsPosition();

    await daemon.stop();
    await ui.linkIs('lost');
    await space.run(station);
    await logIn('otto');
    await showsPosition();
    // The browser itself reports each attempt that finds no daemon.
    expect(
      ui.errors.filter((text) => !/ERR_CONNECTION|ERR_EMPTY|503|WebSocket/.test(text)),
    ).toEqual([]);
  });
});
