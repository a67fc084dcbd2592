import { z } from 'zod';
import type { Random } from '../../src/core/random.js';

export type Seeded = number | readonly [number, number];

/** A number, or `[from, to]` for one that the seed picks. */
export function seeded(min: number, max: number): z.ZodType<Seeded> {
  const value = z.number().min(min).max(max);
  const range = z.tuple([value, value]).refine(([a, b]) => a <= b, 'put the smaller number first');
  return z.union([value, range]);
}

export function pick(value: Seeded, random: Random): number {
  return typeof value === 'number' ? value : random.between(...value);
}

export const within = (min: number, max: number, meaning: string): z.ZodNumber =>
  z.number().min(min).max(max).describe(meaning);
