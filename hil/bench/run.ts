import { type Clock, sleep, systemClock } from '../../src/core/clock.js';
import { SimClock } from '../../src/core/sim-clock.js';
import { InputError } from '../../src/core/validate.js';
import type { JournalEntry } from '../../src/station/journal.js';
import type { Violation } from '../judge/case.js';
import type { Metrics, TruthRow } from '../plant/score.js';
import type { Bench } from './bench.js';
import type { Check } from './checks.js';
import { Rig } from './rig.js';
import type { Scenario } from './scenario.js';
import type { PastEvent } from './timeline.js';

/** Between slices of simulated time, signals and output get their turn. */
const SLICE_MS = 300_000;

export interface RunOptions {
  /** Needed where a device is real. */
  readonly realTime?: boolean | undefined;
  /** Ends the run early; it then fails. */
  readonly signal?: AbortSignal | undefined;
  readonly onRow?: ((row: TruthRow) => void) | undefined;
  readonly onEntry?: ((entry: JournalEntry, atS: number) => void) | undefined;
  readonly onProgress?: ((doneS: number, totalS: number) => void) | undefined;
}

export interface RunResult {
  readonly scenario: string;
  readonly description: string;
  readonly variant: string | null;
  /** `null` where the controller was not ours. */
  readonly mode: string | null;
  readonly seed: number;
  readonly metrics: Metrics;
  readonly simulatedS: number;
  readonly wallS: number;
  readonly checks: readonly Check[];
  readonly passed: boolean;
  readonly events: readonly PastEvent[];
  /** What the judge found, where the scenario asks for it. They are among the checks too. */
  readonly violations?: readonly Violation[] | undefined;
}

/** A run that is not `judged` has figures, but its expectations are left out. */
export function resultOf(
  bench: Bench,
  mode: string | null,
  wallS: number,
  judged = true,
): RunResult {
  const { name, variant, spec } = bench.scenario;
  const { metrics, ...results } = bench.results();
  const simulatedS = Math.round(bench.plant.elapsedMs() / 1000);
  const checks = judged ? results.checks : [];
  if (judged && simulatedS < Math.floor(bench.durationS)) {
    const wanted = `${bench.durationS} s`;
    checks.push({ name: 'length of the run', passed: false, wanted, found: `${simulatedS} s` });
  }
  return {
    scenario: name,
    description: spec.description,
    variant,
    mode,
    seed: spec.seed,
    metrics,
    simulatedS,
    wallS,
    checks,
    passed: checks.every((check) => check.passed),
    events: bench.timeline.past,
  };
}

const realDevicesOf = ({ spec }: Scenario): string[] =>
  Object.keys(spec.plant.devices).filter((id) => spec.plant.devices[id]?.real);

function clockFor(scenario: Scenario, realTime: boolean): Clock {
  if (realTime) return systemClock;
  const [real] = realDevicesOf(scenario);
  if (real === undefined) return new SimClock(Date.parse(scenario.spec.start));
  return scenario.located(() => {
    const problem = 'this scenario drives real equipment; run it with --real-time';
    throw InputError.at(['plant', 'devices', real, 'real'], problem);
  });
}

async function passTime(rig: Rig, { signal, onProgress }: RunOptions): Promise<void> {
  const { clock, bench, plant } = rig;
  for (;;) {
    const leftMs = bench.durationS * 1000 - plant.elapsedMs();
    if (leftMs < 1e-3 || signal?.aborted) return;
    if (clock instanceof SimClock) {
      await clock.advance(Math.min(leftMs, SLICE_MS));
      await new Promise(setImmediate);
    } else {
      await sleep(clock, Math.min(leftMs, 100));
    }
    onProgress?.(plant.elapsedMs() / 1000, bench.durationS);
  }
}

/** Runs our own station through a scenario, and scores it. */
export async function runScenario(
  scenario: Scenario,
  options: RunOptions = {},
): Promise<RunResult> {
  const startedMs = systemClock.monotonicMs();
  const clock = clockFor(scenario, options.realTime ?? false);
  const finish = (work: Promise<void>): Promise<void> =>
    clock instanceof SimClock ? clock.settle(work, 3_600_000) : work;
  const judging = scenario.spec.judge ? await import('../judge/judge.js') : undefined;
  const rig = new Rig(scenario, clock);
  const judge = judging && new judging.Judge(rig);
  rig.onEntry((entry) => options.onEntry?.(entry, rig.plant.elapsedMs() / 1000));
  const stopRows = rig.bench.onRow((row) => options.onRow?.(row));
  try {
    await finish(rig.start());
    await passTime(rig, options);
    rig.bench.checks.push(...(judge?.checks() ?? []));
    const wallS = (systemClock.monotonicMs() - startedMs) / 1000;
    const result = resultOf(rig.bench, scenario.spec.mode, wallS);
    return judge ? { ...result, violations: [...judge.violations] } : result;
  } finally {
    judge?.stop();
    stopRows();
    await finish(rig.stop());
  }
}
