import { formatTable } from '../../src/cli/output.js';
import { workspace } from '../e2e/api-support.js';
import { startBoresight, until } from '../support/program.js';

/** Runs `work` with a workspace whose programs and files are removed afterwards. */
export async function inWorkspace(work) {
  let cleanUp;
  const space = workspace((task) => (cleanUp = task));
  try {
    return await work(space);
  } finally {
    await cleanUp();
  }
}

/** Serves a scenario on pseudo-terminals, and gives the config that connects to it. */
export async function servePlant(space, scenario) {
  const file = space.folder.write('plant.yaml', JSON.stringify(scenario));
  const { output } = space.keep(startBoresight(['hil', file, '--json']));
  return (await until('the plant', () => JSON.parse(output.stdout))).config;
}

/** Rows of `[what, measured, limit, unit]`. A figure over its limit fails the run. */
export function report(rows) {
  const cells = rows.map(([what, value, limit, unit]) => {
    const verdict = limit === null ? '' : `${value <= limit ? 'within' : 'MISSED'} ${limit}`;
    if (verdict.startsWith('MISSED')) process.exitCode = 1;
    return [what, `${Number(value.toFixed(2))} ${unit}`, verdict];
  });
  console.log(formatTable(cells));
}
