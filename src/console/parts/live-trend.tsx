import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type uPlot from 'uplot';
import type { HistoryResponse } from '../../api/types.js';
import { get } from '../station/http.js';
import { valueAt } from '../station/mirror.js';
import { station, stationUtcMs, useLive } from '../station/store.js';
import type { ChartSetup } from './chart-options.js';
import { Chart } from './chart.js';
import { type Sample, samplesOf, slide } from './series.js';

const MOST_SAMPLES = 600;
const LEAST_SHOWN_S = 60;

/**
 * A point's recorded history, continued from the live stream. Empty while the connection is down.
 */
function useTrend(point: string, spanS: number): readonly Sample[] {
  const [samples, setSamples] = useState<readonly Sample[]>([]);
  const live = useLive();
  useEffect(() => {
    setSamples([]);
    if (!live) return;
    const stepS = spanS / MOST_SAMPLES;
    let wanted = true;
    let takenS = 0;
    const from = new Date(stationUtcMs() - spanS * 1000).toISOString();
    get<HistoryResponse>('history', { point, from, maxSamples: MOST_SAMPLES }).then(
      (history) => {
        const past = samplesOf(history.samples, stepS);
        const before = (seen: readonly Sample[]): Sample[] =>
          past.filter(([timeS]) => timeS < (seen[0]?.[0] ?? Infinity));
        if (wanted) setSamples((seen) => [...before(seen), ...seen]);
      },
      // Without a history the trend starts from now.
      () => undefined,
    );
    const unwatch = station.watch((state) => {
      const timeS = stationUtcMs() / 1000;
      if (Math.abs(timeS - takenS) < stepS) return;
      takenS = timeS;
      const value = valueAt(state, point);
      setSamples((seen) => slide(seen, [timeS, typeof value === 'number' ? value : null], spanS));
    });
    return () => {
      wanted = false;
      unwatch();
    };
  }, [point, spanS, live]);
  return samples;
}

interface Props extends Omit<ChartSetup, 'lines'> {
  readonly point: string;
  readonly label: string;
  readonly spanS: number;
  /** A dashed level to compare with. */
  readonly reference?: number | null;
}

export function LiveTrend({ point, label, spanS, reference, ...setup }: Props): VNode {
  const samples = useTrend(point, spanS);
  const data = useMemo(
    (): uPlot.AlignedData => [
      samples.map(([timeS]) => timeS),
      samples.map(([, value]) => value),
      samples.map(() => reference ?? null),
    ],
    [samples],
  );
  const toS = samples.at(-1)?.[0] ?? Math.floor(stationUtcMs() / 60_000) * 60;
  const fromS = Math.min(samples[0]?.[0] ?? toS, toS - LEAST_SHOWN_S);
  const lines = [
    { label, look: 'trace' },
    { label: 'Reference', look: 'reference' },
  ] as const;
  return <Chart label={label} lines={lines} data={data} range={[fromS, toS]} {...setup} />;
}
