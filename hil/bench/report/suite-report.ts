import { describeCheck, showValue } from '../checks.js';
import type { SuiteCase } from '../suite.js';
import { escapeMarkup, page, table, verdictMarkup } from '../../../src/core/html/markup.js';
import { runMarkup } from './run-report.js';

export function tally(cases: readonly SuiteCase[]): Record<SuiteCase['verdict'], number> {
  const counts = { passed: 0, failed: 0, error: 0, unchecked: 0 };
  for (const { verdict } of cases) counts[verdict]++;
  return counts;
}

export const summaryOf = (cases: readonly SuiteCase[]): string =>
  Object.entries(tally(cases))
    .filter(([, count]) => count > 0)
    .map(([verdict, count]) => `${count} ${verdict === 'error' ? 'in error' : verdict}`)
    .join(', ');

/** Why a case did not pass. */
export function causeOf({ error, result, verdict }: SuiteCase): string {
  if (verdict === 'unchecked') return 'it expects nothing';
  const failed = result?.checks.filter((check) => !check.passed) ?? [];
  return error ?? failed.map(describeCheck).join('\n');
}

export function suiteJunit(name: string, cases: readonly SuiteCase[]): string {
  const counts = tally(cases);
  const timeS = cases.reduce((sum, { result }) => sum + (result?.wallS ?? 0), 0).toFixed(3);
  const totals = `name="${escapeMarkup(name)}" tests="${cases.length}" failures="${counts.failed}" errors="${counts.error}" skipped="${counts.unchecked}" time="${timeS}"`;
  const entries = cases.map((one) => {
    const tag = { passed: null, failed: 'failure', error: 'error', unchecked: 'skipped' }[
      one.verdict
    ];
    const cause = escapeMarkup(causeOf(one));
    const figures = escapeMarkup(JSON.stringify(one.result?.metrics ?? {}));
    return [
      `    <testcase classname="${escapeMarkup(name)}" name="${escapeMarkup(one.name)}" time="${(one.result?.wallS ?? 0).toFixed(3)}">`,
      ...(tag ? [`      <${tag} message="${cause}">${cause}</${tag}>`] : []),
      `      <system-out>${figures}</system-out>`,
      '    </testcase>',
    ].join('\n');
  });
  return `<?xml version="1.0" encoding="UTF-8"?>
<testsuites ${totals}>
  <testsuite ${totals}>
${entries.join('\n')}
  </testsuite>
</testsuites>
`;
}

export function suitePage(name: string, cases: readonly SuiteCase[]): string {
  const rows = cases.map((one) => [
    escapeMarkup(one.name),
    verdictMarkup(one.verdict),
    showValue(one.result?.metrics.rmsErrorHpbwPct ?? null),
    escapeMarkup(causeOf(one)),
  ]);
  const details = cases.map(({ name, verdict, result, digest }) =>
    result && digest
      ? `<details${verdict === 'failed' ? ' open' : ''}><summary>${escapeMarkup(name)}: ${verdictMarkup(verdict)}</summary>${runMarkup(result, digest)}</details>`
      : '',
  );
  const heads = ['scenario', 'result', 'RMS error, % of beam', 'cause'];
  return page(name, [`<p>${summaryOf(cases)}</p>`, table(heads, rows), ...details].join('\n'));
}
