// A G-5500 through 200 seeded passes, beside the same drives sent the target's direction each second.
// `npm run bench -- amateur [--overhead] [SEEDS [FIRST_SEED]]`
import { parseArgs } from 'node:util';
import { loadScenario } from '../../hil/bench/load-scenario.js';
import { runScenario } from '../../hil/bench/run.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { overhead: { type: 'boolean' } },
});
const [count = 200, first = 1] = positionals.map(Number);
const variant = values.overhead ? 'overhead' : undefined;
const runs = [];
for (let seed = first; seed < first + count; seed++) {
  runs.push(await runScenario(loadScenario('amateur', { seed, variant })));
}

const row = (figure, wanted, of, digits) => {
  const values = runs.map(({ metrics }) => of(metrics));
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  return `| ${figure} | ${wanted} | ${mean.toFixed(digits)} | ${Math.max(...values).toFixed(digits)} |`;
};
const failed = runs.filter(({ passed }) => !passed);

console.log(
  [
    '| for one pass | to reach | mean | worst |',
    '|---|---|---|---|',
    row('unwindings', '0', (m) => m.unwindings, 0),
    row('peak error, degrees', values.overhead ? '15' : '6', (m) => m.peakErrorDeg, 2),
    row('motor starts', '', (m) => m.motorStarts, 0),
    row('motor starts, sent each second', '', (m) => m.motorStarts / m.motorStartsRatio, 0),
    row('their ratio', '0.5', (m) => m.motorStartsRatio, 2),
    '',
    `${runs.length - failed.length} of ${runs.length} seeds pass.`,
  ].join('\n'),
);
for (const { seed, checks } of failed) {
  const missed = checks
    .filter(({ passed }) => !passed)
    .map(({ name, found }) => `${name} ${found}`);
  console.log(`Seed ${seed}: ${missed.join(', ')}`);
}
if (failed.length > 0) process.exitCode = 1;
