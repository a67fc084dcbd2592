import { clamp } from '../core/angles.js';
import { isoTime } from '../core/clock.js';
import type { State } from './earth.js';
import type { ElementsStatus, TimeSpan } from './target.js';
import { DAY_MS } from './time.js';

/** Vectors at rising times, which may be interpolated within the span. */
export interface Series extends TimeSpan {
  readonly timesUtcMs: Float64Array;
  /** x, y and z for each time. */
  readonly values: Float64Array;
  /** Their rates per second, if they are known. */
  readonly rates?: Float64Array;
  /** How many points the polynomial goes through, if not four. */
  readonly points?: number;
}

const POINTS = 4;

function firstPoint({ timesUtcMs }: Series, utcMs: number, count: number): number {
  let low = 0;
  let high = timesUtcMs.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if ((timesUtcMs[middle] as number) <= utcMs) low = middle;
    else high = middle;
  }
  return clamp(low + 1 - (count >> 1), 0, timesUtcMs.length - count);
}

/**
 * The value and its rate from the polynomial through the nearest points: by default a cubic, or
 * Hermite's of degree 7 where the rates are known too.
 */
export function interpolate(series: Series, utcMs: number): State {
  const { timesUtcMs, values, rates } = series;
  const count = Math.min(series.points ?? POINTS, timesUtcMs.length);
  const first = firstPoint(series, utcMs, count);
  const points: number[] = [];
  for (let point = first; point < first + count; point++) {
    points.push(point);
    if (rates) points.push(point);
  }
  const nodesS = points.map((point) => ((timesUtcMs[point] as number) - utcMs) / 1000);
  const along = (axis: number): [number, number] => {
    // Newton's divided differences, in which a node that is given twice takes its rate.
    const terms = points.map((point) => values[3 * point + axis] as number);
    for (let order = 1; order < terms.length; order++) {
      for (let at = terms.length - 1; at >= order; at--) {
        const gapS = (nodesS[at] as number) - (nodesS[at - order] as number);
        const rise = (terms[at] as number) - (terms[at - 1] as number);
        terms[at] = gapS === 0 ? (rates?.[3 * (points[at] as number) + axis] ?? 0) : rise / gapS;
      }
    }
    let value = 0;
    let rate = 0;
    for (let at = terms.length - 1; at >= 0; at--) {
      rate = value - rate * (nodesS[at] as number);
      value = (terms[at] as number) - value * (nodesS[at] as number);
    }
    return [value, rate];
  };
  const [x, y, z] = [along(0), along(1), along(2)];
  return { position: { x: x[0], y: y[0], z: z[0] }, velocity: { x: x[1], y: y[1], z: z[1] } };
}

/** Where spans overlap, the later one holds. */
export function spanAt<T extends TimeSpan>(spans: readonly T[], utcMs: number): T | undefined {
  return spans.findLast(({ fromUtcMs, toUtcMs }) => fromUtcMs <= utcMs && utcMs <= toUtcMs);
}

function extentOf(spans: readonly TimeSpan[]): TimeSpan {
  return {
    fromUtcMs: spans[0]?.fromUtcMs ?? 0,
    toUtcMs: spans.reduce((latest, { toUtcMs }) => Math.max(latest, toUtcMs), 0),
  };
}

export function whyUncovered(name: string, spans: readonly TimeSpan[], utcMs: number): string {
  const { fromUtcMs, toUtcMs } = extentOf(spans);
  const gaps = utcMs > fromUtcMs && utcMs < toUtcMs ? ', with gaps' : '';
  return `the data of ${name} does not cover that time: it runs from ${isoTime(fromUtcMs)} to ${isoTime(toUtcMs)}${gaps}`;
}

/** Tabulated data is old in its last tenth, or its last day, and stale once it has run out. */
export function statusBySpan(spans: readonly TimeSpan[], utcMs: number): ElementsStatus {
  const { fromUtcMs, toUtcMs } = extentOf(spans);
  const old = toUtcMs - utcMs < Math.min(DAY_MS, (toUtcMs - fromUtcMs) / 10);
  return { epochUtcMs: fromUtcMs, health: utcMs > toUtcMs ? 'stale' : old ? 'old' : 'fresh' };
}
