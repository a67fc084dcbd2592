import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { z } from 'zod';
import { separationDeg } from '../../src/core/angles.js';
import { createTarget } from '../../src/sky/create-target.js';
import { refracted } from '../../src/sky/refraction.js';
import { simRig } from '../support/rig.js';
import { plant, rmsPctOver } from '../tracking/support.js';

function ask(rig, name, parameters = {}) {
  const query = rig.station.queries.find((candidate) => candidate.name === name);
  const run = async () =>
    query.run(z.object(query.fields).parse({ antenna: 'dish', ...parameters }));
  return rig.clock.settle(run());
}

function saved({ fileName, text }) {
  const folder = mkdtempSync(join(tmpdir(), 'boresight-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, fileName), text);
  return join(folder, fileName);
}

/** How far each pair of angles in a TDM is from the truth, in degrees. */
function missesOf(rig, { text }) {
  const pairs = [...text.matchAll(/^ANGLE_1 = (\S+) (\S+)\nANGLE_2 = \1 (\S+)$/gm)];
  return pairs.map(([, time, azDeg, elDeg]) => {
    const truth = rig.plant.satellites
      .get('bird')
      .at(Date.parse(`${time}Z`) - rig.plant.startUtcMs);
    return separationDeg(truth, { azDeg: Number(azDeg), elDeg: Number(elDeg) });
  });
}

it('gives an OEM on which the same misaligned dish can program track', async () => {
  const keys = plant({ misalignment: { azOffsetDeg: 0.1, elOffsetDeg: -0.08 } });
  const rig = await simRig('teleport', { mode: 'intelligent', ...keys });
  await expect(ask(rig, 'learnt-orbit')).rejects.toThrow('dish has measured no angles yet');
  await rig.advance(3600);
  await rig.command({ type: 'stop', antenna: 'dish' });
  const oem = await ask(rig, 'learnt-orbit', { days: 2 });
  const elements = saved(oem);
  expect(oem.text).toMatch(/^CCSDS_OEM_VERS = 2.0\n[ -~\n]*$/);

  const targetOf = (file) => createTarget('bird', { elements: file }, rig.station.site, '.');
  const nowUtcMs = rig.clock.utcMs();
  expect(targetOf(elements).motion).toBe('geosynchronous');
  expect(targetOf(elements).lookAt(nowUtcMs + 2 * 86_400_000)).not.toBeNull();
  const bare = saved(await ask(rig, 'learnt-orbit', { asSeen: false }));
  const { biases } = rig.station.antennas.get('dish').controller.findings().orbit.estimate();
  const [seen, meant] = [elements, bare].map((file) => refracted(targetOf(file).lookAt(nowUtcMs)));
  expect(seen.elDeg - meant.elDeg).toBeCloseTo(biases.elDeg, 4);
  expect(seen.azDeg - meant.azDeg).toBeCloseTo(biases.azDeg, 4);

  const blind = await simRig('teleport', {
    mode: 'manual',
    station: { targets: { bird: { elements } } },
    plant: { ...keys.plant, satellites: { bird: { known: 'nothing' } } },
  });
  await blind.advance(3000);
  await blind.command({ type: 'track', antenna: 'dish', target: 'bird', mode: 'program' });
  await blind.advance(700);
  expect(await rmsPctOver(blind, 900)).toBeLessThan(10);
});

it('gives the measured angles as a TDM, after a restart too', async () => {
  const rig = await simRig('teleport', { mode: 'intelligent' });
  await rig.advance(1200);
  rig.inject({ type: 'outage' });
  await rig.restart(60);
  await rig.advance(20);
  const tdm = await ask(rig, 'measured-angles');
  expect(tdm).toMatchObject({ target: 'bird', fileName: 'bird.tdm' });
  expect(tdm.text).toMatch(/ANGLE_TYPE = AZEL\n[^]*META_STOP\n\nDATA_START\n[^]*DATA_STOP\n$/);
  expect(missesOf(rig, tdm).length).toBeGreaterThan(15);
  expect(Math.max(...missesOf(rig, tdm))).toBeLessThan(0.04);
});

it('gives the angles of a pass when it is over, and says why it has no orbit', async () => {
  const rig = await simRig('leo', plant({ misalignment: { bySeedDeg: 0 } }));
  await rig.advance(rig.bench.durationS + 60);
  const misses = missesOf(rig, await ask(rig, 'measured-angles')).sort((a, b) => a - b);
  expect(misses.length).toBeGreaterThan(50);
  expect(misses[misses.length >> 1]).toBeLessThan(0.07);
  await expect(ask(rig, 'learnt-orbit')).rejects.toThrow('takes a geosynchronous satellite');
});

it('records no angle that was not sensed', async () => {
  const rig = await simRig('teleport', { mode: 'lobe-switching' });
  await rig.advance(200);
  expect(rig.antenna().locked).toBe(true);
  // The proof of the main lobe is the one measurement on both axes.
  expect(missesOf(rig, await ask(rig, 'measured-angles'))).toHaveLength(1);
});
