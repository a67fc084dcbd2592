import { describe, expect, test } from 'vitest';
import { client } from '../support/daemon.js';
import { lacks } from '../support/peers.js';
import { until } from '../support/program.js';
import { workspace } from './api-support.js';
import { launchBrowser, openConsole, startDemo } from './console-support.js';

describe.skipIf(lacks('chromium'))('the console of a teleport', { timeout: 400_000 }, () => {
  test('draws eight carriers, and works a spare, a level and the feed', async ({
    onTestFinished,
  }) => {
    const demo = await startDemo(workspace(onTestFinished).keep, 'teleport');
    const browser = await launchBrowser();
    onTestFinished(async ({ task }) => {
      if (task.result.state === 'fail')
        console.error(await ui.page.innerText('body').catch(String));
      await browser.close();
    });
    const ui = await openConsole(browser, demo, { viewport: { width: 1920, height: 1080 } });
    const { page, panel, press, see } = ui;
    const state = () => client(demo).get('state');
    const wire = (name, use) =>
      page.locator(`[data-wire="${name}"].${use}`).waitFor({ state: 'attached' });

    await ui.go('rf');
    await panel('Carriers').getByText('Radiating').nth(7).waitFor({ timeout: 120_000 });
    expect(await panel('Transmit paths').locator('.block').count()).toBe(26);
    await wire('up-1 hpa-1', 'live');

    await press('An amplifier fault');
    await see('hpa-s serves for hpa-1', panel('Spare of hpas'));
    await wire('up-1 hpa-s', 'live');
    await wire('up-1 hpa-1', 'idle');
    await see('Fault', page.locator('[data-node=hpa-1] .state'));

    await press('To spare…', panel('Spare of lnbs').getByRole('listitem').last());
    await press('Change over');
    await wire('dish:receive:vertical lnb-s', 'chosen');

    await panel('Carriers').getByRole('link', { name: 'voice' }).click();
    const settings = panel('Settings of voice');
    await settings.getByLabel('EIRP, dBW').fill('71');
    await press('Ramp', settings);
    await see('above the limit of 70 dBW', settings);
    await settings.getByLabel('EIRP, dBW').fill('65');
    await press('Ramp', settings);
    await press('Send CW', settings);
    await press('+1°');
    await until('the level, the modem and the feed', async () => {
      const { chains, devices, antennas } = await state();
      const there = Math.abs(chains.voice.eirpDbw - 65) < 0.3;
      return there && devices['modem-7'].cw && antennas.dish.feed.trimDeg === 1;
    });

    expect(await ui.flaws()).toEqual([]);
    await page.setViewportSize({ width: 390, height: 844 });
    await page.locator('svg.compact').first().waitFor();
    expect([await ui.flaws(), ui.errors]).toEqual([[], []]);
  });
});
