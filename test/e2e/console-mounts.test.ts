// The console on mounts whose axes are not azimuth and elevation.
import { afterAll, beforeAll, expect, it } from 'vitest';
import { freePort, scratchFolder, startBoresight, until } from '../support/program.js';
import { launchBrowser, openConsole, PATIENCE_MS } from './console-support.js';

const FROM_ZERO = { minDeg: 0, maxDeg: 150, offsetDeg: -90, speedDegS: 20 };
const SCENARIO = {
  mode: 'manual',
  durationS: 600,
  station: {
    station: { id: 'mounts', latitudeDeg: 48.73, longitudeDeg: 21.25 },
    devices: { rotor: { driver: 'easycomm2' }, jack: { driver: 'modbus-servo' } },
    antennas: {
      leo: { rotator: 'rotor', beamwidthDeg: 2, geometry: 'x-y', x: FROM_ZERO, y: FROM_ZERO },
      tv: { rotator: 'jack', beamwidthDeg: 2, geometry: 'polar' },
    },
    targets: { astra: { geoLongitudeDeg: 19.2 } },
  },
};

const endings = [];
let ui;

beforeAll(async () => {
  const folder = scratchFolder();
  endings.push(folder.remove);
  const scenario = folder.write('scenario.yaml', JSON.stringify(SCENARIO));
  const plant = startBoresight(['hil', scenario, '--json']);
  endings.push(() => plant.stop());
  const { config } = await until('the plant', () => JSON.parse(plant.output.stdout), PATIENCE_MS);
  const http = { port: await freePort() };
  const keys = { ...config, dataDir: 'data', http, mqtt: false };
  const daemon = startBoresight(['run', '-c', folder.write('station.yaml', JSON.stringify(keys))]);
  endings.push(() => daemon.stop());
  const url = `http://127.0.0.1:${http.port}`;
  await until('the daemon', async () => (await fetch(url)).ok, PATIENCE_MS);
  const browser = await launchBrowser();
  endings.push(() => browser.close());
  ui = await openConsole(browser, { url });
}, 3 * PATIENCE_MS);

afterAll(async () => {
  for (const end of endings.reverse()) await end();
});

it('shows and moves X and Y by their names', { timeout: 3 * PATIENCE_MS }, async () => {
  await ui.go('antenna/leo');
  await ui.page.getByLabel('X axis, °').fill('120');
  await ui.page.getByLabel('Y axis, °').fill('80');
  await ui.press('Move');
  await ui.see('Room: 120° west, 30° east');
  await ui.see('Room: 80° south, 70° north');
  await ui.button('Jog north').waitFor();
  expect(ui.errors).toEqual([]);
});

it('gives a polar mount one axis, and calibrates it', { timeout: 3 * PATIENCE_MS }, async () => {
  await ui.go('antenna/tv');
  await ui.see('Hour angle axis');
  expect(await ui.panel('Jog').getByRole('button', { name: /^Jog/ }).count()).toBe(2);
  await ui.page.getByLabel('Peaked on').selectOption('astra');
  await ui.press('Calibrate');
  await ui.go('log');
  await ui.see('calibrated tv on astra');
  expect(ui.errors).toEqual([]);
});
