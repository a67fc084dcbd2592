import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { loadScenario } from '../../hil/bench/load-scenario.js';
import { runScenario } from '../../hil/bench/run.js';
import { simRig } from '../support/rig.js';

it.each(['rf-uplink', 'rf-stuck', 'rf-tube', 'rf-site', 'rf-fade', 'rf-redundancy'])(
  '%s meets its checks',
  async (name) => {
    const rig = await simRig(name);
    await rig.advance(rig.bench.durationS);
    const { checks } = rig.bench.results();
    expect(checks.length).toBeGreaterThan(5);
    expect(checks.filter(({ passed }) => !passed)).toEqual([]);
  },
);

const JUDGED = fileURLToPath(new URL('../fixtures/judged/', import.meta.url));

it.each(readdirSync(JUDGED))('%s, which the judge once failed, passes', async (file) => {
  const { checks, violations } = await runScenario(loadScenario(JUDGED + file));
  expect(violations).toEqual([]);
  expect(checks.filter(({ passed }) => !passed)).toEqual([]);
});
