// The built daemon tracks a plant in another process, over pseudo-terminals and in real time.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'vitest';
import { freePort, scratchFolder, startBoresight, until } from '../support/program.js';

const LIMIT_MS = 420_000;

/** Runs a scenario to its end, and gives the plant's verdict and the phases that were seen. */
async function track(scenario, mode, onTestFinished) {
  const folder = scratchFolder();
  onTestFinished(folder.remove);
  const resultPath = join(folder.path, 'result.json');
  const plant = startBoresight(['hil', scenario, '--timed', '--result', resultPath, '--json']);
  onTestFinished(() => plant.stop());
  const { config } = await until('the plant', () => JSON.parse(plant.output.stdout), 60_000);

  const [http, mqtt] = [{ port: await freePort() }, { port: await freePort() }];
  const path = folder.write(
    'station.yaml',
    JSON.stringify({ ...config, dataDir: 'data', http, mqtt }),
  );
  const daemon = startBoresight(['run', '-c', path]);
  onTestFinished(() => daemon.stop());
  const api = `http://127.0.0.1:${http.port}/api/v1`;
  const command = {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ type: 'track', antenna: 'dish', target: 'bird', mode }),
  };
  await until('the order', async () => (await fetch(`${api}/commands`, command)).ok, 60_000);
  const antenna = async () => (await (await fetch(`${api}/state`)).json()).antennas.dish;
  await until('tracking', async () => (await antenna()).phase === 'tracking', 180_000);
  const state = await antenna();

  const { status } = await plant.exited;
  return { status, state, ...JSON.parse(readFileSync(resultPath, 'utf8')) };
}

describe.concurrent('tracking in real time', { timeout: LIMIT_MS }, () => {
  it.for([
    ['drift', 'step', 15],
    ['sidelobe', 'conical', 12],
    ['sidelobe', 'intelligent', 12],
    ['backlash', 'step', 12],
    ['backlash', 'conical', 12],
    ['backlash', 'intelligent', 12],
  ])('%s: %s finds the main lobe and holds it', async ([scenario, mode, mostPct], context) => {
    const result = await track(scenario, mode, context.onTestFinished);
    context.expect(result).toMatchObject({ status: 0, state: { mode, locked: true } });
    context.expect(result.mainLobeS).toBeLessThan(180);
    context.expect(result.rmsErrorHpbwPct).toBeLessThan(mostPct);
  });

  it('program-tracks through the zenith on X-Y to 0.3°', async ({ expect, onTestFinished }) => {
    const result = await track('x-y-rotator', 'program', onTestFinished);
    expect(result.status).toBe(0);
    expect(result.peakErrorDeg).toBeLessThan(0.3);
  });

  it("program-tracks to 0.3° RMS on a ship's deck", async ({ expect, onTestFinished }) => {
    const result = await track('ship-rotator', 'program', onTestFinished);
    expect(result.status).toBe(0);
    expect(result.fineRmsErrorDeg).toBeLessThan(0.3);
  });

  it('program-tracks a pass from a TLE file to 0.5°', async ({ expect, onTestFinished }) => {
    const result = await track('pass', 'program', onTestFinished);
    expect(result.status).toBe(0);
    expect(result.peakErrorDeg).toBeLessThan(0.5);
  });
});
