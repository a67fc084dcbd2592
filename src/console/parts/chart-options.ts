import uPlot from 'uplot';
import { dateOf, dateTimeOf, fixed, minuteOf, quantity, timeOf, UNKNOWN } from '../text/format.js';

export interface Line {
  readonly label: string;
  /** `edge`s come in pairs, high then low, and the space between them is shaded. */
  readonly look: 'trace' | 'steps' | 'dots' | 'rings' | 'reference' | 'edge';
}

export interface ChartSetup {
  readonly lines: readonly Line[];
  readonly unit: string;
  readonly decimals: number;
  /** The x values are plain numbers, not times. */
  readonly plainX?: boolean;
  /** The least span of the y axis, so that noise on a steady value does not fill the chart. */
  readonly leastSpan?: number;
  readonly fromZero?: boolean;
  readonly legend?: boolean;
}

interface Current {
  readonly range?: readonly [number, number];
  readonly onZoom?: (from: number, to: number) => void;
}

const decimalsFor = (step: number): number =>
  (String(Number(step.toPrecision(6))).split('.')[1] ?? '').length;

function timeLabel(timeS: number, stepS: number): string {
  if (timeS % 86_400 === 0) return dateOf(timeS * 1000).slice(5);
  return (stepS < 60 ? timeOf : minuteOf)(timeS * 1000);
}

function valueRange(
  low: number | null,
  high: number | null,
  { leastSpan, fromZero }: Pick<ChartSetup, 'leastSpan' | 'fromZero'>,
): [number, number] {
  if (low === null || high === null) return [0, 1];
  if (fromZero) return [0, Math.max(high * 1.15, leastSpan ?? 0) || 1];
  const half = Math.max(0.58 * (high - low), (leastSpan ?? 0) / 2) || 1;
  return [(low + high) / 2 - half, (low + high) / 2 + half];
}

/** A canvas knows no CSS, so the theme's colours and sizes are read from `style`. */
export function optionsFor(
  setup: ChartSetup,
  style: CSSStyleDeclaration,
  current: () => Current,
): uPlot.Options {
  const { lines, unit, decimals, plainX, legend = false } = setup;
  const colour = (name: string): string => style.getPropertyValue(`--${name}`);
  const em = parseFloat(style.fontSize);
  const [trace, muted] = [colour('trace'), colour('muted')];
  const axis: uPlot.Axis = {
    stroke: muted,
    font: `${Math.round(0.8 * em)}px ${style.fontFamily}`,
    grid: { stroke: colour('grid'), width: 1 },
    ticks: { show: false },
    gap: 0.4 * em,
  };
  const looks: Record<Line['look'], uPlot.Series> = {
    trace: { stroke: trace, width: 1.5 },
    steps: { stroke: trace, width: 1.5, paths: uPlot.paths.stepped?.({ align: 1 }) },
    dots: { stroke: trace, paths: () => null, points: { show: true, size: 7, fill: trace } },
    rings: {
      stroke: muted,
      paths: () => null,
      points: { show: true, size: 9, width: 1.5, fill: 'transparent' },
    },
    reference: { stroke: muted, width: 1.25, dash: [6, 5] },
    // A fade of one sample has no width to shade, so the edges are drawn too.
    edge: { stroke: `${trace}99`, width: 1 },
  };
  const edge = lines.findIndex(({ look }) => look === 'edge') + 1;
  const zoom = (chart: uPlot): void => {
    const { left, width } = chart.select;
    if (width > 4) current().onZoom?.(chart.posToVal(left, 'x'), chart.posToVal(left + width, 'x'));
    chart.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
  };
  return {
    width: 300,
    height: 100,
    padding: [0.6 * em, 1.2 * em, 0, 0],
    tzDate: (timeS) => uPlot.tzDate(new Date(timeS * 1000), 'Etc/UTC'),
    legend: { show: legend },
    cursor: { show: legend, y: false, drag: { x: !!current().onZoom, setScale: false } },
    hooks: { setSelect: [zoom] },
    scales: {
      x: {
        time: !plainX,
        range: (_, low, high) => [...(current().range ?? valueRange(low, high, {}))],
      },
      y: { range: (_, low, high) => valueRange(low, high, setup) },
    },
    axes: [
      {
        ...axis,
        size: 1.7 * em,
        space: 5 * em,
        values: (_, splits, _axis, _space, step) =>
          splits.map((at) => (plainX ? fixed(at, decimalsFor(step)) : timeLabel(at, step))),
      },
      {
        ...axis,
        space: 1.8 * em,
        size: (_, labels: string[] | null) =>
          em * (0.8 + 0.52 * Math.max(5, ...(labels ?? []).map(({ length }) => length))),
        values: (chart, splits, _axis, _space, step) => {
          const empty = chart.series.slice(1).every(({ min }) => !Number.isFinite(min));
          return splits.map((at) => (empty ? '' : fixed(at, decimalsFor(step))));
        },
      },
    ],
    bands: edge > 0 ? [{ series: [edge, edge + 1], fill: colour('trace-faint') }] : [],
    series: [
      {
        label: 'UTC',
        value: (_, at: number | null) => (at === null ? UNKNOWN : dateTimeOf(at * 1000)),
      },
      ...lines.map(({ label, look }) => ({
        label,
        points: { show: false },
        value: (_: uPlot, value: number | null) => quantity(value, decimals, unit),
        ...looks[look],
      })),
    ],
  };
}
