// kill -9 at random moments. Arguments: how many times, 100 by default, and a seed.
import { crashRepeatedly } from '../support/crashes.js';
import { inWorkspace, report } from './support.js';

const rounds = Number(process.argv[2] ?? 100);
const seed = Number(process.argv[3] ?? 1);
const { longestLossS } = await inWorkspace((space) => crashRepeatedly(space, rounds, seed));
report([
  ['kills, each resumed with all that it had accepted', rounds, null, ''],
  ['most telemetry lost', longestLossS, 5, 's'],
]);
