// What a fit may assume about the orbit and the mount. The measurements choose among these.
import { MINUTE_MS } from '../../../sky/time.js';
import type { Elements } from './elements.js';
import type { Jolt } from './orbit-filter.js';

/** The Earth's bulge keeps a satellite in its place with an osculating drift of this much. */
export const STANDING_DRIFT_DEG_DAY = -0.027;

/** The deviations of an orbit from a geostationary one, or from the target's own elements. */
export const PRIORS = {
  onStation: [30, 0.05, 0.03, 0.03, 4, 4],
  adrift: [30, 1, 0.3, 0.3, 8, 8],
  published: [0.03, 0.01, 0.003, 0.003, 0.01, 0.01],
} as const satisfies Record<string, Elements>;

export interface Assumptions {
  readonly prior: keyof typeof PRIORS;
  readonly biasDeg: number;
  /** A factor on how far the orbit and the biases usually wander. */
  readonly unrest: number;
  /** In beamwidths. */
  readonly sway: number;
  readonly jolts: readonly Jolt[];
}

export const USUAL = { prior: 'onStation', biasDeg: 0.2, unrest: 1, sway: 0.004 } as const;

/** Each value, with the log-likelihood that it must gain to be as believable as the usual one. */
export const CHOICES: readonly { readonly change: Partial<Assumptions>; readonly cost: number }[] =
  [
    { change: { prior: 'onStation' }, cost: 0 },
    { change: { prior: 'published' }, cost: 0 },
    { change: { prior: 'adrift' }, cost: 2 },
    // A mount that was surveyed, one that was calibrated, and one that was set up by eye.
    { change: { biasDeg: 0.2 }, cost: 0 },
    { change: { biasDeg: 0.01 }, cost: 0 },
    { change: { biasDeg: 3 }, cost: 1 },
    { change: { unrest: 1 }, cost: 0 },
    { change: { unrest: 4 }, cost: 2 },
    { change: { unrest: 16 }, cost: 4 },
    { change: { sway: 0.004 }, cost: 0 },
    { change: { sway: 0.012 }, cost: 1 },
    { change: { sway: 0.04 }, cost: 3 },
  ];
const JOLT_COST = 7;

export function costOf(assumptions: Assumptions): number {
  const holds = (change: Partial<Assumptions>): boolean =>
    Object.entries(change).every(([key, value]) => assumptions[key as keyof Assumptions] === value);
  const chosen = CHOICES.filter(({ change }) => holds(change));
  return chosen.reduce((sum, { cost }) => sum + cost, JOLT_COST * assumptions.jolts.length);
}

/** The fixes stopped fitting at this time, by this much. */
export interface Surprise {
  readonly utcMs: number;
  readonly missDeg: number;
}

/** A burn of the usual size for station-keeping. */
export const burnAt = (utcMs: number): Jolt => ({
  utcMs,
  driftDegDay: 0.05,
  inclinationDeg: 0.05,
  slipDeg: 0,
});

/** What may have caused a surprise. A burn takes minutes or hours to show; a slip shows at once. */
export function causesOf({ utcMs, missDeg }: Surprise): Jolt[] {
  const before = (minutes: number): number => utcMs - minutes * MINUTE_MS - 1;
  const slip = { driftDegDay: 0, inclinationDeg: 0, slipDeg: 2 * missDeg };
  return [
    ...[15, 40, 80, 150, 300].map((minutes) => burnAt(before(minutes))),
    ...[150, 300, 600].map((minutes) => ({ ...burnAt(before(minutes)), inclinationDeg: 0.002 })),
    ...[5, 30].map((minutes) => ({
      ...burnAt(before(minutes)),
      driftDegDay: 1,
      inclinationDeg: 0.5,
    })),
    ...[0, 5, 20].map((minutes) => ({ ...slip, utcMs: before(minutes) })),
    // After a long silence anything may have happened, at any time.
    { ...burnAt(before(0)), slipDeg: 2 * missDeg },
  ];
}
