import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Figure, Plot, Report } from '../../../api/types.js';
import type { Line } from '../../parts/chart-options.js';
import { Chart } from '../../parts/chart.js';
import { Fact } from '../../parts/readout.js';
import { Key } from '../../parts/key.js';
import { fixed, quantity } from '../../text/format.js';
import { columnsOf, MOST_DOTS } from './plot-data.js';

function figureText({ value, unit, uncertainty }: Figure): string {
  if (value === null) return 'Not determined';
  const decimals = unit === '' && Number.isInteger(value) ? 0 : unit.startsWith('°') ? 3 : 2;
  if (uncertainty === undefined) return quantity(value, decimals, unit);
  return `${fixed(value, decimals)} ± ${quantity(uncertainty, decimals, unit)}`;
}

function ReportPlot({ title, xLabel, yLabel, series }: Plot): VNode {
  const data = useMemo(() => columnsOf(series.map(({ points }) => points)), [series]);
  const few = (series[0]?.points.length ?? 0) <= MOST_DOTS;
  const lines = series.map(({ name }, at): Line => {
    return { label: name, look: at === 0 ? (few ? 'dots' : 'trace') : few ? 'rings' : 'reference' };
  });
  return (
    <figure>
      <figcaption>
        <b>{title}</b> · {yLabel}
      </figcaption>
      <Chart
        label={`${title}: ${yLabel} against ${xLabel}`}
        data={data}
        lines={lines}
        unit=""
        decimals={3}
        plainX
      />
      <p class="hint x-label">{xLabel}</p>
      {lines.length > 1 && (
        <Key entries={Object.fromEntries(lines.map(({ look, label }) => [look, label]))} />
      )}
    </figure>
  );
}

/** Any procedure's result. */
export function ReportView({ report: { figures, notes, plots } }: { report: Report }): VNode {
  return (
    <>
      <dl class="facts figures">
        {figures.map((figure) => (
          <Fact key={figure.name} label={figure.label}>
            {figureText(figure)}
          </Fact>
        ))}
      </dl>
      {notes.map((note) => (
        <p key={note}>{note}</p>
      ))}
      <div class="report-plots">
        {plots.map((plot) => (
          <ReportPlot key={plot.title} {...plot} />
        ))}
      </div>
    </>
  );
}
