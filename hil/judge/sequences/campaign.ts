import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../../../src/core/errors.js';
import { drawSequence, runSequence } from './sequence.js';
import { scenarioText, shrink } from './shrink.js';

export interface Campaign {
  readonly firstSeed: number;
  readonly count: number;
  /** Workers share a campaign by each taking every so many seeds. */
  readonly stride?: number;
  /** Where the first failures of each kind are written, shrunk. Without it they are only listed. */
  readonly folder?: string;
  /** It ends after so many failures. */
  readonly mostFailures?: number;
}

export interface Finding {
  readonly seed: number;
  readonly what: string;
  readonly file?: string | undefined;
}

export interface Totals {
  sequences: number;
  simulatedS: number;
  radiatedS: number;
  switchMoves: number;
  failed: number;
}

const SHRUNK_OF_A_KIND = 2;

/** Runs the sequences of a range of seeds, and tells of each that fails. */
export async function runCampaign(
  { firstSeed, count, stride = 1, folder, mostFailures = Infinity }: Campaign,
  onFinding: (finding: Finding) => void,
  onSequence: () => void = () => undefined,
): Promise<Totals> {
  const totals = { sequences: 0, simulatedS: 0, radiatedS: 0, switchMoves: 0, failed: 0 };
  const seen = new Map<string, number>();
  for (
    let seed = firstSeed;
    seed < firstSeed + count && totals.failed < mostFailures;
    seed += stride
  ) {
    const sequence = drawSequence(seed);
    const result = await runSequence(sequence).catch((error: unknown) => messageOf(error));
    totals.sequences++;
    onSequence();
    if (typeof result === 'string') {
      totals.failed++;
      onFinding({ seed, what: `the run ended with an error: ${result}` });
      continue;
    }
    totals.simulatedS += result.simulatedS;
    totals.radiatedS += result.metrics.radiatedS ?? 0;
    totals.switchMoves += result.metrics.switchMoves ?? 0;
    if (result.passed) continue;
    totals.failed++;
    const [violation] = result.violations ?? [];
    const what = violation
      ? `${violation.rule}: ${violation.what}`
      : (result.checks.find(({ passed }) => !passed)?.found ?? '');
    seen.set(what, (seen.get(what) ?? 0) + 1);
    let file: string | undefined;
    if (violation && folder !== undefined && Number(seen.get(what)) <= SHRUNK_OF_A_KIND) {
      file = join(folder, `seed-${seed}.yaml`);
      mkdirSync(folder, { recursive: true });
      writeFileSync(file, scenarioText(await shrink({ sequence, violation })));
    }
    onFinding({ seed, what, file });
  }
  return totals;
}
