import type { Command } from 'commander';
import { loadScenario } from '../../../hil/bench/load-scenario.js';
import { runScenario } from '../../../hil/bench/run.js';
import type { JournalEntry } from '../../station/journal.js';
import { Progress, resultJson, resultText, RunFiles, withScenarioFlags } from '../bench-output.js';
import type { ScenarioFlags } from '../bench-output.js';
import { interruption } from '../interruption.js';
import { formatTable, print, printJson, printNote } from '../output.js';

interface Flags extends ScenarioFlags {
  realTime?: boolean;
  verbose?: boolean;
}

async function simulate(source: string, flags: Flags): Promise<void> {
  const scenario = loadScenario(source, flags);
  const files = new RunFiles(flags, flags.realTime ?? false);
  const progress = new Progress();
  const tell = ({ subject, type, message }: JournalEntry, atS: number): void => {
    progress.clear();
    printNote(formatTable([[`${atS.toFixed(1).padStart(9)} s`, `${subject} ${type}: ${message}`]]));
  };
  const result = await runScenario(scenario, {
    realTime: flags.realTime,
    signal: interruption().signal,
    onRow: files.add,
    onProgress: progress.show,
    onEntry: flags.verbose ? tell : undefined,
  });
  progress.clear();
  files.close(result);
  if (flags.json) printJson(resultJson(result));
  else print(resultText(result));
  if (!result.passed) process.exitCode = 1;
}

export function define(command: Command): void {
  withScenarioFlags(command)
    .option('--real-time', 'run at the pace of the clock, which real devices need')
    .option('-v, --verbose', "show the station's events, alarms and commands")
    .option('--json', 'print the result as JSON')
    .action(simulate);
}
