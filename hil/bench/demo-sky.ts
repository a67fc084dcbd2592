import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { writeFileSafely } from '../../src/core/files.js';
import { Random } from '../../src/core/random.js';
import { formatTle } from '../../src/sky/formats/tle.js';
import type { MeanElements } from '../../src/sky/mean-elements.js';
import type { Site } from '../../src/sky/target.js';
import { geosynchronousElements } from '../plant/geosynchronous.js';
import { designPass } from '../plant/low-orbit.js';
import type { SatelliteSpec } from '../plant/spec.js';
import { type Keys, loadScenario, merge } from './load-scenario.js';
import type { Scenario } from './scenario.js';
import { draftConfig } from './station-config.js';

/** From the range that is kept for objects outside the public catalogue. */
const FIRST_NUMBER = 89_001;
/** Invented orbits stay true, however old they are. */
const NEVER_STALE_DAYS = 3650;

/** More satellites, which no target names until someone adds them. Each is a height and an inclination. */
const OTHERS: Record<string, [altitudeKm: number, inclinationDeg: number]> = {
  'DEMO STATION': [420, 51.6],
  'DEMO CUBE 2': [510, 97.4],
  'DEMO CUBE 3': [580, 97.7],
  'DEMO IMAGER': [705, 98.2],
  'DEMO WEATHER 2': [830, 98.7],
  'DEMO REPEATER': [1450, 74],
};

type Designed = Extract<SatelliteSpec, { orbit: 'pass' | 'geosynchronous' }>;

function catalogueOf(
  designed: [string, Designed][],
  site: Site,
  seed: number,
  utcMs: number,
): string {
  const others = Object.entries(OTHERS).map(
    ([name, [altitudeKm, inclinationDeg]], at): [string, Designed] => {
      const course = { altitudeKm, inclinationDeg, maxElDeg: [25, 70], risesAtS: 600 + 1500 * at };
      return [name, { orbit: 'pass', ...course } as unknown as Designed];
    },
  );
  const elementsOf = (name: string, spec: Designed): MeanElements => {
    const random = new Random(seed).fork(`satellite ${name}`);
    if (spec.orbit === 'pass') return designPass(spec, site, utcMs, random).elements;
    return geosynchronousElements(spec, utcMs, random);
  };
  const records = [...designed, ...others].map(([name, spec], at) =>
    [name, ...formatTle(FIRST_NUMBER + at, elementsOf(name, spec))].join('\n'),
  );
  return `${records.join('\n')}\n`;
}

/**
 * A demo's scenario, with its satellites in a catalogue in its data folder. That is written once, so
 * a demo that starts again on its data finds the same sky.
 */
export async function loadDemo(
  name: string,
  overrides: Keys,
  dataDir: string,
  utcMs: number,
): Promise<Scenario> {
  const scenario = loadScenario(name, { overrides });
  const { plant, seed } = scenario.spec;
  const designed = Object.entries(plant.satellites).filter(
    (entry): entry is [string, Designed] =>
      entry[1].orbit === 'pass' || entry[1].orbit === 'geosynchronous',
  );
  const file = join(dataDir, `${name}-sky.tle`);
  if (!existsSync(file)) {
    mkdirSync(dataDir, { recursive: true });
    await writeFileSafely(file, catalogueOf(designed, draftConfig(scenario).station, seed, utcMs));
  }
  const satellites = designed.map(
    ([id, { known, startErrorHpbw, levelDbm, levelAtRangeKm }], at) => [
      id,
      {
        orbit: 'file',
        file,
        sat: FIRST_NUMBER + at,
        known,
        startErrorHpbw,
        levelDbm,
        levelAtRangeKm,
      },
    ],
  );
  const targets = designed
    .filter(([, { known }]) => known === 'elements')
    .map(([id]) => [id, { staleAfterDays: NEVER_STALE_DAYS }]);
  const sky = {
    plant: { satellites: Object.fromEntries(satellites) as Keys },
    station: { targets: Object.fromEntries(targets) as Keys },
  };
  return loadScenario(name, { overrides: merge(overrides, sky) as Keys });
}
