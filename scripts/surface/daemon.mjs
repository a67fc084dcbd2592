// Routes and topics are read from a daemon on loopback, whose devices are on ports that do not exist.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import mqtt from 'mqtt';
import { schemaNames } from './keys.mjs';
import { namesOfStation, SITE } from './stations.mjs';

const PATIENCE_MS = 30_000;
/** These come last, after the command that causes them. */
const AWAITED_TOPICS = ['result', 'event/<name>', 'alarm/<name>'];

const configIn = (folder) => ({
  version: 1,
  station: SITE,
  dataDir: 'data',
  http: { port: 0 },
  mqtt: { port: 0 },
  devices: {
    rotor: { driver: 'easycomm2', port: join(folder, 'no-rotor') },
    hpa: { driver: 'comtech', port: join(folder, 'no-hpa') },
  },
  antennas: {
    dish: {
      rotator: 'rotor',
      beamwidthDeg: 4,
      azimuth: { minDeg: 0, maxDeg: 360, speedDegS: 6 },
      elevation: { minDeg: 0, maxDeg: 90, speedDegS: 3 },
    },
  },
  chains: { uplink: { antenna: 'dish', amplifier: 'hpa' } },
});

async function* routeNames({ httpUrl }) {
  const { paths } = await (await globalThis.fetch(`${httpUrl}/api/v1/openapi.json`)).json();
  for (const [path, operations] of Object.entries(paths)) {
    for (const [method, { parameters = [] }] of Object.entries(operations)) {
      const route = `route ${method.toUpperCase()} ${path}`;
      const properties = Object.fromEntries(parameters.map(({ name, schema }) => [name, schema]));
      yield route;
      yield* schemaNames(route, { properties });
    }
  }
}

async function* topicNames({ mqttUrl, station }) {
  const base = `boresight/${SITE.id}/`;
  const seen = new Set();
  const client = await mqtt.connectAsync(mqttUrl);
  client.on('message', (topic) => seen.add(topic.slice(base.length).replace(/\/.*/, '/<name>')));
  await client.subscribeAsync(`${base}#`);
  await client.publishAsync(`${base}command`, '{"type": "lock-out", "antenna": "dish"}');
  station.journal.event('station', 'listed', 'The public names are being listed');
  for (let waitedMs = 0; waitedMs < PATIENCE_MS; waitedMs += 50) {
    if (AWAITED_TOPICS.every((topic) => seen.has(topic))) break;
    await pause(50);
  }
  await client.endAsync();
  if (seen.has('result')) seen.add('command');
  for (const topic of seen) yield `topic ${topic}`;
}

export async function* daemonNames({ library }) {
  const folder = mkdtempSync(join(tmpdir(), 'boresight-'));
  const path = join(folder, 'station.yaml');
  writeFileSync(path, JSON.stringify(configIn(folder)));
  let daemon;
  try {
    daemon = await library.startDaemon(path);
    yield* namesOfStation(library, daemon.station);
    yield* routeNames(daemon);
    yield* topicNames(daemon);
  } finally {
    await daemon?.stop();
    rmSync(folder, { recursive: true, force: true });
  }
}
