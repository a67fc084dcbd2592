// How many times faster than real time the built program simulates, start-up included.
// Arguments: [scenario] [modes...]
import { boresight } from '../support/program.js';

const [scenario = 'teleport', ...given] = process.argv.slice(2);
const modes = given.length > 0 ? given : ['step', 'conical', 'monopulse', 'intelligent'];

console.log('| scenario | mode | simulated s | wall s | times real time |\n|---|---|---|---|---|');
for (const mode of modes) {
  const startedMs = performance.now();
  const { stdout, stderr } = await boresight('sim', scenario, '--mode', mode, '--json');
  const wallS = (performance.now() - startedMs) / 1000;
  if (stdout === '') throw new Error(stderr);
  const { simulatedS } = JSON.parse(stdout);
  const cells = [scenario, mode, simulatedS, wallS.toFixed(1), Math.round(simulatedS / wallS)];
  console.log(`| ${cells.join(' | ')} |`);
}
