// The Rules view and ctl, on a daemon whose plant is another process and outlives it.
import { expect, test } from 'vitest';
import { client } from '../support/daemon.js';
import { lacks } from '../support/peers.js';
import { boresight, until } from '../support/program.js';
import { workspace } from './api-support.js';
import { launchBrowser, openConsole } from './console-support.js';

const online = { point: 'devices.rotor.online', equals: true };
const RULES = {
  park: {
    description: '<b>Park</b> the dish & rest',
    when: [online, { point: 'antennas.dish.elDeg', above: 1 }],
    confirm: true,
    do: [{ type: 'point', antenna: 'dish', azDeg: 170, elDeg: 40 }, { waitS: 600 }],
  },
  hopeless: {
    when: online,
    do: {
      until: {
        any: [
          { point: 'antennas.dish.levelDbm', above: 0 },
          { ...online, equals: false },
        ],
      },
      timeoutS: 0.1,
    },
  },
};

test.skipIf(lacks('chromium'))(
  'an operator answers and disables a rule',
  { timeout: 300_000 },
  async ({ onTestFinished }) => {
    const space = workspace(onTestFinished);
    const station = await space.configure({ ...(await space.plant()), mqtt: false, rules: RULES });
    const daemon = await space.run(station);
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const ui = await openConsole(browser, station, { viewport: { width: 1920, height: 1080 } });
    const ctl = (...words) => boresight('ctl', '--url', station.url, ...words);
    const [park, hopeless] = [ui.panel('park'), ui.panel('hopeless')];

    await ui.go('rules');
    await ui.see('<b>Park</b> the dish & rest');
    await ui.see('Asking', park);
    await ui.see('the time ran out', hopeless);
    expect(await ui.flaws()).toEqual([]);
    await ui.page.setViewportSize({ width: 390, height: 844 });
    await ui.press('Confirm…', park);
    expect(await ui.flaws()).toEqual([]);
    await ui.press('Run', park);
    await park.locator('[aria-current=step]', { hasText: 'wait 600 s' }).waitFor();
    await client(station).dish((dish) => dish.demandElDeg === 40);
    expect((await ctl('rules', 'park')).stdout).toMatch(/step 2 +now +wait 600 s/);
    await ui.press('Acknowledge the failure', hopeless);
    await until('no alarm', async () => (await client(station).alarmIds()).length === 0);
    await ui.press('Disable', park);
    await ui.see('has disabled it', park);
    expect(ui.errors).toEqual([]);

    await daemon.stop('SIGKILL');
    await ui.see('Not known');
    await space.run(station);
    await ui.see('has disabled it', park);
    expect((await ctl('rules')).stdout).toMatch(/park +disabled .*\nhopeless +(starting|done)/);
    expect(await ctl('rule-enable', 'prak')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/park/),
    });
    expect((await ctl('rule-enable', 'park')).status).toBe(0);
    await ui.see('Asking', park);
    await ui.press('Decline', park);
    await ui.see('Done', park);
  },
);
