// Tracking on stations drawn by seed, with default settings. It exits 1 on a missed figure.
// `npm run bench -- population [--count N] [--first SEED] [--jobs N] [--plot FILE] [ROW...]`,
// where a row is plain, worn, jam or backlash. `--minutes N` starts no station after that
// time, and `--show` prints the first station as a scenario.
import { writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { stringify } from 'yaml';
import { distributionSvg } from './population/plot.js';
import { keysOf, runStation } from './population/run-station.js';
import { runInWorkers, serveJobs } from './workers.js';

const ROWS = ['plain', 'worn', 'jam', 'backlash'];
const MODES = ['step', 'conical', 'intelligent'];
/** The median, nine in ten, and the worst, in % of the beamwidth. */
const MOST_ERROR_PCT = { plain: [6.5, 10, 20], worn: [8, 12, 25] };
const MOST_BACKLASH_PCT = 12;
/** From the first probe that begins after the jam, or from the jam if it is found before that. */
const MOST_JAM_S = 120;

const sorted = (values) => values.map((value) => value ?? Infinity).sort((a, b) => a - b);
const spreadOf = (values) => [0.5, 0.9, 1].map((q) => values[Math.ceil(q * values.length) - 1]);
const errorsOf = (runs) => sorted(runs.map(({ errorPct }) => errorPct));

function jobsOf(set, count, first) {
  const seeds = (share) => Array.from({ length: Math.ceil(share * count) }, (_, i) => first + i);
  if (set !== 'backlash') return seeds(set === 'jam' ? 0.2 : 1).map((seed) => ({ set, seed }));
  return seeds(1 / 15).flatMap((seed) => MODES.map((mode) => ({ set, seed, mode })));
}

/** Each line of the table: its name, runs, sorted values, and the limits of their spread. */
function linesOf(set, runs) {
  if (set === 'jam') {
    const seconds = (key) => sorted(runs.map((run) => run[key]));
    return [
      ['jam: s from the next probe', runs, seconds('jamFromProbeS'), [null, null, MOST_JAM_S]],
      ['jam: s from the jam', runs, seconds('jamFoundS'), []],
    ];
  }
  if (set !== 'backlash') return [[`${set}: % RMS`, runs, errorsOf(runs), MOST_ERROR_PCT[set]]];
  return MODES.map((mode) => {
    const some = runs.filter((run) => run.mode === mode);
    return [`backlash, ${mode}: % RMS`, some, errorsOf(some), [null, null, MOST_BACKLASH_PCT]];
  });
}

function report(sets, results) {
  const misses = [];
  console.log('| set | median | nine in ten | worst | lost | false alarms | stations |');
  console.log('|---|---|---|---|---|---|---|');
  const lines = sets.flatMap((set) =>
    linesOf(
      set,
      results.filter((run) => run.set === set),
    ),
  );
  for (const [name, runs, values, limits] of lines) {
    if (runs.length === 0) continue;
    const spread = spreadOf(values);
    const count = (test) => runs.filter(test).length;
    const counts = [count(({ lost }) => lost), count(({ alarms }) => alarms.length > 0)];
    const cells = [name, ...spread.map((value) => value.toFixed(1)), ...counts, runs.length];
    console.log(`| ${cells.join(' | ')} |`);
    spread.forEach((value, i) => {
      if (value > (limits[i] ?? Infinity))
        misses.push(`${name} ${value.toFixed(1)}, over ${limits[i]}`);
    });
  }
  for (const { set, seed, lost, alarms } of results) {
    if (lost) misses.push(`${set} seed ${seed} was lost`);
    if (alarms.length > 0) misses.push(`${set} seed ${seed} raised ${alarms.join(', ')}`);
  }
  console.log(misses.length > 0 ? `\nMissed:\n${misses.join('\n')}` : '\nEvery figure is reached.');
  return misses.length > 0 ? 1 : 0;
}

async function main({ count, first, jobs: workers, minutes, plot, show }, wanted) {
  const whole = [count, first, workers, minutes].every((text) => /^[1-9]\d{0,8}$/.test(text));
  if (!whole || !wanted.every((word) => ROWS.includes(word))) {
    console.error(
      `--count, --first, --jobs and --minutes take whole numbers from 1. The rows are: ${ROWS}`,
    );
    return 2;
  }
  const sets = ROWS.filter((set) => wanted.length === 0 || wanted.includes(set));
  // The sets take turns, so that a run which is cut short has some of each.
  const jobs = sets
    .map((set) => jobsOf(set, Number(count), Number(first)))
    .flatMap((some) => some.map((job, i) => ({ job, place: i / some.length })))
    .sort((a, b) => a.place - b.place)
    .map(({ job }) => job);
  if (show) {
    console.log(stringify(keysOf(jobs[0])));
    return 0;
  }
  const describe = ({ set, seed, mode, errorPct, jamFoundS }) =>
    `${set} seed ${seed}, ${mode}: ` +
    (set === 'jam' ? `${jamFoundS?.toFixed(0)} s` : `${errorPct?.toFixed(1)} %`);
  const endsAtMs = performance.now() + 60_000 * Number(minutes);
  const results = await runInWorkers(import.meta.url, jobs, Number(workers), describe, endsAtMs);
  if (plot) {
    const curves = sets
      .filter((set) => set in MOST_ERROR_PCT)
      .map((set) => [set, errorsOf(results.filter((run) => run.set === set))]);
    writeFileSync(plot, distributionSvg(Object.fromEntries(curves)));
  }
  return report(sets, results);
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    count: { type: 'string', default: '300' },
    first: { type: 'string', default: '1' },
    jobs: { type: 'string', default: String(availableParallelism()) },
    minutes: { type: 'string', default: '10000' },
    plot: { type: 'string' },
    show: { type: 'boolean' },
    worker: { type: 'boolean' },
  },
});
if (values.worker) serveJobs(runStation);
else process.exitCode = await main(values, positionals);
