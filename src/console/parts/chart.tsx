import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { dark } from '../shell/preferences.js';
import { useCell } from '../station/cell.js';
import { type ChartSetup, optionsFor } from './chart-options.js';

interface Props extends ChartSetup {
  readonly label: string;
  /** The x values, in seconds if they are times, then a column for each line. */
  readonly data: uPlot.AlignedData;
  readonly range?: readonly [from: number, to: number];
  /** Lets a range be chosen by dragging. */
  readonly onZoom?: (from: number, to: number) => void;
}

/** Fills the box that its parent gives it. */
export function Chart({ label, data, range, onZoom, ...setup }: Props): VNode {
  const box = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot | null>(null);
  const latest = useRef({ data, range, onZoom });
  latest.current = { data, range, onZoom };
  const isDark = useCell(dark);

  useLayoutEffect(() => {
    const element = box.current;
    if (!element) return;
    const options = optionsFor(setup, getComputedStyle(element), () => latest.current);
    const chart = new uPlot(options, latest.current.data, element);
    plot.current = chart;
    const observer = new ResizeObserver(() => {
      const legendPx = setup.legend ? 2 * parseFloat(getComputedStyle(element).fontSize) : 0;
      chart.setSize({ width: element.clientWidth, height: element.clientHeight - legendPx });
    });
    observer.observe(element);
    return () => {
      observer.disconnect();
      chart.destroy();
    };
  }, [isDark, JSON.stringify(setup)]);

  useEffect(() => plot.current?.setData(data), [data, range?.[0], range?.[1]]);
  return <div class="chart" ref={box} role="img" aria-label={label} />;
}
