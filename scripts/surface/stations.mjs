// Commands, points and alarms depend on the config, so every shipped station is built. None starts.
import { join } from 'node:path';
import { jsonSchemaOf, namesIn, schemaNames } from './keys.mjs';

const GROUPS = { antennas: 'antenna', chains: 'chain', targets: 'target', devices: 'device' };
const EXAMPLES = ['station.yaml', 'uplink.yaml', 'teleport.yaml'];

export const SITE = { id: 'here', latitudeDeg: 48, longitudeDeg: 21 };

/** A device's points depend on its driver; those of anything else do not depend on its id. */
function pointName(name, config) {
  const [group, id, ...rest] = name.split('.');
  if (!Object.hasOwn(GROUPS, group) || rest.length === 0) return name;
  const owner = group === 'devices' ? `<${config.devices[id].driver}>` : '<id>';
  return [group, owner, ...rest].join('.');
}

function alarmName(id, config) {
  const [subject, ...rest] = id.split('.');
  const group = Object.keys(GROUPS).find((key) => Object.hasOwn(config[key], subject));
  return group === undefined ? id : [`<${GROUPS[group]}>`, ...rest].join('.');
}

export function* namesOfStation(library, station) {
  const { config, gate, queries, points, alarms } = station;
  const fieldNames = (prefix, fields) =>
    schemaNames(prefix, jsonSchemaOf(library, library.z.object(fields)));
  for (const { type, fields } of gate.specs()) {
    yield `command ${type}`;
    yield* fieldNames(`command ${type}`, fields);
  }
  for (const { name, fields } of queries) {
    yield `query ${name}`;
    yield* fieldNames(`query ${name}`, fields);
  }
  for (const { name } of points.all()) yield `point ${pointName(name, config)}`;
  for (const id of alarms.ids()) yield `alarm ${alarmName(id, config)}`;
}

/** `undefined` for a driver that needs more keys than a port, such as a profile. */
function stationWith({ parseConfig, createStation, BoresightError }, driver) {
  const devices = { unit: { driver, port: '/dev/null' } };
  try {
    return createStation(parseConfig({ version: 1, station: SITE, devices }));
  } catch (error) {
    if (error instanceof BoresightError) return undefined;
    throw error;
  }
}

export async function* stationNames({ root, library }) {
  const { Rig, SimClock, loadScenario, loadConfig, createStation, builtInDrivers } = library;
  for (const name of namesIn(join(root, 'hil/scenarios'))) {
    const scenario = loadScenario(name);
    const rig = new Rig(scenario, new SimClock(Date.parse(scenario.spec.start)));
    yield* namesOfStation(library, rig.station);
    for (const metric of Object.keys(rig.bench.results().metrics)) yield `score ${metric}`;
    await rig.stop();
  }
  const baseDir = join(root, 'config');
  for (const file of EXAMPLES) {
    const config = loadConfig(join(baseDir, file)).value;
    yield* namesOfStation(library, createStation(config, { baseDir }));
  }
  for (const { name } of builtInDrivers) {
    const station = stationWith(library, name);
    if (station) yield* namesOfStation(library, station);
  }
}
