import { fileURLToPath } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createBench } from '../../../hil/bench/bench.js';
import { loadScenario } from '../../../hil/bench/load-scenario.js';
import { separationDeg } from '../../../src/core/angles.js';
import { SimClock } from '../../../src/core/sim-clock.js';
import { createTarget } from '../../../src/sky/create-target.js';
import { refracted } from '../../../src/sky/refraction.js';
import { scratchFolder } from '../../support/program.js';

const fixture = (name) => fileURLToPath(new URL(`../../fixtures/passes/${name}`, import.meta.url));
const START = '2027-07-18T17:34:23Z';

function benchOf(keys, more = {}) {
  const bird = { orbit: 'file', file: fixture('polar.tle'), ...keys };
  const plant = { satellites: { bird } };
  const scenario = loadScenario({ extends: 'leo', start: START, plant, ...more });
  const bench = createBench(scenario, new SimClock(Date.parse(START)));
  bench.stop();
  return bench;
}

describe('a satellite from an orbit file', () => {
  it('is where the file says, whatever elements the station has, until its pass ends', () => {
    const { plant, config, durationS } = benchOf({ knownFile: fixture('polar-late.tle') });
    const lookBy = (spec) =>
      refracted(
        createTarget('bird', spec, config.station, '.').lookAt(Date.parse(START) + 600_000),
      );
    const truth = plant.satellites.get('bird').at(600_000);
    expect(separationDeg(truth, lookBy({ elements: fixture('polar.tle') }))).toBeLessThan(1e-9);
    expect(separationDeg(truth, lookBy(config.targets.bird))).toBeGreaterThan(0.3);
    expect(plant.satellites.get('bird').at(durationS * 1000).elDeg).toBeCloseTo(0.6, 0);
  });

  it('is known by its own file, or by default as a direction', () => {
    expect(benchOf({ known: 'elements' }).config.targets.bird.elements).toBe(fixture('polar.tle'));
    expect(benchOf({}).config.targets.bird).toMatchObject({ azDeg: expect.any(Number) });
  });

  it('refuses a run that outlasts the file', () => {
    const folder = scratchFolder();
    onTestFinished(folder.remove);
    const rows = ['2027-07-18T17:00:00Z,180,30', '2027-07-18T18:00:00Z,181,30'];
    const file = folder.write('short.csv', ['time,azDeg,elDeg', ...rows].join('\n'));
    expect(benchOf({ file }, { durationS: 600 }).durationS).toBe(600);
    expect(() => benchOf({ file }, { durationS: 4000 })).toThrow(
      /bird.file: at the scenario's end/,
    );
  });

  it.each(['file', 'knownFile'])('names the key when its %s is missing', (key) => {
    expect(() => benchOf({ [key]: 'nowhere.oem' })).toThrow(
      new RegExp(`plant.satellites.bird.${key}: .*nowhere.oem`),
    );
  });
});
