import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { boresight, freePort, scratchFolder, startBoresight, until } from '../support/program.js';

const SCENARIO = `
extends: drift
station:
  antennas:
    dish: { azimuth: { speedDegS: 30 }, elevation: { speedDegS: 30 } }
plant:
  satellites: { bird: { driftDegMin: 0, startErrorHpbw: 0 } }
  antennas: { dish: { scintillationDb: 0, misalignment: { azOffsetDeg: 1.5 } } }
`;

it('commissions an antenna through a running daemon', { timeout: 180_000 }, async () => {
  const folder = scratchFolder();
  onTestFinished(folder.remove);
  const hil = startBoresight(['hil', folder.write('plant.yaml', SCENARIO), '--json']);
  onTestFinished(() => hil.stop());
  const { config } = await until('the plant', () => JSON.parse(hil.output.stdout));
  const ports = { http: { port: await freePort() }, mqtt: { port: await freePort() } };
  const file = folder.write(
    'station.yaml',
    JSON.stringify({ ...config, ...ports, dataDir: './data' }),
  );
  const daemon = startBoresight(['run', '-c', file]);
  onTestFinished(() => daemon.stop());
  await until('a position and a level', async () => {
    const state = await (await fetch(`http://127.0.0.1:${ports.http.port}/api/v1/state`)).json();
    return state.antennas.dish.azDeg !== null && state.antennas.dish.levelDbm !== null;
  });
  const commission = (...args) => boresight('commission', '-c', file, ...args);

  expect(await commission('pointing', 'dish', 'brid')).toMatchObject({ status: 2 });
  const interrupted = startBoresight(['commission', '-c', file, 'pattern', 'dish', 'bird']);
  await until('progress', () => interrupted.output.stderr.includes('%'));
  expect(await interrupted.stop('SIGINT')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('aborted by'),
  });

  const plot = join(folder.path, 'plot.html');
  const flags = ['--dwell-s', '0,2', '--search-deg', '4', '--plot', plot, '--json'];
  const { status, stdout } = await commission('pointing', 'dish', 'bird', ...flags);
  expect(status).toBe(0);
  expect(JSON.parse(stdout).report.figures[0].value).toBeCloseTo(1.5, 0);
  expect(readFileSync(plot, 'utf8')).toContain('<svg');
  expect((await commission('show', 'dish')).stdout).toContain('No pointing model.');
  expect(await commission('accept', 'dish')).toMatchObject({ status: 0 });
  expect((await commission('show', 'dish')).stdout).toContain('Pointing model in use');
});
