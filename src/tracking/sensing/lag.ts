import type { Spot } from '../beam.js';

const FILTER_STEP_MS = 100;

/** How a receiver's level trails the signal: a delay, and then a low-pass filter. */
export interface Lag {
  readonly delayMs: number;
  readonly filterMs: number;
}

/** A beam position and its products, as a level holds them: each has been through the lag. */
export interface Heard extends Spot {
  readonly xx: number;
  readonly yy: number;
  readonly xy: number;
}

const heardAt = ({ x, y }: Spot): Heard => ({ x, y, xx: x * x, yy: y * y, xy: x * y });

const blend = (from: Heard, to: Heard, share: number): Heard => ({
  x: from.x + share * (to.x - from.x),
  y: from.y + share * (to.y - from.y),
  xx: from.xx + share * (to.xx - from.xx),
  yy: from.yy + share * (to.yy - from.yy),
  xy: from.xy + share * (to.xy - from.xy),
});

/**
 * For each sample, the beam that made it; `null` where that is not known. Near its peak the level
 * in dB is a sum of these terms, so filtering each of them does what the receiver does to the level.
 */
export function heardBeams(
  samples: readonly { readonly atMs: number }[],
  beamAt: (atMs: number) => Spot | null,
  { delayMs, filterMs }: Lag,
): (Heard | null)[] {
  let heard: Heard | null = null;
  let doneMs = (samples[0]?.atMs ?? 0) - delayMs - 3 * filterMs;
  return samples.map(({ atMs }) => {
    const takenMs = atMs - delayMs;
    const beam = beamAt(takenMs);
    if (beam === null) return null;
    if (filterMs === 0) return heardAt(beam);
    const steps = Math.ceil((takenMs - doneMs) / FILTER_STEP_MS);
    const stepMs = (takenMs - doneMs) / steps;
    const share = 1 - Math.exp(-stepMs / filterMs);
    for (let step = 0.5; step < steps; step++) {
      const then = beamAt(doneMs + step * stepMs);
      if (then !== null) heard = heard ? blend(heard, heardAt(then), share) : heardAt(then);
    }
    doneMs = takenMs;
    return heard;
  });
}
