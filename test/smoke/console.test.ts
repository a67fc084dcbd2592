import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { workspace } from '../e2e/api-support.js';
import { launchBrowser, openConsole, startDemo } from '../e2e/console-support.js';
import { client } from '../support/daemon.js';
import { lacks } from '../support/peers.js';

test.skipIf(lacks('chromium'))(
  "the demo's console exports history at once, and stops the antenna",
  async ({ onTestFinished }) => {
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const demo = await startDemo(workspace(onTestFinished).keep);
    const api = client(demo);
    const ui = await openConsole(browser, demo);
    await api.dish((dish) => dish.levelDbm !== null && dish.mode === 'step');

    await ui.go('history/antennas.dish.levelDbm');
    const [download] = await Promise.all([
      ui.page.waitForEvent('download'),
      ui.page.getByRole('link', { name: 'CSV' }).click(),
    ]);
    expect(readFileSync(await download.path(), 'utf8')).toMatch(/^time,value.*\s+\d{4}-.*Z,/);

    await ui.go('antenna/dish');
    await ui.press('Stop');
    await ui.see('Idle');
    expect(await api.dish()).toMatchObject({ mode: 'manual' });
    expect(ui.errors).toEqual([]);
  },
);
