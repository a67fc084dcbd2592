import { z } from 'zod';
import type { PointSpec } from '../../src/core/values.js';
import { idSchema } from '../../src/core/validate.js';

const MOST_POINTS = 256;

export const words = z.string().min(1).max(120);

export const pollOption = z.int().min(20).max(3_600_000).describe('Time between readings');

/** The keys that every kind of profile has. */
export const profileShape = {
  version: z.literal(1).default(1),
  summary: z.string().max(500).optional().describe('What the device is'),
  pollMs: pollOption.default(1000),
};

/** The keys that every kind of point has. */
export const pointShape = {
  label: words.optional().describe('Shown to the operator; the name by default'),
  unit: z.string().max(16).optional().describe('The unit of the value'),
  scale: z
    .number()
    .refine((scale) => scale !== 0, 'must not be 0')
    .default(1)
    .describe('value = raw × scale + offset'),
  offset: z.number().default(0).describe('Added after scaling'),
  min: z.number().optional().describe('The least that may be set'),
  max: z.number().optional().describe('The most that may be set'),
};

export type PointBase = z.output<z.ZodObject<typeof pointShape>>;

export function pointsOf<Point>(point: z.ZodType<Point>): z.ZodType<Record<string, Point>> {
  return z
    .record(idSchema, point)
    .refine((points) => Object.keys(points).length > 0, 'add at least one point')
    .refine(
      (points) => Object.keys(points).length <= MOST_POINTS,
      `a profile has at most ${MOST_POINTS} points`,
    );
}

export function describePoint(
  name: string,
  { label = name, unit, min, max }: PointBase,
  rest: Omit<PointSpec, 'label'>,
): PointSpec {
  return { label, unit, ...rest, min: min ?? rest.min, max: max ?? rest.max };
}

/** How long silence may last before a device polled every `pollMs` counts as gone. */
export function patience(pollMs: number): { offlineAfterMs: number; staleAfterMs: number } {
  const offlineAfterMs = Math.max(1500, 3.5 * pollMs);
  return { offlineAfterMs, staleAfterMs: offlineAfterMs };
}

/** Runs every step. After a failure the next round begins past it, so that it starves no other. */
export function inTurn(steps: readonly (() => Promise<void>)[]): () => Promise<void> {
  let next = 0;
  return async () => {
    for (let done = 0; done < steps.length; done++) {
      const step = steps[next];
      next = (next + 1) % steps.length;
      await step?.();
    }
  };
}
