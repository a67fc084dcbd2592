import { expect, it } from 'vitest';
import { loadScenario } from '../../hil/bench/load-scenario.js';
import { runScenario } from '../../hil/bench/run.js';

const metricsOf = async (name) => {
  const file = new URL(`../fixtures/passes/${name}.yaml`, import.meta.url).pathname;
  const { metrics, checks } = await runScenario(loadScenario(file));
  expect(checks.map(({ passed }) => passed)).toEqual([true, true]);
  return metrics;
};

it('turns against the target at the zenith, where only that way fits the travel', async () => {
  expect((await metricsOf('other-way')).meanLossDb).toBeLessThan(0.05);
});

it('waits at the stop for the end of a pass that a wide beam still covers', async () => {
  expect((await metricsOf('past-the-stop')).travelDeg).toBeLessThan(260);
});
