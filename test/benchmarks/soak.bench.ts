// A month of simulated time with faults every day, recording history up to its size limit.
// Argument: days, 30 by default. It makes 29,000 disk commits a day, so set TMPDIR to a RAM disk.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { HistoryKeeper } from '../../dist/src/history/keeper.js';
import { Recorder } from '../../dist/src/history/recorder.js';
import { loadScenario, Rig, SimClock } from '../../dist/src/index.js';
import { inWorkspace, report } from './support.js';

const days = Number(process.argv[2] ?? 30);
const DAY_S = 86_400;
const SETTLED_DAY = Math.min(5, days - 1);

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');

const daily = (hour, event) => ({ atS: hour * 3600, everyS: DAY_S, ...event });
const command = (hour, keys) => daily(hour, { type: 'command', command: keys });
const overrides = {
  durationS: days * DAY_S,
  station: {
    devices: { hpa: { driver: 'comtech', baud: 38400 } },
    chains: { uplink: { antenna: 'dish', amplifier: 'hpa' } },
  },
  events: [
    command(1, { type: 'transmit', chain: 'uplink', on: true }),
    daily(3, { type: 'fade', depthDb: 12, durationS: 1200 }),
    daily(5, { type: 'outage', durationS: 1800 }),
    daily(8, { type: 'cable', device: 'servo', state: 'unplugged', durationS: 120 }),
    daily(10, { type: 'cable', device: 'beacon', state: 'cut', durationS: 600 }),
    daily(12, { type: 'garble', device: 'servo', fraction: 0.1, durationS: 600 }),
    daily(14, { type: 'receiver', fault: 'frozen', durationS: 300 }),
    daily(16, { type: 'signal', device: 'hpa', name: 'fault', value: 'supply', durationS: 60 }),
    command(17, { type: 'reset', chain: 'uplink' }),
    daily(19, { type: 'clock-step', byS: 5 }),
  ],
};

await inWorkspace(async ({ folder }) => {
  const scenario = loadScenario('teleport', { mode: 'intelligent', overrides });
  const clock = new SimClock(Date.parse(scenario.spec.start));
  const rig = new Rig(scenario, clock);
  const retention = { secondDays: 7, minuteDays: 400, maxSizeMB: 100 };
  const keeper = new HistoryKeeper(join(folder.path, 'history.db'), retention);
  const recorder = new Recorder(rig.station, async (request) => keeper.serve(request));
  await clock.settle(rig.start());

  const rows = [];
  for (let day = 1; day <= days; day++) {
    for (let slice = 0; slice < DAY_S / 300; slice++) {
      await clock.advance(300_000);
      await new Promise(setImmediate);
    }
    collect();
    const bytes = readdirSync(folder.path).map((name) => statSync(join(folder.path, name)).size);
    const row = {
      heapMB: process.memoryUsage().heapUsed / 1e6,
      residentMB: process.memoryUsage().rss / 1e6,
      handles: readdirSync('/proc/self/fd').length + clock.pendingTimers,
      diskMB: bytes.reduce((a, b) => a + b) / 1e6,
    };
    const { phase } = rig.station.snapshot().antennas.dish;
    const figures = Object.entries(row).map(([name, value]) => `${name} ${value.toFixed(1)}`);
    console.error(`day ${day}: ${phase}, ${figures.join(', ')}`);
    if (phase !== 'tracking' || recorder.failure)
      throw new Error(recorder.failure ?? `it is ${phase}`);
    rows.push(row);
  }

  const toUtcMs = rig.station.clock.utcMs();
  const query = { point: 'antennas.dish.levelDbm', fromUtcMs: toUtcMs - DAY_S * 1000, toUtcMs };
  const startedMs = performance.now();
  const samples = await recorder.samples({ ...query, maxSamples: 2000 });
  const growth = (name) => rows.at(-1)[name] - rows[SETTLED_DAY - 1][name];
  const since = `from day ${SETTLED_DAY} to ${days}`;
  report([
    [`a day's trend, ${samples.length} samples`, performance.now() - startedMs, 200, 'ms'],
    [`heap growth ${since}`, growth('heapMB'), 2, 'MB'],
    [`resident growth ${since}`, growth('residentMB'), 20, 'MB'],
    [`growth of open files and timers ${since}`, growth('handles'), 3, ''],
    [`disk growth ${since}`, growth('diskMB'), 3, 'MB'],
  ]);
  await recorder.close();
});
