// `mute [trials]`: in real time, from the position reading that shows the dish past its pointing
// limit, or from the end of an exchange then on the wire, to the first byte of the mute.
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { loadScenario } from '../../hil/bench/load-scenario.js';
import { Rig } from '../../hil/bench/rig.js';
import { sleep, systemClock as clock } from '../../src/core/clock.js';
import { Random } from '../../src/core/random.js';
import { until } from '../support/program.js';

const TARGET_MS = 50;
const trials = Number(process.argv[2] ?? 60);

const station = {
  devices: { io: null, 'hpa-b': null },
  chains: { uplink: { standby: null, switch: null, permit: null, maxPointingErrorDeg: 0.3 } },
  site: null,
};
const overrides = { station, events: [] };
const rig = new Rig(loadScenario('rf-uplink', { mode: 'manual', overrides }), clock);
const chain = rig.bench.rf.chains.get('uplink');

/** Listens at the controller's end of a device's line. */
function tap(device, heard, sent) {
  const { transport } = rig.bench.wiring.device(device).line;
  const { open } = transport;
  transport.open = async (events) => {
    const connection = await open({ ...events, data: (bytes) => (heard(), events.data(bytes)) });
    return { ...connection, write: (bytes) => (sent?.(bytes), connection.write(bytes)) };
  };
}

let at = {};
let positionMs = 0;
tap('rotor', () => (positionMs = clock.monotonicMs()));
tap(
  'hpa-a',
  () => at.mute === undefined && (at.answer = clock.monotonicMs()),
  (bytes) => bytes.includes('MUT=1') && (at.mute ??= clock.monotonicMs()),
);
rig.station.points.onChange(({ name, value }) => {
  if (name === 'chains.uplink.inhibits' && value.includes('pointing-error')) at.trip ??= positionMs;
});

await rig.start();
const random = new Random(1);
const delaysMs = [];
// Tells a slow mute from a machine that did not run the process.
const stalls = monitorEventLoopDelay({ resolution: 5 });
let worst = { delayMs: -1 };
stalls.enable();
for (let trial = 0; trial < trials; trial++) {
  await rig.command({ type: 'transmit', chain: 'uplink', on: true });
  await until('RF', () => chain.radiating);
  await sleep(clock, random.between(200, 800));
  at = {};
  stalls.reset();
  rig.inject({ type: 'runaway', axis: 'azimuth', rateDegS: trial % 2 ? 2 : -2, durationS: 0.3 });
  await until('the mute', () => at.trip && at.mute);
  const delayMs = at.mute - Math.max(at.trip, at.answer ?? 0);
  delaysMs.push(delayMs);
  if (delayMs > worst.delayMs) worst = { delayMs, stallMs: stalls.max / 1e6 };
  await rig.command({ type: 'transmit', chain: 'uplink', on: false });
  await sleep(clock, 400);
}
await rig.stop();

delaysMs.sort((a, b) => a - b);
const [medianMs, worstMs] = [delaysMs[trials >> 1], delaysMs.at(-1)];
console.log(
  `${trials} mutes: median ${medianMs.toFixed(1)} ms, worst ${worstMs.toFixed(1)} ms ` +
    `(to reach: ${TARGET_MS} ms); in that trial the event loop stalled for ${worst.stallMs.toFixed(0)} ms`,
);
process.exitCode = worstMs <= TARGET_MS ? 0 : 1;
