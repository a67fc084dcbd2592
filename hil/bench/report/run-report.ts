import { type Direction, wrap180 } from '../../../src/core/angles.js';
import { showValue } from '../checks.js';
import type { RunResult } from '../run.js';
import { type Chart, chartMarkup, type Point } from '../../../src/core/html/chart.js';
import type { Digest, Slice } from './digest.js';
import { escapeMarkup, page, table, verdictMarkup } from '../../../src/core/html/markup.js';

const MOST_EVENTS_DRAWN = 200;

export function titleOf({ scenario, variant, mode, seed }: RunResult): string {
  const names = new Set([scenario, mode ?? 'outside controller', variant ?? scenario]);
  return `${[...names].join(', ')}, seed ${seed}`;
}

function bandsOf(result: RunResult, slices: readonly Slice[], unitS: number): Chart['bands'] {
  const unscored = slices.flatMap(({ first }, at) => {
    if (first.scored || slices[at - 1]?.first.scored === false) return [];
    const endS = slices.slice(at).find((later) => later.first.scored)?.first.timeS ?? Infinity;
    return {
      style: 'unscored',
      from: first.timeS / unitS,
      to: endS / unitS,
      label: 'not scored',
    } as const;
  });
  const events = result.events
    .filter(({ type }) => type !== 'check')
    .slice(0, MOST_EVENTS_DRAWN)
    .map(({ type, atS, durationS = 0 }) => {
      return {
        style: 'event',
        from: atS / unitS,
        to: (atS + durationS) / unitS,
        label: type,
      } as const;
    });
  return [...unscored, ...events];
}

/** Azimuth runs on through north, so that a pass stays one line. */
function skyPath(directions: readonly Direction[], nearAzDeg: number): Point[] {
  let lastDeg = nearAzDeg;
  return directions.map(({ azDeg, elDeg }) => [(lastDeg += wrap180(azDeg - lastDeg)), elDeg]);
}

function trackChart(slices: readonly Slice[]): Chart {
  const scored = slices.filter(({ first }) => first.scored);
  const rows = (scored.length > 1 ? scored : slices).map(({ first }) => first);
  const targets = rows.flatMap(({ target }) => target ?? []);
  const nearAzDeg = targets[0]?.azDeg ?? 180;
  const beams = rows.map(({ beam }) => beam);
  return {
    title: 'Track',
    note: 'elevation in degrees while scored: the target broad, the beam thin',
    xLabel: 'azimuth in degrees',
    shapes: [
      { style: 'other', points: skyPath(targets, nearAzDeg) },
      { style: 'line', points: skyPath(beams, nearAzDeg) },
    ],
  };
}

function chartsOf(result: RunResult, { slices }: Digest): Chart[] {
  const [unitS, xLabel] = result.simulatedS > 10_800 ? [3600, 'hours'] : [60, 'minutes'];
  const series = (value: (slice: Slice) => number): Point[] =>
    slices.map((slice) => [slice.first.timeS / unitS, value(slice)]);
  const spread = (low: Point[], high: Point[]): Point[] => [...low, ...high.reverse()];
  const bands = bandsOf(result, slices, unitS);
  const peakPct = result.metrics.peakErrorHpbwPct;
  return [
    {
      title: 'Error',
      note: '% of the beamwidth, RMS and peak. Grey is not scored; orange marks events',
      xLabel,
      bands,
      yRange: peakPct ? [0, peakPct * 1.25] : undefined,
      shapes: [
        {
          style: 'spread',
          points: spread(
            series(() => 0),
            series((s) => s.peakErrorHpbwPct),
          ),
        },
        { style: 'line', points: series((s) => Math.sqrt(s.errorSquares / s.count)) },
      ],
    },
    {
      title: 'Level',
      note: 'dBm, mean and range',
      xLabel,
      bands,
      shapes: [
        {
          style: 'spread',
          points: spread(
            series((s) => s.lowestDbm),
            series((s) => s.highestDbm),
          ),
        },
        { style: 'line', points: series((s) => s.levelSumDbm / s.count) },
      ],
    },
    trackChart(slices),
  ];
}

export function runMarkup(result: RunResult, digest: Digest): string {
  const checks = result.checks.map(({ name, wanted, found, passed }) => [
    ...[name, wanted, found].map(escapeMarkup),
    verdictMarkup(passed ? 'passed' : 'failed'),
  ]);
  const figures = Object.entries({ ...result.metrics, simulatedS: result.simulatedS })
    .filter(([, value]) => value !== null)
    .map(
      ([name, value]) => `<div><dt>${escapeMarkup(name)}</dt><dd>${showValue(value)}</dd></div>`,
    );
  return [
    `<p>${escapeMarkup(result.description)}</p>`,
    checks.length > 0 ? table(['expectation', 'wanted', 'found', 'result'], checks) : '',
    `<dl>${figures.join('')}</dl>`,
    ...(digest.slices.length > 0 ? chartsOf(result, digest).map(chartMarkup) : []),
  ].join('\n');
}

export const runPage = (result: RunResult, digest: Digest): string =>
  page(titleOf(result), runMarkup(result, digest));
