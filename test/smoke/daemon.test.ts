// The built daemon drives a plant in another process, over pseudo-terminals and in real time.
import { expect, test } from 'vitest';
import { workspace } from '../e2e/api-support.js';
import { client } from '../support/daemon.js';
import { boresight, startBoresight, until } from '../support/program.js';

test('the daemon points a rotator, records it, and ends cleanly', async ({ onTestFinished }) => {
  const space = workspace(onTestFinished);
  const { output } = space.keep(startBoresight(['hil', 'drift', '--json']));
  const { config } = await until('the plant', () => JSON.parse(output.stdout), 120_000);
  const station = await space.configure({ ...config, mqtt: false });
  const daemon = await space.run(station);
  const api = client(station);

  const start = await api.dish((dish) => dish.azDeg !== null && dish.levelDbm !== null);
  const [azDeg, elDeg] = [Math.round(start.azDeg) + 5, Math.round(start.elDeg) - 2];
  const order = ['point', 'dish', String(azDeg), String(elDeg)];
  expect(await boresight('ctl', '--url', station.url, ...order)).toMatchObject({ status: 0 });
  await api.dish((dish) => dish.phase === 'idle' && Math.abs(dish.azDeg - azDeg) < 0.5);

  const { samples } = await api.get('history?point=antennas.dish.azDeg');
  expect(Math.abs(samples.at(-1).value - azDeg)).toBeLessThan(0.5);
  expect((await daemon.stop()).status).toBe(0);
});
