import { z } from 'zod';
import { idSchema } from '../../core/validate.js';
import { TRACKING_MODES } from '../../tracking/types.js';

const carrierSchema = z.strictObject({
  attenuationDb: z.number().min(0).max(60).optional().describe("The amplifier's attenuation"),
});

export const serviceSchema = z.strictObject({
  antenna: idSchema.describe('The antenna that carries it'),
  target: idSchema.describe('What that antenna tracks'),
  mode: z.enum(TRACKING_MODES).default('program').describe('How the target is tracked'),
  carriers: z.record(idSchema, carrierSchema).default({}).describe('What it transmits, by chain'),
});
