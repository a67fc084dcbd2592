// Passes of 1,000 low-orbit objects over 24 h, as whole processes, beside Skyfield and PyEphem.
// `npm run bench -- passes [CATALOGUE]`; without a catalogue it makes one. PYTHON names the
// interpreter that has the two peers.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { formatTable } from '../../src/cli/output.js';
import { Random } from '../../src/core/random.js';
import { Catalogue } from '../../src/sky/catalogue.js';
import { formatTle } from '../../src/sky/formats/tle.js';
import { Sgp4Orbit } from '../../src/sky/mean-elements.js';
import { DAY_MS } from '../../src/sky/time.js';
import { randomLowOrbit } from '../sky/orbits.js';
import { MAIN, scratchFolder } from '../support/program.js';

const SITE = [48.73, 21.25, 250];
const OBJECTS = 1000;
const PEER = fileURLToPath(new URL('passes-peer.py', import.meta.url));

function lowOrbits(path) {
  const random = new Random(1);
  const all = path
    ? Catalogue.read(path).objects()
    : Array.from({ length: 10 * OBJECTS }, (_, at) => ({
        sat: at + 1,
        data: randomLowOrbit(random),
      }));
  const epochs = all.map(({ data }) => data.epochUtcMs).sort((a, b) => a - b);
  const fromMs = Math.ceil(epochs[epochs.length >> 1] / DAY_MS) * DAY_MS;
  const objects = all.filter(
    ({ sat, data }) =>
      sat < 100_000 &&
      data.meanMotionRevDay > 11.25 &&
      Math.abs(data.epochUtcMs - fromMs) < 7 * DAY_MS &&
      new Sgp4Orbit(data).stateAt(fromMs + DAY_MS),
  );
  return { objects, fromMs };
}

/** The median of some runs, with the output. */
function timed(runs, command, args) {
  const results = Array.from({ length: runs }, () => {
    const startMs = performance.now();
    const { status, stdout, stderr, error } = spawnSync(command, args, { maxBuffer: 2 ** 30 });
    if (status !== 0) throw new Error(`${command} failed: ${error ?? stderr}`);
    return { seconds: (performance.now() - startMs) / 1000, stdout };
  });
  const { seconds, stdout } = results.sort((a, b) => a.seconds - b.seconds)[runs >> 1];
  return { seconds, passes: JSON.parse(stdout) };
}

function compare(ours, theirs) {
  const bySat = new Map();
  for (const pass of ours) bySat.set(pass[0], [...(bySat.get(pass[0]) ?? []), pass]);
  const gapsS = theirs.flatMap(([sat, aos, los]) => {
    const same = bySat.get(sat)?.find(([, from, to]) => from < los && to > aos);
    return same ? [Math.max(Math.abs(same[1] - aos), Math.abs(same[2] - los))] : [];
  });
  gapsS.sort((a, b) => a - b);
  const at = (share) => `${gapsS[Math.floor(share * (gapsS.length - 1))].toFixed(2)} s`;
  return [theirs.length - gapsS.length, ours.length - gapsS.length, at(0.5), at(1)];
}

const { objects, fromMs } = lowOrbits(process.argv[2]);
const folder = scratchFolder();
try {
  const fileOf = (count) => {
    const spread = Array.from(
      { length: count },
      (_, at) => objects[Math.floor((at * objects.length) / count)],
    );
    const lines = spread.flatMap(({ sat, data }) => formatTle(sat, data));
    return folder.write(`${count}.tle`, `${lines.join('\n')}\n`);
  };
  const boresight = (runs, file) =>
    timed(runs, process.execPath, [
      ...[MAIN, 'passes', `--site=${SITE}`, '--elements', file],
      ...['--from', new Date(fromMs).toISOString(), '--hours', '24', '--json'],
    ]);
  const count = Math.min(OBJECTS, objects.length);
  const file = fileOf(count);
  const own = boresight(7, file);
  const whole = own.passes
    .filter(({ aos, los }) => aos && los && Date.parse(los) < fromMs + DAY_MS)
    .map(({ sat, aos, los }) => [sat, Date.parse(aos) / 1000, Date.parse(los) / 1000]);
  const rows = [
    ['', 'seconds', 'times ours', 'passes', 'only theirs', 'only ours', 'median gap', 'worst gap'],
    ['Boresight', own.seconds.toFixed(3), '1', whole.length],
  ];
  for (const peer of ['Skyfield', 'PyEphem']) {
    const args = [PEER, peer.toLowerCase(), file, ...SITE, fromMs / 1000, 24].map(String);
    const { seconds, passes } = timed(1, process.env.PYTHON ?? '/usr/bin/python3', args);
    const ratio = (seconds / own.seconds).toFixed(1);
    rows.push([peer, seconds.toFixed(3), ratio, passes.length, ...compare(whole, passes)]);
  }
  console.log(`${count} objects over 24 h; passes that rise and set within that time`);
  console.log(formatTable(rows.map((row) => row.map(String))));
  const more = Math.min(10 * OBJECTS, objects.length);
  const growth = boresight(3, fileOf(more)).seconds / own.seconds;
  console.log(`${more} objects take ${growth.toFixed(1)} times as long as ${count}.`);
} finally {
  folder.remove();
}
