import { basename, resolve } from 'node:path';
import type { Command } from 'commander';
import { BUILT_IN_FOLDER } from '../../../hil/bench/load-scenario.js';
import { OutputFile } from '../../../hil/bench/output-file.js';
import { causeOf, suiteJunit, suitePage } from '../../../hil/bench/report/suite-report.js';
import { summaryOf, tally } from '../../../hil/bench/report/suite-report.js';
import { runSuite, scenarioFiles, type SuiteCase } from '../../../hil/bench/suite.js';
import { Progress, resultJson } from '../bench-output.js';
import { interruption } from '../interruption.js';
import { integerIn } from '../options.js';
import { formatTable, print, printJson } from '../output.js';

interface Flags {
  variants?: boolean;
  seeds: number;
  realTime?: boolean;
  junit?: string;
  html?: string;
  json?: boolean;
}

function caseText(one: SuiteCase): string {
  const causes = causeOf(one).split('\n').filter(Boolean);
  return formatTable([[one.verdict.padEnd(9), one.name], ...causes.map((cause) => ['', cause])]);
}

async function run(folder: string = BUILT_IN_FOLDER, flags: Flags): Promise<void> {
  const files = scenarioFiles(folder);
  const [junit, html] = [flags.junit, flags.html].map((path) => path && new OutputFile(path));
  const progress = new Progress();
  const { signal } = interruption();
  const cases: SuiteCase[] = [];
  for await (const one of runSuite(folder, files, {
    ...flags,
    signal,
    onProgress: progress.show,
  })) {
    cases.push(one);
    progress.clear();
    if (!flags.json) print(caseText(one));
  }
  const name = basename(resolve(folder));
  if (junit) junit.close(suiteJunit(name, cases));
  if (html) html.close(suitePage(name, cases));
  const counts = tally(cases);
  const listed = cases.map(({ name, verdict, error, result }) => {
    return { name, verdict, error, ...(result && resultJson(result)) };
  });
  if (flags.json) printJson({ ...counts, cases: listed });
  else print(summaryOf(cases));
  if (cases.some((one) => one.isBadInput)) process.exitCode = 2;
  else if (counts.failed + counts.error > 0 || signal.aborted) process.exitCode = 1;
}

export function define(command: Command): void {
  command
    .argument('[folder]', 'a folder of scenarios; by default the built-in ones')
    .option('--variants', 'also run each variant that expects something')
    .option('--seeds <count>', 'how many seeds to run of each', integerIn(1, 1000), 1)
    .option('--real-time', 'run at the pace of the clock, which real devices need')
    .option('--junit <file>', 'write JUnit XML')
    .option('--html <file>', 'write an HTML report with plots')
    .option('--json', 'print the results as JSON')
    .action(run);
}
