// Start-up, memory and CPU of a daemon with one tracking antenna, one chain on the air, history and
// the embedded broker. Linux only. Argument: seconds to measure, 120 by default.
import { readFileSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { client } from '../support/daemon.js';
import { start, startBoresight } from '../support/program.js';
import { inWorkspace, report, servePlant } from './support.js';

const measuredS = Number(process.argv[2] ?? 120);
const TICKS_PER_S = 100;

const peakMB = (pid) =>
  (Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) * 1024) / 1e6;

function cpuS(pid) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return (Number(fields[11]) + Number(fields[12])) / TICKS_PER_S;
}

await inWorkspace(async (space) => {
  const config = await servePlant(space, {
    extends: 'drift',
    station: {
      devices: { hpa: { driver: 'comtech', baud: 38400 } },
      chains: { uplink: { antenna: 'dish', amplifier: 'hpa' } },
    },
  });
  const station = await space.configure({ ...config, mqtt: { port: 0 } });
  const bare = space.keep(start(process.execPath, ['-e', 'setInterval(() => {}, 1000)']));
  await pause(1000);

  const startedMs = performance.now();
  const { child } = space.keep(startBoresight(['run', '-c', station.file]));
  while (!(await fetch(`${station.url}/healthz`).catch(() => null))?.ok) await pause(10);
  const servingS = (performance.now() - startedMs) / 1000;

  const api = client(station);
  await api.dish((dish) => dish.azDeg !== null);
  await api.send({ type: 'track', antenna: 'dish', target: 'bird', mode: 'step' });
  await api.dish((dish) => dish.phase === 'tracking', 180_000);
  await api.send({ type: 'transmit', chain: 'uplink', on: true });
  await pause(10_000);
  const beforeS = cpuS(child.pid);
  await pause(measuredS * 1000);
  const share = (cpuS(child.pid) - beforeS) / measuredS;
  if (!(await api.get('state')).chains.uplink.transmitting) throw new Error('it is not on the air');
  report([
    ['serving after', servingS, 2, 's'],
    ['peak resident memory', peakMB(child.pid), 150, 'MB'],
    ['  a bare Node process', peakMB(bare.child.pid), null, 'MB'],
    ['share of a core', 100 * share, 5, '%'],
  ]);
});
