import { z } from 'zod';

/** The keys of an antenna's config that tune tracking. */
export const trackingConfigShape = {
  lockThresholdDbm: z.number().min(-200).max(100).optional(),
};

export type TrackingConfig = z.output<z.ZodObject<typeof trackingConfigShape>>;
