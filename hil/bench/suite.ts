import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { BoresightError, isBadInput, messageOf, systemCodeOf } from '../../src/core/errors.js';
import { loadScenario, YAML_NAME } from './load-scenario.js';
import { Digest } from './report/digest.js';
import { titleOf } from './report/run-report.js';
import { type RunOptions, type RunResult, runScenario } from './run.js';
import type { Scenario } from './scenario.js';

export interface SuiteCase {
  readonly name: string;
  /** `unchecked` ran, but had nothing that could fail. */
  readonly verdict: 'passed' | 'failed' | 'error' | 'unchecked';
  readonly result?: RunResult;
  readonly digest?: Digest;
  readonly error?: string;
  readonly isBadInput?: boolean;
}

export interface SuiteOptions extends RunOptions {
  /** Each variant that expects something, and not only the default mode. */
  readonly variants?: boolean | undefined;
  /** How many, counting on from each scenario's own. */
  readonly seeds: number;
}

/** A name that starts with `_` is kept for files that scenarios build on. */
export function scenarioFiles(folder: string): string[] {
  let names: string[];
  try {
    names = readdirSync(folder).filter((name) => YAML_NAME.test(name) && !/^[_.]/.test(name));
  } catch (error) {
    const problems: Record<string, string> = {
      ENOENT: 'no such folder',
      ENOTDIR: 'this is a file, not a folder; run it with "boresight sim"',
    };
    const problem = problems[systemCodeOf(error) ?? ''] ?? messageOf(error);
    throw new BoresightError('invalid', `${folder}: ${problem}`);
  }
  if (names.length === 0) throw new BoresightError('not-found', `${folder}: it has no YAML files`);
  return names.sort();
}

function scenariosIn(path: string, { variants, seeds }: SuiteOptions): Scenario[] {
  const usual = loadScenario(path);
  const others = Object.keys(variants ? usual.spec.variants : {})
    .filter((variant) => variant !== usual.variant)
    .map((variant) => loadScenario(path, { variant }))
    .filter(({ spec }) => Object.keys(spec.expect).length > 0);
  return [usual, ...others].flatMap((scenario) =>
    Array.from({ length: seeds }, (_, index) => ({
      ...scenario,
      spec: { ...scenario.spec, seed: scenario.spec.seed + index },
    })),
  );
}

/** Runs each file in turn. One that is wrong is reported, and the rest still run. */
export async function* runSuite(
  folder: string,
  files: readonly string[],
  options: SuiteOptions,
): AsyncGenerator<SuiteCase> {
  for (const file of files) {
    try {
      for (const scenario of scenariosIn(resolve(folder, file), options)) {
        if (options.signal?.aborted) return;
        const digest = new Digest();
        const result = await runScenario(scenario, { ...options, onRow: (row) => digest.add(row) });
        const verdict = !result.passed ? 'failed' : result.checks.length ? 'passed' : 'unchecked';
        yield { name: titleOf(result), verdict, result, digest };
      }
    } catch (error) {
      yield {
        name: file,
        verdict: 'error',
        error: messageOf(error),
        isBadInput: isBadInput(error),
      };
    }
  }
}
