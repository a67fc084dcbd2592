// One seed of each, mostly cut short. `npm run bench -- accuracy` runs them whole on many seeds.
import { expect, it } from 'vitest';
import { loadScenario } from '../../../hil/bench/load-scenario.js';
import { runScenario } from '../../../hil/bench/run.js';

const transmit = { type: 'transmit', chain: 'uplink', on: true };
const shortly = (...events) => ({
  durationS: 90,
  score: { fromS: 60 },
  events: [{ atS: 50, type: 'command', command: transmit }, ...events],
});

it.each([
  ['x-y', { durationS: 560, plant: { satellites: { bird: { maxElDeg: 89 } } } }],
  ['polar', {}],
  ['ship', shortly()],
  ['ship-storm', shortly({ atS: 65, type: 'turn', byDeg: 90, rateDegS: 6 })],
])('%s holds', async (name, overrides) => {
  const { checks } = await runScenario(loadScenario(name, { seed: 2, overrides }));
  expect(checks.length).toBeGreaterThan(1);
  expect(checks.filter(({ passed }) => !passed)).toEqual([]);
});

it('scores the time for which a carrier is off its aim', async () => {
  // The encoders cannot see this error, and program track has no beacon to tell of it.
  const plant = { antennas: { dish: { misalignment: { elOffsetDeg: 1 } } } };
  const events = [{ atS: 8, type: 'command', command: transmit }];
  const overrides = { durationS: 14, score: { fromS: 10 }, plant, events };
  const { metrics } = await runScenario(loadScenario('ship', { mode: 'program', overrides }));
  expect(metrics.onAirFraction).toBe(1);
  expect(metrics.longestOffAimS).toBeCloseTo(metrics.radiatedS, 1);
});
