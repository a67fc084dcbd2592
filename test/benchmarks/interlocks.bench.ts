// `interlocks [count] [first seed]`: random sequences of commands, faults and restarts against the
// plant's truth. One sequence alone prints its story.
import { runSequence } from '../rf/sequences.js';

const count = Number(process.argv[2] ?? 10_000);
const first = Number(process.argv[3] ?? 1);
const totals = { simulatedS: 0, radiatedS: 0, switchMoves: 0, failed: 0 };

for (let seed = first; seed < first + count; seed++) {
  const result = await runSequence(seed);
  for (const key of ['simulatedS', 'radiatedS', 'switchMoves']) totals[key] += result[key];
  if (count === 1) console.log(result.story.join('\n'));
  if (result.violations.length === 0) continue;
  totals.failed++;
  console.log(`seed ${seed} (${result.name}): ${result.violations[0]}`);
}

const hours = (seconds) => (seconds / 3600).toFixed(1);
console.log(
  `${count} sequences, ${hours(totals.simulatedS)} h simulated, ${hours(totals.radiatedS)} h radiating, ` +
    `${totals.switchMoves} switch moves: ${totals.failed} with a violation`,
);
process.exitCode = totals.failed > 0 ? 1 : 0;
