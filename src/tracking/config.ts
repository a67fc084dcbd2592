import { z } from 'zod';

/** The keys of an antenna's config that tune tracking. */
export const trackingConfigShape = {
  lockThresholdDbm: z
    .number()
    .min(-200)
    .max(100)
    .optional()
    .describe('The level above which the beacon counts as found. Set it over the noise floor.'),
  refraction: z.boolean().default(true).describe('Raise predictions by atmospheric refraction.'),
};

export type TrackingConfig = z.output<z.ZodObject<typeof trackingConfigShape>>;
