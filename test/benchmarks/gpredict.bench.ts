// Gpredict's positions over seeded passes on a G-5500: through our rotctld port with a catalogue and
// with none, and through Hamlib's rotctld in front of the same plant. Time is simulated for all three.
// `npm run bench -- gpredict [--objects N] [--only catalogue|none] [--seeds 3,17] [SEEDS [FIRST_SEED]]`
import { once } from 'node:events';
import { connect } from 'node:net';
import { parseArgs } from 'node:util';
import { openEndpoint, PTY } from '../../hil/bench/endpoint.js';
import { emulators } from '../../hil/emulators/index.js';
import { Signals } from '../../hil/plant/signals.js';
import { formatTable } from '../../src/cli/output.js';
import { Random } from '../../src/core/random.js';
import { drawPass, replay, replayOnBoresight, rigFor } from '../antenna/gpredict.js';
import { startHamlib } from '../drivers/rotator/served.js';
import { randomLowOrbit, tleOf } from '../sky/orbits.js';
import { scratchFolder } from '../support/program.js';

const MOST_ERROR_DEG = 8;
/** Two runs of one pass differ by about this much, since a degree's rounding shifts every later step. */
const SAME_MEAN_DEG = 0.5;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    objects: { type: 'string', default: '200' },
    only: { type: 'string' },
    seeds: { type: 'string' },
  },
});
const [count = 200, first = 1] = positionals.map(Number);
const seeds =
  values.seeds?.split(',').map(Number) ?? Array.from({ length: count }, (_, at) => first + at);

/** Hamlib's daemon on a pseudo-terminal, behind which each pass puts its own plant. */
async function hamlibRotator() {
  const endpoint = await openEndpoint(PTY);
  const flags = ['-m', '603', '-r', endpoint.address, '-C', 'write_delay=0,post_write_delay=0'];
  const daemon = await startHamlib('rotctld', ...flags);
  const socket = connect({ port: daemon.port, host: '127.0.0.1', noDelay: true });
  socket.setEncoding('latin1');
  const exchange = async (line) => {
    socket.write(`${line}\n`);
    let reply = '';
    while (!/^RPRT.*\n|\n.*\n/.test(reply)) reply += (await once(socket, 'data'))[0];
    return reply;
  };
  // A position is asked for after each move, so that the move has arrived before time goes on.
  const ask = async (line) => {
    const reply = await exchange(line);
    if (line !== 'p') await exchange('p');
    return reply;
  };
  return {
    async run(pass) {
      const { clock, rig } = rigFor(pass);
      const truth = rig.plant.antenna('yagi');
      const emulator = emulators
        .find(({ driver }) => driver === 'gs232b')
        .create({
          clock,
          options: {},
          signals: new Signals(),
          mount: () => truth.mount,
          send: (bytes) => endpoint.write(bytes),
        });
      const unplug = endpoint.data.add((bytes) => emulator.receive(bytes));
      await clock.advance(1000);
      return replay(pass, { clock, ask, truth }).finally(unplug);
    },
    async close() {
      socket.destroy();
      await daemon.close();
      await endpoint.close();
    },
  };
}

const random = new Random(99_999);
const others = Array.from({ length: Number(values.objects) - 1 }, (_, at) =>
  tleOf(at + 1, `OBJECT ${at + 1}`, randomLowOrbit(random)),
).join('');
const folder = scratchFolder();
const hamlib = values.only === 'catalogue' ? null : await hamlibRotator();
const runs = { catalogue: [], none: [], hamlib: [] };
function miss(words) {
  console.log(words);
  process.exitCode = 1;
}

async function runWithCatalogue(seed, pass) {
  const catalogue = { all: folder.write('all.tle', others + pass.tle) };
  const planned = await replayOnBoresight(pass, { catalogue }, seed % 2 === 0);
  runs.catalogue.push(planned);
  if (planned.peakDeg <= MOST_ERROR_DEG && planned.refused === 0) return;
  const top = pass.maxElDeg.toFixed(0);
  miss(`Seed ${seed}, ${top}° high, with the catalogue: ${JSON.stringify(planned)}`);
}

try {
  for (const seed of seeds) {
    const pass = drawPass(seed);
    if (values.only !== 'none') await runWithCatalogue(seed, pass);
    if (!hamlib) continue;
    const [ours, theirs] = [await replayOnBoresight(pass), await hamlib.run(pass)];
    runs.none.push(ours);
    runs.hamlib.push(theirs);
    if (ours.meanDeg > theirs.meanDeg + SAME_MEAN_DEG || (ours.unwinds && !theirs.unwinds)) {
      miss(`Seed ${seed}, with none: ${JSON.stringify({ ours, theirs })}`);
    }
  }
} finally {
  await hamlib?.close();
  folder.remove();
}

const sum = (all, key) => all.reduce((total, run) => total + Number(run[key]), 0);
const row = (name, all) => [
  name,
  String(sum(all, 'unwinds')),
  Math.max(...all.map(({ peakDeg }) => peakDeg)).toFixed(1),
  (sum(all, 'meanDeg') / all.length).toFixed(2),
  String(sum(all, 'offS')),
];
console.log(
  formatTable([
    [
      `${seeds.length} passes`,
      'lose the beam',
      'worst error',
      'mean error',
      'seconds off the beam',
    ],
    ...(runs.catalogue.length > 0 ? [row(`with ${values.objects} objects`, runs.catalogue)] : []),
    ...(hamlib ? [row('with no catalogue', runs.none), row("Hamlib's rotctld", runs.hamlib)] : []),
  ]),
);
