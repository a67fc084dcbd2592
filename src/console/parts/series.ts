import type { HistorySample } from '../../api/types.js';

/** A time in seconds, and the value then; `null` breaks the line. */
export type Sample = readonly [timeS: number, value: number | null, low?: number, high?: number];

/** A steady point is recorded every ten seconds, so a longer silence was an outage. */
const LEAST_GAP_S = 25;

/** `stepS` is how far apart the samples were asked to be. Old ones may only be kept by the hour. */
export function samplesOf(history: readonly HistorySample[], stepS: number): Sample[] {
  const samples: Sample[] = [];
  const keptS = [3600, 60].find((widthS) =>
    history.slice(0, -2).every(({ time }) => Date.parse(time) % (1000 * widthS) === 0),
  );
  const gapS = Math.max(LEAST_GAP_S, 3 * stepS, history.length > 2 ? (keptS ?? 0) : 0);
  for (const { time, value, min, max } of history) {
    const timeS = Date.parse(time) / 1000;
    const lastS = samples.at(-1)?.[0] ?? timeS;
    if (timeS - lastS > gapS) samples.push([lastS + stepS, null]);
    samples.push([timeS, value, min, max]);
  }
  return samples;
}

/** Adds the newest, and drops what has left the window or, after a clock step, lies ahead. */
export function slide(samples: readonly Sample[], newest: Sample, spanS: number): Sample[] {
  const [nowS] = newest;
  return [...samples.filter(([timeS]) => timeS >= nowS - spanS && timeS < nowS), newest];
}
