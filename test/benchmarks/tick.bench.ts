// How late the control tick starts with 16 tracking antennas: first left alone, then with 100
// WebSocket clients (one never reads), history queries and pass searches. Argument: seconds for
// each, 200 by default.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as pause } from 'node:timers/promises';
import { WebSocket } from 'ws';
import { loadScenario } from '../../hil/bench/load-scenario.js';
import { packagePath } from '../../src/core/package-files.js';
import { client } from '../support/daemon.js';
import { until } from '../support/program.js';
import { inWorkspace, report, servePlant } from './support.js';

const measuredS = Number(process.argv[2] ?? 200);
const ids = Array.from({ length: 16 }, (_, n) => `dish${n}`);

const PROBE = `
  import { startDaemon } from ${JSON.stringify(packagePath('dist/src/index.js'))};
  const { station } = await startDaemon(process.argv[2]);
  const lateMs = [];
  station.onTick((ms) => lateMs.push(ms));
  process.on('message', () => process.send(lateMs.splice(0))).on('disconnect', process.exit);`;

function scenario() {
  const { station, plant } = loadScenario('drift').spec;
  const each = (entriesOf) => Object.fromEntries(ids.flatMap(entriesOf));
  const devices = each((id) => [
    [`${id}-rotor`, station.devices.rotor],
    [`${id}-beacon`, station.devices.beacon],
  ]);
  const antennas = each((id) => [
    [id, { ...station.antennas.dish, rotator: `${id}-rotor`, receiver: `${id}-beacon` }],
  ]);
  return {
    station: { station: station.station, devices, antennas },
    plant: {
      satellites: { ...plant.satellites, leo: { orbit: 'pass' } },
      antennas: each((id) => [[id, plant.antennas.dish]]),
    },
  };
}

await inWorkspace(async (space) => {
  const station = await space.configure({
    ...(await servePlant(space, scenario())),
    mqtt: { port: 0 },
  });
  const daemon = fork(space.folder.write('probe.mjs', PROBE), [station.file], { execArgv: [] });
  const api = client(station);
  for (const antenna of ids) {
    const order = { type: 'track', antenna, target: 'bird', mode: 'step' };
    await until(antenna, async () => (await api.send(order)).ok);
  }
  const take = async () => (daemon.send('take'), (await once(daemon, 'message'))[0]);
  async function measure(name) {
    await take();
    await pause(measuredS * 1000);
    const lateMs = (await take()).sort((a, b) => a - b);
    return [
      [
        `${name}: 99.9 % of ${lateMs.length} ticks within`,
        lateMs[Math.ceil(0.999 * lateMs.length) - 1],
        20,
        'ms',
      ],
      [`${name}: the latest`, lateMs.at(-1), null, 'ms'],
    ];
  }
  await pause(10_000);
  const idle = await measure('alone');

  const sockets = [];
  for (let n = 0; n < 100; n++) {
    sockets.push(
      new WebSocket(`${station.url.replace('http', 'ws')}/api/v1/stream`).on('error', () => {}),
    );
    await once(sockets[n], 'open');
  }
  sockets[0].pause();
  let loading = true;
  const repeat = async (path) => {
    let count = 0;
    for (; loading; count++, await pause(500)) {
      const answer = await api.get(path);
      if (answer.error) throw new Error(`${path}: ${answer.error.message}`);
    }
    return count;
  };
  const loads = [
    repeat('history?point=antennas.dish0.levelDbm'),
    repeat('target-passes?target=leo&count=40'),
  ];
  const loaded = await measure('loaded');
  loading = false;
  const [queries, searches] = await Promise.all(loads);
  const connected = sockets
    .slice(1)
    .filter((socket) => socket.readyState === WebSocket.OPEN).length;
  report([
    ...idle,
    ...loaded,
    ['reading clients that were dropped', 99 - connected, 0, ''],
    ['history queries', queries, null, ''],
    ['searches for 40 passes', searches, null, ''],
  ]);
  for (const socket of sockets) socket.terminate();
  daemon.disconnect();
});
