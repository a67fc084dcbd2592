// How soon a mute follows the position reading that shows the dish past its pointing limit.
// First in real time, for the software's own delay; then in simulated time, for what each driver
// and baud rate adds on the wire, alone and on a bus shared with a dead unit.
import { loadScenario } from '../../hil/bench/load-scenario.js';
import { Rig } from '../../hil/bench/rig.js';
import { sleep, systemClock } from '../../src/core/clock.js';
import { Random } from '../../src/core/random.js';
import { SimClock } from '../../src/core/sim-clock.js';

const TARGET_MS = 50;
const REAL_TRIALS = Number(process.argv[2] ?? 40);
const SIMULATED_TRIALS = 400;

const IS_MUTE = {
  comtech: (bytes) => bytes.includes('MUT=1'),
  paradise: (bytes) => bytes[6] === 0 && bytes[8] === 4,
  'seven-byte-buc': (bytes) => bytes[1] === 2 && bytes[2] === 0,
  'e2v-stellar': (bytes) => bytes[2] === 0x4e,
};
const LINES = [
  ...[38_400, 19_200, 9600, 4800, 2400].map((baud) => ['comtech', baud]),
  ...[38_400, 9600, 2400].map((baud) => ['paradise', baud]),
  ['seven-byte-buc', 9600],
  ['e2v-stellar', 9600],
];

function rigOf(clock, driver, baud, withDeadUnit) {
  const unit = { driver, baud, port: 'rs485' };
  const dead = { ...unit, address: driver === 'e2v-stellar' ? 0x31 : 2 };
  const station = {
    devices: { io: null, 'hpa-a': unit, 'hpa-b': withDeadUnit ? dead : null },
    chains: { uplink: { standby: null, switch: null, permit: null, maxPointingErrorDeg: 0.3 } },
    site: null,
  };
  const devices = {
    'hpa-a': { options: { warmUpS: 0 } },
    ...(withDeadUnit && { 'hpa-b': { signals: { powered: false } } }),
  };
  const overrides = { station, plant: { devices }, events: [] };
  return new Rig(loadScenario('rf-uplink', { mode: 'manual', overrides }), clock);
}

/** Listens at the controller's end of a device's line. */
function tap(rig, device, { heard, sent = () => {} }) {
  const { transport } = rig.bench.wiring.device(device).line;
  const { open } = transport;
  transport.open = async (events) => {
    const connection = await open({ ...events, data: (bytes) => (heard(), events.data(bytes)) });
    return { ...connection, write: (bytes) => (sent(bytes), connection.write(bytes)) };
  };
}

async function measure(rig, driver, trials) {
  const { clock } = rig;
  const chain = rig.bench.rf.chains.get('uplink');
  const random = new Random(1);
  const now = () => clock.monotonicMs();
  const until = async (test) => {
    for (const endMs = now() + 20_000; !test(); await sleep(clock, 10)) {
      if (now() > endMs) throw new Error(`${driver}: not so after 20 s: ${test}`);
    }
  };
  let at = {};
  let positionMs = 0;
  tap(rig, 'rotor', { heard: () => (positionMs = now()) });
  tap(rig, 'hpa-a', {
    heard: () => at.mute === undefined && (at.answer = now()),
    sent: (bytes) => IS_MUTE[driver](bytes) && (at.mute ??= now()),
  });
  rig.station.points.onChange(({ name, value }) => {
    if (name === 'chains.uplink.inhibits' && value.includes('pointing-error'))
      at.trip ??= positionMs;
  });
  chain.changed.add(() => chain.radiating || (at.off ??= now()));
  await rig.start();
  await sleep(clock, 2000);
  const worst = { ownMs: 0, firstByteMs: 0, offMs: 0 };
  for (let trial = 0; trial < trials; trial++) {
    await rig.command({ type: 'transmit', chain: 'uplink', on: true });
    await until(() => chain.radiating);
    await sleep(clock, random.between(300, 1300));
    at = {};
    rig.inject({ type: 'runaway', axis: 'azimuth', rateDegS: trial % 2 ? 2 : -2, durationS: 0.25 });
    await until(() => at.off);
    worst.ownMs = Math.max(worst.ownMs, at.mute - Math.max(at.trip, at.answer ?? 0));
    worst.firstByteMs = Math.max(worst.firstByteMs, at.mute - at.trip);
    worst.offMs = Math.max(worst.offMs, at.off - at.trip);
    await rig.command({ type: 'transmit', chain: 'uplink', on: false });
    await sleep(clock, 300);
  }
  await rig.stop();
  return worst;
}

if (REAL_TRIALS > 0) {
  const { ownMs } = await measure(
    rigOf(systemClock, 'comtech', 38_400, false),
    'comtech',
    REAL_TRIALS,
  );
  console.log(
    `Real time, worst of ${REAL_TRIALS}: the mute's first byte leaves ${ownMs.toFixed(1)} ms after ` +
      `the reading, or the exchange then on the wire (to reach: ${TARGET_MS} ms)\n`,
  );
  if (!(ownMs <= TARGET_MS)) process.exitCode = 1;
}

console.log(`Simulated, worst of ${SIMULATED_TRIALS}, in ms from the reading:\n`);
console.log('| driver | baud | first byte | RF off | with a dead unit: first byte | RF off |');
console.log('|---|---|---|---|---|---|');
for (const [driver, baud] of LINES) {
  const cells = [];
  for (const withDeadUnit of [false, true]) {
    const clock = new SimClock();
    const measuring = measure(rigOf(clock, driver, baud, withDeadUnit), driver, SIMULATED_TRIALS);
    const { firstByteMs, offMs } = await clock.settle(measuring, Infinity);
    cells.push(Math.ceil(firstByteMs), Math.ceil(offMs));
  }
  console.log(`| \`${driver}\` | ${baud} | ${cells.join(' | ')} |`);
}
