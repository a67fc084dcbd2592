import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type uPlot from 'uplot';
import type { Pass, PassReport } from '../../../api/types.js';
import { Chart } from '../../parts/chart.js';
import { Empty, Panel } from '../../parts/panel.js';
import { useQuery } from '../../station/queries.js';
import { dateTimeOf, duration, quantity, UNKNOWN } from '../../text/format.js';
import { Table } from './table.js';

const PLOTS = [
  { key: 'levelDbm', label: 'Lowest level, dBm', unit: 'dBm', decimals: 1 },
  { key: 'errorDeg', label: 'Largest pointing error, °', unit: '°', decimals: 3 },
] as const;

function Plots({ pass: { antenna, target, from, to } }: { pass: Pass }): VNode {
  const { answer } = useQuery<PassReport>('pass-report', { antenna, from, to }, { keep: true });
  const plot = answer?.passes.find((other) => other.from === from)?.plot;
  const data = useMemo(
    () =>
      PLOTS.map(({ key }): uPlot.AlignedData => {
        const values = [...(plot?.[key] ?? [])];
        return [
          values.map((_, step) => Date.parse(from) / 1000 + step * (plot?.stepS ?? 1)),
          values,
        ];
      }),
    [plot],
  );
  return (
    <Panel title={`${target} on ${antenna}`} aside={<small>{dateTimeOf(from)} UTC</small>}>
      <div class="pass-plots">
        {PLOTS.map(({ key, label, unit, decimals }, at) => (
          <figure key={key}>
            <figcaption>{label}</figcaption>
            <Chart
              label={label}
              data={data[at] ?? [[]]}
              range={[Date.parse(from) / 1000, Date.parse(to) / 1000]}
              lines={[{ label, look: 'trace' }]}
              unit={unit}
              decimals={decimals}
              fromZero={key === 'errorDeg'}
            />
          </figure>
        ))}
      </div>
    </Panel>
  );
}

const length = (lengthS: number | null): string =>
  lengthS === null ? UNKNOWN : duration(lengthS * 1000);

export function Passes({ report }: { report: PassReport }): VNode {
  const [chosen, setChosen] = useState<Pass | null>(null);
  const passes = report.passes.toReversed();
  const shown =
    passes.find(({ from, antenna }) => from === chosen?.from && antenna === chosen.antenna) ??
    passes[0];
  if (shown === undefined) {
    return (
      <Panel title="Passes">
        <Empty>No pass was tracked then</Empty>
      </Panel>
    );
  }
  const choose = (pass: Pass): void => {
    setChosen(pass);
    document.querySelector('main')?.scrollTo(0, 0);
  };
  return (
    <>
      <Plots pass={shown} />
      <Panel title="Passes">
        <Table
          label="Passes"
          items={passes}
          columns={{
            'From, UTC': (pass) => (
              <button
                class="small"
                aria-pressed={pass === shown}
                title="Plot it"
                onClick={() => choose(pass)}
              >
                {dateTimeOf(pass.from)}
              </button>
            ),
            Target: ({ target, antenna }) => `${target} on ${antenna}`,
            Length: ({ durationS }) => length(durationS),
            Highest: ({ maxElDeg }) => quantity(maxElDeg, 1, '°'),
            'First lock': ({ firstLockAfterS }) => length(firstLockAfterS),
            Locked: ({ lockedS, lockedPct }) =>
              lockedS === null ? UNKNOWN : `${length(lockedS)}, ${quantity(lockedPct, 0, '%')}`,
            'Mean level': ({ meanLevelDbm }) => quantity(meanLevelDbm, 1, 'dBm'),
            'RMS error': ({ rmsErrorDeg }) => quantity(rmsErrorDeg, 3, '°'),
            'Peak error': ({ maxErrorDeg }) => quantity(maxErrorDeg, 3, '°'),
          }}
        />
      </Panel>
    </>
  );
}
