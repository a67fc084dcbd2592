import { type Command, Option } from 'commander';
import { describeCheck, showValue } from '../../hil/bench/checks.js';
import { builtInScenarios } from '../../hil/bench/load-scenario.js';
import { OutputFile } from '../../hil/bench/output-file.js';
import { Digest } from '../../hil/bench/report/digest.js';
import { runPage, titleOf } from '../../hil/bench/report/run-report.js';
import type { RunResult } from '../../hil/bench/run.js';
import { LARGEST_SEED, SCENARIO_MODES } from '../../hil/bench/scenario.js';
import { TraceFile } from '../../hil/bench/trace.js';
import type { TruthRow } from '../../hil/plant/score.js';
import { systemClock } from '../core/clock.js';
import { integerIn } from './options.js';
import { formatTable } from './output.js';

export interface ScenarioFlags {
  mode?: string;
  variant?: string;
  seed?: number;
  trace?: string;
  report?: string;
  json?: boolean;
}

/** The argument and the flags that `sim` and `hil` share. */
export function withScenarioFlags(command: Command): Command {
  return command
    .argument('<scenario>', 'a built-in name or a YAML file')
    .addOption(
      new Option('--mode <mode>', 'also picks the variant of that name').choices(SCENARIO_MODES),
    )
    .option('--variant <name>', "one of the scenario's variants")
    .option('--seed <number>', 'the same seed gives the same plant', integerIn(0, LARGEST_SEED))
    .option('--trace <file>', "write the plant's truth as CSV, a row a second")
    .option('--report <file>', 'write an HTML page that plots error, level and track')
    .addHelpText('after', () => `\nBuilt-in scenarios: ${builtInScenarios().join(', ')}`);
}

/** The trace and the report of one run, as far as the flags ask for them. */
export class RunFiles {
  private readonly trace: TraceFile | undefined;
  private readonly report: OutputFile | undefined;
  private readonly digest = new Digest();

  constructor({ trace, report }: ScenarioFlags, isLive: boolean) {
    this.trace = trace === undefined ? undefined : new TraceFile(trace, isLive);
    this.report = report === undefined ? undefined : new OutputFile(report);
  }

  readonly add = (row: TruthRow): void => {
    this.trace?.add(row);
    if (this.report) this.digest.add(row);
  };

  close(result: RunResult): void {
    this.trace?.close();
    this.report?.close(runPage(result, this.digest));
  }
}

export function resultJson(result: RunResult): Record<string, unknown> {
  const { scenario, variant, mode, seed, metrics, simulatedS, wallS, passed, checks } = result;
  return { scenario, variant, mode, seed, ...metrics, simulatedS, wallS, passed, checks };
}

export function resultText(result: RunResult): string {
  const figures = Object.entries(result.metrics)
    .filter(([, value]) => value !== null)
    .map(([name, value]) => [`  ${name}`, showValue(value)]);
  const checks = result.checks.map((one) => [one.passed ? 'passed' : 'FAILED', describeCheck(one)]);
  const heading = `${titleOf(result)}: ${result.simulatedS} s in ${result.wallS.toFixed(1)} s`;
  return [heading, formatTable(figures), formatTable(checks)].filter(Boolean).join('\n');
}

/** Progress on standard error, for a run that turns out long: one line, or a line now and then. */
export class Progress {
  private readonly periodMs = process.stderr.isTTY ? 500 : 5000;
  private dueMs = systemClock.monotonicMs() + 2000;

  readonly show = (doneS: number, totalS: number): void => {
    const nowMs = systemClock.monotonicMs();
    if (nowMs < this.dueMs) return;
    this.dueMs = nowMs + this.periodMs;
    this.clear();
    const text = `${Math.floor((100 * doneS) / totalS)} % (${Math.floor(doneS)} of ${totalS} s)`;
    process.stderr.write(process.stderr.isTTY ? text : `${text}\n`);
  };

  clear(): void {
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  }
}
