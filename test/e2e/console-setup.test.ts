import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { separationDeg } from '../../src/core/angles.js';
import { client } from '../support/daemon.js';
import { lacks } from '../support/peers.js';
import { freePort, startBoresight, until } from '../support/program.js';
import { workspace } from './api-support.js';
import { launchBrowser, openConsole } from './console-support.js';

/** A G-5500 on a pseudo-terminal, under a high satellite that is up for a quarter of an hour. */
const SCENARIO = {
  extends: 'amateur',
  mode: 'manual',
  plant: { satellites: { bird: { altitudeKm: 1200, maxElDeg: 45, risesAtS: -150 } } },
};

async function serveFeed(text, onTestFinished) {
  const server = createServer((_, response) => response.end(text)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}/birds.tle`;
}

test.skipIf(lacks('chromium'))(
  'a new user goes from no config to a tracked pass',
  { timeout: 300_000 },
  async ({ onTestFinished }) => {
    const { folder, keep } = workspace(onTestFinished);
    const [trace, file] = ['trace.csv', 'station.yaml'].map((name) => join(folder.path, name));
    const scenario = folder.write('plant.yaml', JSON.stringify(SCENARIO));
    const hil = keep(startBoresight(['hil', scenario, '--json', '--trace', trace]));
    const setup = keep(startBoresight(['setup', '-c', file, '--http-port', '0']));
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const plant = await until('the plant', () => JSON.parse(hil.output.stdout), 120_000);
    const [url] = await until(
      'set-up',
      () => /http:\/\/[\d.:]+/.exec(setup.output.stdout),
      120_000,
    );
    const elements = readFileSync(plant.config.targets.bird.elements, 'utf8').match(/^[12] .*/gm);
    const feed = await serveFeed(['TESTSAT 1', ...elements].join('\n'), onTestFinished);

    const ui = await openConsole(browser, { url });
    const field = (label) => ui.page.getByLabel(label, { exact: true });
    await ui.press('Save and start');
    await ui.see("Choose the rotator's port");
    await field('Port').fill(plant.ports.rotor);
    await ui.press('Find');
    await ui.see('Found a GS-232B controller');
    await ui.page.getByLabel('Model').selectOption('g5500');
    expect(await field('Azimuth to, °').inputValue()).toBe('450');
    await ui.press('Move azimuth');
    await ui.see(/The azimuth went from .* should have turned/);
    await ui.press('Move elevation');
    await ui.see(/The elevation went from .* should have turned up/);
    await ui.page.getByLabel('or a locator').fill('KN08or, 210');
    await field('Your own address or file').fill(feed);
    await ui.page.getByLabel('rotctld port').fill(String(await freePort()));
    await ui.press('Show the config');
    await ui.see('latitudeDeg: 48.729167');
    for (const [width, height] of [
      [390, 844],
      [1920, 1080],
    ]) {
      await ui.page.setViewportSize({ width, height });
      expect(await ui.flaws()).toEqual([]);
    }
    expect(ui.errors).toEqual([]);
    await ui.press('Save and start');
    await ui.linkIs('live');
    expect(readFileSync(file, 'utf8').match(/^ +[\w-]+: https?:.*/gm)).toEqual([
      `  own-1: ${feed}`,
    ]);

    const api = client({ url });
    await until('the feed', async () => (await api.get('target-search?text=testsat')).length > 0);
    await field('Name or catalogue number').fill('testsat');
    await ui.press('Search');
    await ui.press('Add', ui.panel('Search the orbit data'));
    await ui.see('Added');
    await ui.go('antenna/main');
    await ui.page.getByLabel('Target').first().selectOption({ index: 2 });
    await ui.press('Track');
    const main = async () => (await api.get('state')).antennas.main;
    // A wide beam is tracking before its slew has ended.
    const hasArrived = (now) =>
      now.phase === 'tracking' &&
      separationDeg(now, { azDeg: now.demandAzDeg, elDeg: now.demandElDeg }) < 3;
    const { azDeg, elDeg, demandAzDeg, demandElDeg } = await until(
      'tracking',
      () => main().then((now) => hasArrived(now) && now),
      120_000,
    );
    await ui.see('Tracking');
    await until(
      'the antenna to follow',
      async () => {
        const now = await main();
        const demand = { azDeg: now.demandAzDeg, elDeg: now.demandElDeg };
        const wentOnDeg = separationDeg(demand, { azDeg: demandAzDeg, elDeg: demandElDeg });
        return wentOnDeg > 1 && separationDeg(now, { azDeg, elDeg }) > 1 && hasArrived(now);
      },
      120_000,
    );

    await hil.stop();
    const truth = parse(readFileSync(trace), { columns: true, cast: true }).at(-1);
    const beam = { azDeg: truth.beamAzDeg, elDeg: truth.beamElDeg };
    expect(truth.targetElDeg).toBeGreaterThan(5);
    expect(
      separationDeg(beam, { azDeg: truth.targetAzDeg, elDeg: truth.targetElDeg }),
    ).toBeLessThan(6);
    expect((await setup.stop()).status).toBe(0);
  },
);
