import type { OrbitData } from '../orbit-data.js';
import type { Series } from '../series.js';
import type { Frame } from '../tabulated.js';
import { RecordError } from './entry.js';

const LEAST_RADIUS_KM = 6300;
const MOST_RADIUS_KM = 3e6;
const MOST_SPEED_KM_S = 250;
/** Positions alone need a polynomial through this many, at the steps that SP3 and CPF files have. */
const POINTS_WITHOUT_RATES = 10;
/** A curve through fewer positions is no orbit, so each then stands for its own moment only. */
const FEWEST_POINTS = 4;
/** An orbit is not interpolated across more than two missing positions. */
const GAP_STEPS = 3.5;

/** One row of a file: a vector, and its rate per second if that is given. */
export interface Sample {
  readonly line: number;
  readonly utcMs: number;
  readonly value: readonly number[];
  readonly rate?: readonly number[] | undefined;
}

export function toSeries(samples: readonly Sample[]): Series {
  samples.forEach(({ line, utcMs }, at) => {
    if (utcMs > (samples[at - 1]?.utcMs ?? -Infinity)) return;
    throw new RecordError(line, 'the time is not later than the one before it');
  });
  const series = {
    fromUtcMs: samples[0]?.utcMs ?? Infinity,
    toUtcMs: samples.at(-1)?.utcMs ?? -Infinity,
    timesUtcMs: Float64Array.from(samples, ({ utcMs }) => utcMs),
    values: Float64Array.from(samples.flatMap(({ value }) => value)),
  };
  if (samples.some(({ rate }) => rate === undefined)) return series;
  return { ...series, rates: Float64Array.from(samples.flatMap(({ rate }) => rate ?? [])) };
}

function runsOf(samples: readonly Sample[], longestMs: (usualMs: number) => number): Sample[][] {
  const steps = Float64Array.from(samples.slice(1), (s, at) => s.utcMs - (samples[at]?.utcMs ?? 0));
  const limitMs = Math.max(0, longestMs(steps.toSorted()[(steps.length - 1) >> 1] ?? 0));
  const runs: Sample[][] = [];
  samples.forEach((sample, at) => {
    if ((steps[at - 1] ?? Infinity) > limitMs || at === 0) runs.push([]);
    runs.at(-1)?.push(sample);
  });
  return runs;
}

/** Splits the samples where a step is longer than `longestMs` allows. */
export const seriesOf = (
  samples: readonly Sample[],
  longestMs: (usualMs: number) => number,
): Series[] => runsOf(samples, longestMs).map(toSeries);

/** `units` are those that the format wants. */
export function checkOrbit({ line, value, rate = [] }: Sample, units: string): void {
  const radiusKm = Math.hypot(...value);
  const orbits = radiusKm > LEAST_RADIUS_KM && radiusKm < MOST_RADIUS_KM;
  if (orbits && Math.hypot(...rate) <= MOST_SPEED_KM_S) return;
  throw new RecordError(line, `this is no orbit of the Earth; give ${units}`);
}

/** Positions in km, each list a stretch with no burn in it. `stepMs` is the file's declared step. */
export function ephemerisOf(
  stretches: readonly (readonly Sample[])[],
  { frame, units, stepMs }: { frame: Frame; units: string; stepMs: number },
): OrbitData {
  const segments = stretches
    .flatMap((samples) => runsOf(samples, (usualMs) => GAP_STEPS * (stepMs || usualMs)))
    .flatMap((run) => {
      for (const sample of run) checkOrbit(sample, units);
      const series = toSeries(run);
      if (series.rates) return { ...series, frame };
      if (run.length >= FEWEST_POINTS) return { ...series, frame, points: POINTS_WITHOUT_RATES };
      return run.map((sample) => ({ ...toSeries([sample]), frame }));
    });
  const [first] = segments;
  if (!first) throw new RecordError(1, 'the file has no positions');
  return { kind: 'ephemeris', epochUtcMs: first.fromUtcMs, segments };
}
