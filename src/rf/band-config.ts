import { z } from 'zod';

export const frequencyMHz = z.number().min(1).max(300_000);

export const bandSchema = z
  .strictObject({
    fromMHz: frequencyMHz.describe('Lowest sky frequency'),
    toMHz: frequencyMHz.describe('Highest sky frequency'),
    loMHz: frequencyMHz.describe('Local oscillator'),
    tone: z.boolean().optional().describe('The 22 kHz tone selects this band of an LNB'),
  })
  .refine((band) => band.fromMHz < band.toMHz, { path: ['toMHz'], error: 'must be above fromMHz' })
  .refine((band) => band.loMHz < band.fromMHz || band.loMHz > band.toMHz, {
    path: ['loMHz'],
    error: 'must lie outside the band',
  });
