import { z } from 'zod';
import { idSchema } from '../../core/validate.js';

export const combinerSchema = z.strictObject({
  inputs: z.array(idSchema).min(2).max(16).describe('Amplifiers, or other combiners'),
  lossDb: z.number().min(0).max(30).default(3).describe('From each input to the output'),
});

export const amplifierRatingSchema = z.strictObject({
  saturatedPowerDbm: z.number().min(0).max(90).describe('Saturated output'),
  minBackOffDb: z
    .number()
    .min(0)
    .max(30)
    .default(3)
    .describe('All its carriers together stay this far below saturation'),
});

export type AmplifierRating = z.output<typeof amplifierRatingSchema>;
