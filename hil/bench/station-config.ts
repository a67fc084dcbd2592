import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { underKey } from '../../src/core/validate.js';
import { createTarget } from '../../src/sky/create-target.js';
import type { Target } from '../../src/sky/target.js';
import { parseConfig } from '../../src/assembly/config/load.js';
import type { StationConfig } from '../../src/assembly/config/schema.js';
import type { Satellite } from '../plant/satellites.js';
import { isTold } from '../plant/satellites.js';
import { isKeys, type Keys } from './load-scenario.js';
import type { Scenario } from './scenario.js';

const section = (value: unknown): Keys => (isKeys(value) ? value : {});

export const toldSatellites = ({ spec }: Scenario): string[] =>
  Object.entries(spec.plant.satellites)
    .filter(([, satellite]) => isTold(satellite))
    .map(([id]) => id);

/** An emulated device needs no port, and a config can be tried without the real communities. */
function emulated(id: string, device: Keys): Keys {
  const isUnsetCommunity = ([key, variable]: [string, unknown]): boolean =>
    /^(writeC|c)ommunityEnv$/.test(key) && !process.env[String(variable)];
  const port = device.driver === 'snmp' ? `udp://emulated-${id}:161` : `emulated-${id}`;
  const kept = Object.entries(device).filter((entry) => !isUnsetCommunity(entry));
  return { ...Object.fromEntries(kept), port: device.port ?? port };
}

/** The scenario's `station` as a whole config: each device has a port, each satellite a target. */
export function stationKeys(scenario: Scenario, whereIs: (satellite: string) => Keys): Keys {
  const { station, plant } = scenario.spec;
  const devices = Object.entries(section(station.devices)).map(
    ([id, device]): [string, unknown] => {
      return [id, isKeys(device) && !plant.devices[id]?.real ? emulated(id, device) : device];
    },
  );
  const targets = { ...section(station.targets) };
  for (const id of toldSatellites(scenario))
    targets[id] = { ...whereIs(id), ...section(targets[id]) };
  const keys: Keys = { ...station, devices: Object.fromEntries(devices), targets };
  if (Array.isArray(station.plugins)) {
    keys.plugins = station.plugins.map((file: unknown) =>
      typeof file === 'string' ? resolve(scenario.baseDir, file) : file,
    );
  }
  return keys;
}

/** The config that each scenario gave last, since many runs may share one scenario. */
const parsed = new WeakMap<Keys, { readonly text: string; readonly config: StationConfig }>();

export function parseStation({ spec }: Scenario, keys: Keys): StationConfig {
  const text = JSON.stringify(keys);
  const last = parsed.get(spec.station);
  if (last?.text === text) return last.config;
  const config = underKey(['station'], () => parseConfig(keys));
  parsed.set(spec.station, { text, config });
  return config;
}

/** The config before the plant has said where its satellites are. */
export const draftConfig = (scenario: Scenario): StationConfig =>
  parseStation(
    scenario,
    stationKeys(scenario, () => ({ azDeg: 0, elDeg: 0 })),
  );

export function configuredTargets(scenario: Scenario, config: StationConfig): Map<string, Target> {
  const told = toldSatellites(scenario);
  // Only the station knows where a moving target or an object of its catalogue is.
  const own = Object.entries(config.targets).filter(
    ([id, spec]) => !told.includes(id) && !spec.moving && (spec.sat === undefined || spec.elements),
  );
  return new Map(
    own.map(([id, spec]) => [
      id,
      underKey(['station', 'targets', id], () =>
        createTarget(id, spec, config.station, scenario.baseDir),
      ),
    ]),
  );
}

/** Tells the station of satellites. Elements reach it as they do in service: through a file. */
export class Briefing {
  private folder: string | undefined;

  whereIs(id: string, { known }: Satellite): Keys {
    if (typeof known !== 'string') {
      const rounded = (deg = 0): number => Number(deg.toFixed(5));
      return { azDeg: rounded(known?.azDeg), elDeg: rounded(known?.elDeg) };
    }
    if (this.folder === undefined) {
      this.folder = mkdtempSync(join(tmpdir(), 'boresight-plant-'));
      process.once('exit', this.remove);
    }
    const path = join(this.folder, `${id}.tle`);
    writeFileSync(path, `${id}\n${known}`);
    return { elements: path };
  }

  readonly remove = (): void => {
    process.off('exit', this.remove);
    if (this.folder !== undefined) rmSync(this.folder, { recursive: true, force: true });
  };
}
