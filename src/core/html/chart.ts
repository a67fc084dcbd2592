import { escapeMarkup } from './markup.js';

export type Point = readonly [x: number, y: number];

export interface Chart {
  readonly title: string;
  readonly note: string;
  readonly xLabel: string;
  /** `spread` is a filled outline. Later shapes lie on top. */
  readonly shapes: readonly { style: 'line' | 'other' | 'spread'; points: readonly Point[] }[];
  readonly bands?: readonly {
    style: 'unscored' | 'event';
    from: number;
    to: number;
    label: string;
  }[];
  /** The span of y, where the points should not decide it. */
  readonly yRange?: readonly [number, number] | undefined;
}

const [WIDTH, HEIGHT, LEFT, TOP, RIGHT, BOTTOM] = [900, 240, 56, 8, 880, 200];

function rangeOf(values: readonly number[]): [number, number] {
  const [min, max] = [Math.min(...values), Math.max(...values)];
  return values.length === 0 ? [0, 1] : max - min < 1e-6 ? [min - 1, max + 1] : [min, max];
}

/** Round values, about `count` of them. */
function ticksOf([min, max]: readonly [number, number], count: number): number[] {
  const rough = (max - min) / count;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= rough) ?? 10);
  const first = Math.ceil(min / step);
  const length = Math.floor(max / step) - first + 1;
  return Array.from({ length }, (_, index) => Number(((first + index) * step).toPrecision(10)));
}

export function chartMarkup({ title, note, xLabel, shapes, bands = [], ...chart }: Chart): string {
  const all = shapes.flatMap(({ points }) => points);
  const xRange = rangeOf(all.map(([x]) => x));
  const yRange = rangeOf(chart.yRange ?? all.map(([, y]) => y));
  const place = (value: number, [min, max]: [number, number], from: number, to: number): number =>
    Math.round(10 * (from + (to - from) * Math.min(1, Math.max(0, (value - min) / (max - min))))) /
    10;
  const x = (value: number): number => place(value, xRange, LEFT, RIGHT);
  const y = (value: number): number => place(value, yRange, BOTTOM, TOP);
  const parts = [
    ...bands.map(
      ({ style, from, to, label }) =>
        `<rect class="${style}" x="${x(from)}" y="${TOP}" width="${Math.max(1, x(to) - x(from)).toFixed(1)}" height="${BOTTOM - TOP}"><title>${escapeMarkup(label)}</title></rect>`,
    ),
    ...ticksOf(xRange, 10).map(
      (tick) =>
        `<path class="grid" d="M${x(tick)} ${TOP}V${BOTTOM}"/><text x="${x(tick)}" y="${BOTTOM + 16}" text-anchor="middle">${tick}</text>`,
    ),
    ...ticksOf(yRange, 6).map(
      (tick) =>
        `<path class="grid" d="M${LEFT} ${y(tick)}H${RIGHT}"/><text x="${LEFT - 6}" y="${y(tick) + 4}" text-anchor="end">${tick}</text>`,
    ),
    ...shapes.map(
      ({ style, points }) =>
        `<polyline class="${style}" points="${points.map(([a, b]) => `${x(a)},${y(b)}`).join(' ')}"/>`,
    ),
    `<text x="${(LEFT + RIGHT) / 2}" y="${HEIGHT - 4}" text-anchor="middle">${xLabel}</text>`,
  ];
  return `<figure><figcaption>${title} <span>${note}</span></figcaption>
<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${title}">${parts.join('\n')}</svg></figure>`;
}
