// Passes of a very large catalogue over 24 h, as a whole process, beside those of a tenth of it.
// `npm run bench -- large-catalogue [OBJECTS]`
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { formatTable } from '../../src/cli/output.js';
import { Random } from '../../src/core/random.js';
import { EPOCH_MS, randomLowOrbit, tleOf } from '../sky/orbits.js';
import { MAIN, scratchFolder } from '../support/program.js';

const MOST_MB = 500;
const MOST_GROWTH = 10;
const OBJECTS = Number(process.argv[2] ?? 250_000);
const REPORT = `import { isMainThread } from 'node:worker_threads';
if (isMainThread) process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())));`;

const folder = scratchFolder();

async function measure(count) {
  const random = new Random(1);
  const sets = Array.from({ length: count }, (_, at) =>
    tleOf(at + 1, `OBJECT ${at + 1}`, randomLowOrbit(random)),
  );
  const args = ['--import', folder.write('report.mjs', REPORT), MAIN, 'passes', '--json'];
  args.push('--site=48.73,21.25,250', '--from', new Date(EPOCH_MS).toISOString());
  args.push('--elements', folder.write('all.tle', sets.join('')));
  const startMs = performance.now();
  const child = spawn(process.execPath, args);
  let notes = '';
  let passes = 0;
  child.stderr.on('data', (chunk) => (notes += chunk));
  child.stdout.on('data', (chunk) => {
    for (let at = chunk.indexOf('{'); at >= 0; at = chunk.indexOf('{', at + 1)) passes++;
  });
  const [status] = await once(child, 'close');
  if (status !== 0) throw new Error(notes);
  const usage = JSON.parse(notes.trim().split('\n').at(-1));
  return {
    count,
    passes,
    wallS: (performance.now() - startMs) / 1000,
    cpuS: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
    peakMB: usage.maxRSS / 1024,
    progress: notes.match(/^Searched/gm)?.length ?? 0,
  };
}

try {
  const runs = [await measure(OBJECTS / 10), await measure(OBJECTS)];
  const [small, large] = runs;
  console.log(
    formatTable([
      ['objects', 'passes', 'seconds', 'CPU seconds', 'peak MB', 'lines of progress'],
      ...runs.map((run) => Object.values(run).map((value) => `${Number(value.toFixed(1))}`)),
    ]),
  );
  const growth = large.cpuS / small.cpuS;
  console.log(
    `On ${availableParallelism()} cores, ten times the objects take ${growth.toFixed(1)} times the CPU.`,
  );
  if (large.peakMB > MOST_MB || growth > MOST_GROWTH) process.exitCode = 1;
} finally {
  folder.remove();
}
