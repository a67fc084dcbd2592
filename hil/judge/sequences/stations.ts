import type { StationConfig } from '../../../src/assembly/config/schema.js';
import { Random } from '../../../src/core/random.js';
import { isKeys, type Keys, loadScenario, merge } from '../../bench/load-scenario.js';
import type { Scenario } from '../../bench/scenario.js';
import { draftConfig } from '../../bench/station-config.js';
import type { Layer } from '../feature.js';
import { STATION_KINDS, TRAITS } from '../features/index.js';

/** So many stations are drawn, and each is read once. A prime, so that every kind meets every seed. */
const STATIONS = 1009;

/** From this seed on, the dish stands on a ship or a vehicle, or has another geometry. */
export const FIRST_UNUSUAL_SEED = 1_000_001;

const DRIVEN_KINDS = STATION_KINDS.filter(({ keys }) => {
  const { rotator, steering } = (keys.station as StationConfig).antennas.dish ?? {};
  return rotator !== undefined && steering === undefined;
});

export interface DrawnStation {
  /** Its kind, then its traits. */
  readonly layers: readonly Layer[];
  /** With no events. */
  readonly scenario: Scenario;
  readonly config: StationConfig;
}

const drawn = new Map<number, DrawnStation>();

export const keysOf = (layers: readonly Layer[]): Keys =>
  layers.reduce<unknown>((all, { keys }) => merge(all, keys), {}) as Keys;

/** The kind, and those of the traits that fit it. */
export function fitting([kind, ...traits]: readonly Layer[]): Layer[] {
  const layers = kind ? [kind] : [];
  for (const trait of TRAITS.filter((each) => traits.includes(each))) {
    const keys = keysOf(layers);
    const has = (path: string): unknown =>
      path.split('.').reduce<unknown>((at, key) => (isKeys(at) ? at[key] : undefined), keys);
    if (trait.fits?.(has) ?? true) layers.push(trait);
  }
  return layers;
}

export function stationOf(layers: readonly Layer[]): DrawnStation {
  const scenario = loadScenario({ ...keysOf(layers), mode: 'manual', judge: true });
  return { layers, scenario, config: draftConfig(scenario) };
}

/** The station that a seed's sequence runs on. */
export function drawStation(seed: number): DrawnStation {
  const isUnusual = seed >= FIRST_UNUSUAL_SEED;
  const number = (seed % STATIONS) + (isUnusual ? STATIONS : 0);
  const known = drawn.get(number);
  if (known) return known;
  const random = new Random(number, 'station');
  const kinds = isUnusual ? DRIVEN_KINDS : STATION_KINDS;
  const kind = kinds[number % kinds.length];
  if (kind === undefined) throw new Error('no feature gives a station');
  const traits = TRAITS.filter(
    ({ name, chance, unusualMount }) =>
      random.fork(name).next() < chance &&
      (unusualMount ? isUnusual : (kind.traits?.includes(name) ?? true)),
  );
  const station = stationOf(fitting([kind, ...traits]));
  drawn.set(number, station);
  return station;
}
