import { type Chart, chartMarkup, type Point } from '../core/html/chart.js';
import { escapeMarkup, page, table } from '../core/html/markup.js';
import type { Figure, Plot, Report } from '../commissioning/procedures/report.js';
import type { CommissioningView, RunView } from '../commissioning/view.js';
import { formatTable } from './output.js';

function figureRow({ label, value, unit, uncertainty }: Figure): [string, string] {
  if (value === null) return [label, 'not determined'];
  const shown = (number: number): string =>
    number.toFixed(unit === '' ? 0 : unit.includes('°') ? 3 : 1);
  const spread = uncertainty === undefined ? '' : ` ± ${shown(uncertainty)}`;
  return [label, `${shown(value)}${spread}${unit.startsWith('°') ? '' : ' '}${unit}`];
}

export const reportText = ({ figures, notes }: Report): string =>
  [formatTable(figures.map(figureRow)), ...notes].join('\n');

function runText({ procedure, state, progressPct, step, reason, report }: RunView): string {
  const head = `Last procedure: ${procedure}, ${state}`;
  if (state === 'running') return `${head}, ${progressPct} %: ${step}`;
  if (state === 'finished' && report) return `${head}, not yet accepted\n${reportText(report)}`;
  return reason === null ? head : `${head}: ${reason}`;
}

export function viewText({ run, pointingModel, peaks, accepted }: CommissioningView): string {
  const terms = Object.entries(pointingModel).map(([term, deg]) => [term, deg.toFixed(3)]);
  return [
    peaks === 0
      ? 'No pointing model.'
      : `Pointing model in use (peaks: ${peaks})\n${formatTable(terms)}`,
    ...Object.entries(accepted).map(
      ([name, report]) => `${name}, accepted ${report.time}\n${reportText(report)}`,
    ),
    ...(run ? [runText(run)] : []),
  ].join('\n\n');
}

/** A line breaks where it leaves measured points out, as an envelope does the main lobe. */
function stretchesOf(points: readonly Point[], measured: readonly Point[]): Point[][] {
  const stretches: Point[][] = [];
  for (const point of points) {
    const before = stretches.at(-1)?.at(-1);
    const goesOn = before && !measured.some(([x]) => x > before[0] && x < point[0]);
    if (goesOn) stretches.at(-1)?.push(point);
    else stretches.push([point]);
  }
  return stretches;
}

function plotMarkup({ title, xLabel, yLabel, series }: Plot): string {
  const legend = series
    .map(({ name }, i) => `${name} (${i === 0 ? 'thin' : 'broad'} line)`)
    .join(', ');
  const shapes = series.flatMap(({ points }, i): Chart['shapes'] =>
    i === 0
      ? [{ style: 'line', points }]
      : stretchesOf(points, series[0]?.points ?? []).map((stretch) => ({
          style: 'other',
          points: stretch,
        })),
  );
  return chartMarkup({
    title: escapeMarkup(title),
    note: escapeMarkup(series.length > 1 ? `${yLabel}: ${legend}` : yLabel),
    xLabel: escapeMarkup(xLabel),
    shapes: shapes.reverse(),
  });
}

export function reportPage(
  antenna: string,
  reports: readonly (readonly [string, Report])[],
): string {
  const sections = reports.flatMap(([name, { figures, notes, plots }]) => [
    `<h2>${escapeMarkup(name)}</h2>`,
    table(
      ['figure', 'value'],
      figures.map((each) => figureRow(each).map(escapeMarkup)),
    ),
    ...notes.map((note) => `<p>${escapeMarkup(note)}</p>`),
    ...plots.map(plotMarkup),
  ]);
  return page(`Commissioning of ${antenna}`, sections.join('\n'));
}
