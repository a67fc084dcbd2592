import { z } from 'zod';
import { idSchema } from '../core/validate.js';

export const wideBeamSchema = z.strictObject({
  receiver: idSchema.describe('The receiver of the wide beam.'),
  beamwidthDeg: z.number().min(0.01).max(180).describe('Its half-power beamwidth.'),
  lockThresholdDbm: z.number().min(-200).max(100).describe('The level above which it hears.'),
  searchRadiusDeg: z
    .number()
    .min(0.001)
    .max(90)
    .optional()
    .describe('How far it searches. By default 2 of its beamwidths, at most 45°.'),
});

export type WideBeamConfig = z.output<typeof wideBeamSchema>;
