import { z } from 'zod';

/** How a sensor's or a motor's counts lie along one axis. */
export const scaleShape = {
  countsPerDeg: z
    .number()
    .min(-1e7)
    .max(1e7)
    .refine((counts) => Math.abs(counts) >= 0.1, 'must not be 0, or nearly so')
    .describe('Counts in one degree of the axis; negative if they fall as the angle rises'),
  countAtZero: z
    .number()
    .min(-(2 ** 32))
    .max(2 ** 32)
    .default(0)
    .describe('The count at 0°'),
};

export type Scale = z.output<z.ZodObject<typeof scaleShape>>;

export const degOf = (count: number, scale: Scale): number =>
  (count - scale.countAtZero) / scale.countsPerDeg + 0;

export const countOf = (deg: number, scale: Scale): number =>
  Math.round(scale.countAtZero + deg * scale.countsPerDeg);

/** The angles between two counts, as far as a mount could travel. */
export function rangeOf(scale: Scale, lowest: number, highest: number): [number, number] {
  const ends = [degOf(lowest, scale), degOf(highest, scale)];
  return [Math.max(-720, Math.min(...ends)), Math.min(720, Math.max(...ends))];
}

export const resolutionOf = (...scales: (Scale | undefined)[]): number =>
  Math.max(...scales.map((scale) => (scale ? 1 / Math.abs(scale.countsPerDeg) : 0)));
