// Tracking and coasting on measured orbits, with default settings. It exits 1 on a missed figure.
import { existsSync, readdirSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { loadScenario } from '../../hil/bench/load-scenario.js';
import { runScenario } from '../../hil/bench/run.js';
import { messageOf } from '../../src/core/errors.js';
import { coast, stale, targetOf, young } from './orbit-runs.js';

const USAGE = `npm run bench -- orbits FOLDER [coast|young|stale|overhead...] [options]
FOLDER holds OEM files, and beside a low orbit's a .tle file of the same name.
  --seeds N       runs of each file (1); the short rows take several times as many
  --first SEED    the first seed (1), which also draws the site and the window
  --site=LAT,LON  this site
  --after HOURS   begin this long after the start of each file
  --only TEXT     only the files whose name holds this`;

/** A figure with `most` must hold in every run; one with `least`, over all of them. */
const FIGURES = {
  firstDay: { what: 'first day with no beacon, % RMS', most: 3 },
  thirdDay: { what: 'third day with no beacon, % RMS', most: 5 },
  young: { what: '30 minutes with no beacon after 30 with, % RMS', most: 15 },
  stale: { what: 'a low orbit on elements from before a burn, % RMS', most: 7 },
  overhead: { what: 'an overhead pass on 360° by 90°, peak degrees', most: 15 },
  honestLearning: { what: 'within two deviations in the two days of beacon, %', least: 90 },
  honestCoasting: { what: 'within two deviations in the three days without, %', least: 90 },
  honestYoung: { what: 'within two deviations in the 30 minutes without, %', least: 90 },
  honestPass: { what: 'within two deviations in a pass, %', least: 90 },
};

async function overhead(_, { seed }) {
  const { metrics } = await runScenario(loadScenario('amateur', { seed, variant: 'overhead' }));
  return { figures: { overhead: metrics.peakErrorDeg } };
}

function rowsFor(folder, only) {
  const files = readdirSync(folder)
    .filter((name) => /\.oem$/i.test(name) && name.includes(only))
    .map((name) => resolve(folder, name));
  const isSlow = (file) => targetOf(file, { latitudeDeg: 0, longitudeDeg: 0 }).motion !== 'orbit';
  const high = files.filter(isSlow);
  const low = files
    .map((file) => ({ file, tleFile: file.replace(/oem$/i, 'tle') }))
    .filter(({ file, tleFile }) => !high.includes(file) && existsSync(tleFile));
  return {
    coast: { run: coast, subjects: high, times: 1 },
    young: { run: young, subjects: high, times: 10 },
    stale: { run: stale, subjects: low, times: 12 },
    overhead: { run: overhead, subjects: ['amateur'], times: 200 },
  };
}

function choicesOf({ seeds, first, site, after }) {
  const [latitudeDeg, longitudeDeg] = site?.split(',').map(Number) ?? [];
  const isGood =
    [seeds, first].every((text) => /^[1-9]\d*$/.test(text)) &&
    (site === undefined || (Math.abs(latitudeDeg) <= 90 && Math.abs(longitudeDeg) <= 360)) &&
    (after === undefined || Number(after) >= 0);
  if (!isGood) throw new Error(USAGE);
  return { site: site && { latitudeDeg, longitudeDeg }, afterH: after && Number(after) };
}

function report(results) {
  console.log('| figure | to reach | mean | worst | runs |\n|---|---|---|---|---|');
  const missed = [];
  for (const [key, { what, most, least }] of Object.entries(FIGURES)) {
    const values = results.filter((figures) => key in figures).map((figures) => figures[key]);
    if (values.length === 0) continue;
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    const worst = most ? Math.max(...values) : Math.min(...values);
    const cells = [what, most ?? least, mean.toFixed(1), worst.toFixed(1), values.length];
    console.log(`| ${cells.join(' | ')} |`);
    if (!(most ? worst <= most : mean >= least)) missed.push(what);
  }
  console.log(missed.length > 0 ? `\nMissed:\n${missed.join('\n')}` : '\nEvery figure is reached.');
  return missed.length > 0 ? 1 : 0;
}

async function main() {
  const text = (otherwise) => ({ type: 'string', default: otherwise });
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { seeds: text('1'), first: text('1'), site: text(), after: text(), only: text('') },
  });
  const [folder, ...wanted] = positionals;
  if (folder === undefined) throw new Error(USAGE);
  const choices = choicesOf(values);
  const rows = rowsFor(folder, values.only);
  const names = wanted.length > 0 ? wanted : Object.keys(rows);
  if (!names.every((name) => Object.hasOwn(rows, name))) throw new Error(USAGE);
  const empty = names.find((name) => rows[name].subjects.length === 0);
  if (empty) throw new Error(`${folder} has no file for the row "${empty}"; name the other rows`);
  const results = [];
  for (const name of names) {
    const { run, subjects, times } = rows[name];
    for (const subject of subjects) {
      for (let count = 0; count < times * values.seeds; count++) {
        const seed = Number(values.first) + count;
        const { figures, note = '' } = await run(subject, { ...choices, seed });
        const shown = Object.values(figures).map((value) => value.toFixed(1));
        console.error(
          `${name} ${basename(subject.file ?? subject)} seed ${seed} ${note}: ${shown.join(' ')}`,
        );
        results.push(figures);
      }
    }
  }
  return report(results);
}

process.exitCode = await main().catch((error) => {
  console.error(messageOf(error));
  return 2;
});
