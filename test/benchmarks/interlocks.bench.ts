// `interlocks [count] [first seed] [workers]`: random sequences before the judge of docs/judge.md.
// The first failures of each kind are shrunk to scenario files.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';

const [count = 100_000, first = 1, most = availableParallelism()] = process.argv
  .slice(2)
  .map(Number);
if (![count, first, most].every((value) => Number.isInteger(value) && value > 0)) {
  console.error('Usage: npm run bench -- interlocks [count] [first seed] [workers]');
  process.exit(2);
}
// Every core has a worker, and nearly all that a sequence allocates dies young.
const NODE_FLAGS = ['--single-threaded-gc', '--max-semi-space-size=64'];
const stride = Math.min(most, count);
const folder = process.env.JUDGE_FOLDER ?? join(tmpdir(), 'boresight-judge');
const totals = { sequences: 0, simulatedS: 0, radiatedS: 0, switchMoves: 0, failed: 0, cpuS: 0 };

let done = 0;

async function work(offset) {
  const campaign = { firstSeed: first + offset, count: count - offset, stride, folder };
  // The built program is faster than the sources under tsx.
  const program = new URL('../../dist/hil/judge/sequences/worker.js', import.meta.url);
  const worker = fork(program, [JSON.stringify(campaign)], { execArgv: NODE_FLAGS });
  worker.on('message', ({ finding, totals: its }) => {
    if (finding) console.log(`seed ${finding.seed}: ${finding.what} ${finding.file ?? ''}`.trim());
    else if (its) for (const key in totals) totals[key] += its[key];
    else if (++done % 2500 === 0) console.log(`${done} of ${count} done`);
  });
  await once(worker, 'close');
}

await Promise.all(Array.from({ length: stride }, (_, offset) => work(offset)));
const hours = (seconds) => (seconds / 3600).toFixed(1);
console.log(
  `${totals.sequences} sequences, ${hours(totals.simulatedS)} h simulated, ` +
    `${hours(totals.radiatedS)} h radiating, ${totals.switchMoves} switch moves, ` +
    `${((1000 * totals.cpuS) / totals.sequences).toFixed(1)} ms of CPU each: ${totals.failed} failed`,
);
process.exitCode = totals.failed > 0 || totals.sequences < count ? 1 : 0;
