import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type uPlot from 'uplot';
import type { HistoryResponse, PointView } from '../../../api/types.js';
import { Problem } from '../../parts/action.js';
import { Chart } from '../../parts/chart.js';
import { Icon } from '../../parts/icon.js';
import { Panel } from '../../parts/panel.js';
import { samplesOf } from '../../parts/series.js';
import { addressOf } from '../../station/http.js';
import { useQuery } from '../../station/queries.js';
import { decimalsOf } from '../../text/format.js';
import { ownerOf } from './picker.js';

export interface TimeRange {
  readonly fromMs: number;
  readonly toMs: number;
  /** `toMs` is only the last refresh: the plot and its export run to the present. */
  readonly upToNow?: boolean;
}

interface Props {
  readonly point: PointView;
  readonly range: TimeRange;
  readonly onZoom: (range: TimeRange) => void;
}

const MOST_PLOTTED = 1500;
const MOST_EXPORTED = 100_000;

export function Plot({ point, range: { fromMs, toMs, upToNow }, onZoom }: Props): VNode {
  const [from, to] = [fromMs, toMs].map((utcMs) => new Date(utcMs).toISOString());
  const question = { point: point.name, from, to: upToNow ? undefined : to };
  const { answer, problem } = useQuery<HistoryResponse>(
    'history',
    { ...question, maxSamples: MOST_PLOTTED },
    { keep: true },
  );
  const data = useMemo((): uPlot.AlignedData => {
    const samples = samplesOf(answer?.samples ?? [], (toMs - fromMs) / 1000 / MOST_PLOTTED);
    return [
      samples.map(([timeS]) => timeS),
      samples.map(([, value, , high]) => high ?? value),
      samples.map(([, value, low]) => low ?? value),
      samples.map(([, value]) => value),
    ];
  }, [answer]);
  const endS = Math.max(toMs / 1000, upToNow ? (data[0].at(-1) ?? 0) : 0);
  const title = `${ownerOf(point)}: ${point.label}${point.unit ? `, ${point.unit}` : ''}`;
  return (
    <Panel
      title={title}
      aside={
        <>
          {answer?.samples.length === 0 && <small>Nothing was recorded then</small>}
          <a
            class="button small"
            download={`${point.name}.csv`}
            href={addressOf('history', { ...question, maxSamples: MOST_EXPORTED, format: 'csv' })}
          >
            <Icon name="download" /> CSV
          </a>
        </>
      }
    >
      <Problem text={problem} />
      <Chart
        label={`History of ${title}`}
        data={data}
        range={[fromMs / 1000, endS]}
        lines={[
          { label: 'Highest', look: 'edge' },
          { label: 'Lowest', look: 'edge' },
          { label: 'Value', look: point.type === 'boolean' ? 'steps' : 'trace' },
        ]}
        unit={point.unit ?? ''}
        decimals={decimalsOf(point, 0.5)}
        legend
        onZoom={(fromS, toS) =>
          onZoom({ fromMs: Math.floor(fromS) * 1000, toMs: Math.ceil(toS) * 1000 })
        }
      />
    </Panel>
  );
}
