// Pointing accuracy on the reference plants, with default settings. It exits 1 on a missed figure.
// `npm run bench -- accuracy [--seeds N] [--first SEED] [--jobs N] [ROW...]`, where a row is
// `teleport` or `teleport/step`.
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { loadScenario } from '../../hil/bench/load-scenario.js';
import { runScenario } from '../../hil/bench/run.js';
import { runInWorkers, serveJobs } from './workers.js';

const RMS = { metric: 'rmsErrorHpbwPct', unit: '% RMS', digits: 1 };
const RELOCK = { metric: 'relockS', unit: 's to lock again', digits: 0 };
const MAIN_LOBE = { metric: 'mainLobeS', unit: 's to the main lobe', digits: 0 };
const RMS_DEG = { metric: 'fineRmsErrorDeg', unit: '° RMS', digits: 3 };
const PEAK = { metric: 'peakErrorHpbwPct', unit: '% at the worst', digits: 1 };
const MOST_PROBING = 1 / 5;

// The figures to reach are the scenarios' own expectations. Short runs take more seeds.
const ROWS = [
  ['teleport', 'step'],
  ['teleport', 'conical'],
  ['teleport', 'sequential-lobing'],
  ['teleport', 'monopulse'],
  ['teleport', 'monopulse-phase'],
  ['teleport', 'intelligent'],
  ['teleport-storm', 'intelligent'],
  ['teleport-storm', 'step', RELOCK],
  ['teleport-coast', 'intelligent'],
  ['teleport-young', 'intelligent', RMS, 4],
  ['teleport-manoeuvre', 'intelligent'],
  ['teleport-acquire', 'step', MAIN_LOBE, 20],
  ['leo', 'program', RMS, 4],
  ['leo', 'intelligent', RMS, 4],
  ['leo', 'monopulse', RMS, 4],
  ['leo', 'monopulse-phase', RMS, 4],
  ['drift', 'step', RMS, 4],
  ['sidelobe', 'conical', RMS, 4],
  ['sidelobe', 'intelligent', RMS, 4],
  ['x-y', 'intelligent', RMS, 4],
  ['x-y', 'monopulse', RMS, 4],
  ['polar', 'manual', PEAK, 4],
  ['ship', 'intelligent', RMS_DEG, 4],
  ['ship-storm', 'intelligent', RMS_DEG, 4],
].map(([scenario, mode, figure = RMS, times = 1]) => ({
  name: `${scenario}/${mode}`,
  ...{ scenario, mode, figure, times },
}));

const load = ({ scenario, mode }, seed) =>
  loadScenario(scenario, mode === 'monopulse-phase' ? { variant: mode, seed } : { mode, seed });

async function runJob({ name, seed }) {
  const row = ROWS.find((candidate) => candidate.name === name);
  const { metrics, checks } = await runScenario(load(row, seed));
  return { name, seed, metrics, missed: checks.filter(({ passed }) => !passed) };
}

const describe = ({ name, seed, metrics }) =>
  `${name} seed ${seed}: ${metrics.rmsErrorHpbwPct?.toFixed(2)} %`;

function tableRow(row, runs) {
  const { metric, unit, digits } = row.figure;
  const values = runs.map(({ metrics }) => metrics[metric] ?? Infinity);
  const mean = (numbers) => numbers.reduce((sum, value) => sum + value) / numbers.length;
  const probing = mean(runs.map(({ metrics }) => metrics.probingS / metrics.scoredS));
  const cells = [
    `\`${row.scenario}\``,
    row.mode,
    unit,
    load(row).spec.expect[metric]?.max ?? '',
    mean(values).toFixed(digits),
    Math.max(...values).toFixed(digits),
    `${(100 * probing).toFixed(1)} %`,
    runs.length,
  ];
  return `| ${cells.join(' | ')} |`;
}

/** Intelligent tracking's probing time over step-track's, seed by seed. */
function probingRatios(results) {
  const probingS = (name, seed) =>
    results.find((run) => run.name === name && run.seed === seed)?.metrics.probingS;
  return results
    .filter(({ name }) => name === 'teleport/step')
    .map(({ seed, metrics }) => probingS('teleport/intelligent', seed) / metrics.probingS)
    .filter((ratio) => !Number.isNaN(ratio));
}

async function main({ seeds, first, jobs: workers }, wanted) {
  const matches = (row, word) => word === row.scenario || word === row.name;
  const counts = [seeds, first, workers].every((text) => /^[1-9]\d*$/.test(text));
  if (!counts || !wanted.every((word) => ROWS.some((row) => matches(row, word)))) {
    const names = ROWS.map(({ name }) => name).join(', ');
    console.error(`--seeds, --first and --jobs take whole numbers from 1. The rows are: ${names}`);
    return 2;
  }
  const rows = ROWS.filter((row) => wanted.length === 0 || wanted.some((w) => matches(row, w)));
  const jobs = rows.flatMap(({ name, times }) =>
    Array.from({ length: times * seeds }, (_, i) => ({ name, seed: Number(first) + i })),
  );
  const results = await runInWorkers(import.meta.url, jobs, Number(workers), describe);

  console.log('| scenario | mode | figure | to reach | mean | worst | probing | seeds |');
  console.log('|---|---|---|---|---|---|---|---|');
  for (const row of rows) {
    const runs = results.filter(({ name }) => name === row.name);
    console.log(tableRow(row, runs));
  }
  const misses = results.flatMap(({ name, seed, missed }) =>
    missed.map(
      (check) => `${name} seed ${seed}: ${check.name} ${check.found}, wanted ${check.wanted}`,
    ),
  );
  const ratios = probingRatios(results);
  if (ratios.length > 0) {
    const worst = Math.max(...ratios);
    const line = `teleport/intelligent probes for at most ${worst.toFixed(3)} of step-track's time`;
    console.log(`\n${line}; to reach: ${MOST_PROBING}.`);
    if (worst > MOST_PROBING) misses.push(line);
  }
  console.log(misses.length > 0 ? `\nMissed:\n${misses.join('\n')}` : '\nEvery figure is reached.');
  return misses.length > 0 ? 1 : 0;
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seeds: { type: 'string', default: '5' },
    first: { type: 'string', default: '1' },
    jobs: { type: 'string', default: String(availableParallelism()) },
    worker: { type: 'boolean' },
  },
});
if (values.worker) serveJobs(runJob);
else process.exitCode = await main(values, positionals);
