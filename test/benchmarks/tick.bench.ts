// How late the control tick starts with 16 tracking antennas and 500 devices, 100 of them absent:
// first left alone, then with 100 WebSocket clients (one never reads), the largest history reads,
// scrapes, pass searches and reloads of 5,000 targets. Argument: seconds for each, 200 by default.
// Further arguments go to the daemon's Node, as --cpu-prof does.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { WebSocket } from 'ws';
import { stringify } from 'yaml';
import { parseConfig } from '../../src/assembly/config/load.js';
import { client } from '../support/daemon.js';
import { until } from '../support/program.js';
import { inWorkspace, report, servePlant } from './support.js';
import * as fixtures from './tick/fixtures.js';
import { rack } from './tick/rack.js';

const [seconds = '200', ...execArgv] = process.argv.slice(2);
const measuredS = Number(seconds);
if (!(measuredS > 0)) throw new Error(`${seconds} is not a number of seconds`);

await inWorkspace(async (space) => {
  const plant = await servePlant(space, fixtures.scenario());
  const supplies = await rack(500 - Object.keys(plant.devices).length, 100);
  const devices = { ...plant.devices, ...supplies.devices };
  const station = await space.configure({ ...plant, devices, mqtt: { port: 0 } });
  const config = JSON.parse(readFileSync(station.file, 'utf8'));
  const dataDir = join(space.folder.path, config.dataDir);
  mkdirSync(dataDir);
  const from = fixtures.fillHistory(join(dataDir, 'history.db'), parseConfig(config).history);
  const many = fixtures.manyTargets(5000, 'many.tle');
  space.folder.write('many.tle', many.elements);
  const edits = [many.slots, many.orbits, {}].map((more) =>
    stringify({ ...config, targets: { ...config.targets, ...more } }),
  );

  const daemon = fork(space.folder.write('probe.mjs', fixtures.PROBE), [station.file], {
    execArgv,
  });
  space.keep({ stop: () => daemon.kill() });
  const api = client(station);
  for (const antenna of fixtures.ANTENNAS) {
    const order = { type: 'track', antenna, target: 'bird', mode: 'step' };
    await until(antenna, async () => (await api.send(order)).ok, 120_000);
  }
  const take = async () => (daemon.send('take'), (await once(daemon, 'message'))[0]);
  async function measure(name, work) {
    await take();
    await work;
    const { lateMs, busyMs } = await take();
    lateMs.sort((a, b) => a - b);
    const nearlyAllMs = lateMs[Math.ceil(0.999 * lateMs.length) - 1];
    return [
      [`${name}: 99.9 % of ${lateMs.length} ticks within`, nearlyAllMs, 20, 'ms'],
      [`${name}: the latest`, lateMs.at(-1), 100, 'ms'],
      [
        `${name}: the longest computing between timers`,
        busyMs.reduce((a, b) => Math.max(a, b), 0),
        null,
        'ms',
      ],
      [`${name}: times that this passed 20 ms`, busyMs.filter((ms) => ms > 20).length, null, ''],
    ];
  }
  await pause(10_000);
  const idle = await measure('alone', pause(measuredS * 1000));

  const endMs = Date.now() + measuredS * 1000;
  /** Each load runs at least `least` times, however short the measurement. */
  const repeat = async (pauseMs, work, least = 1) => {
    let count = 0;
    for (; count < least || Date.now() < endMs; count++) {
      await work(count);
      await pause(pauseMs);
    }
    return count;
  };
  const reading =
    (path, leastBytes = 0) =>
    async () => {
      const response = await fetch(`${station.url}/${path}`);
      const { byteLength } = await response.arrayBuffer();
      if (response.ok && byteLength >= leastBytes) return;
      throw new Error(`${path} gave ${response.status}, with ${byteLength} bytes`);
    };
  const reload = async (count) => {
    const edit = count % edits.length;
    space.folder.write(`${config.station.id}.yaml`, edits[edit]);
    const { ok, error } = await api.send({ type: 'reload' });
    if (!ok) throw new Error(error.message);
  };
  const sockets = [];
  const connect = async () => {
    const address = `${station.url.replace('http', 'ws')}/api/v1/stream`;
    for (let n = 0; n < 100; n++) sockets.push(new WebSocket(address).on('error', () => {}));
    await Promise.all(sockets.map((socket) => once(socket, 'message')));
    sockets[0].pause();
  };
  const history = `api/v1/history?point=${fixtures.LONG_POINT}&from=${from}&maxSamples=${fixtures.MOST_SAMPLES}`;
  const loads = {
    'largest history reads': repeat(
      3000,
      (n) => reading(`${history}&format=${n % 2 ? 'csv' : 'json'}`, 4e6)(),
      2,
    ),
    'largest journal reads': repeat(
      3000,
      reading(`api/v1/journal?limit=${fixtures.MOST_ENTRIES}`, 1e6),
    ),
    'searches for 40 passes': repeat(500, reading('api/v1/target-passes?target=leo&count=40')),
    'scrapes of the metrics': repeat(5000, reading('metrics')),
    'reads of the state and the points': repeat(
      2500,
      (n) => reading(`api/v1/${n % 2 ? 'points' : 'state'}`)(),
      2,
    ),
    reloads: repeat(8000, reload, edits.length),
  };
  const loaded = await measure('loaded', Promise.all([connect(), ...Object.values(loads)]));
  const connected = sockets.slice(1).filter((socket) => socket.readyState === WebSocket.OPEN);
  const online = Object.values((await api.get('state')).devices).filter((device) => device.online);
  report([
    ...idle,
    ...loaded,
    ['reading clients that were dropped', 99 - connected.length, 0, ''],
    ['present devices that are offline', 400 - online.length, 0, ''],
    ...(await Promise.all(
      Object.entries(loads).map(async ([name, count]) => [name, await count, null, '']),
    )),
  ]);
  for (const socket of sockets) socket.terminate();
  daemon.disconnect();
  await once(daemon, 'exit');
  supplies.close();
});
