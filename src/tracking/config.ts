import { z } from 'zod';
import { wideBeamSchema } from './wide-beam-config.js';

const tuning = z.strictObject({
  search: z
    .enum(['spiral', 'raster', 'arc'])
    .default('spiral')
    .describe('The search pattern. arc sweeps along the way that the satellite moves.'),
  searchRadiusDeg: z
    .number()
    .min(0.001)
    .max(90)
    .optional()
    .describe('How far from the prediction to search. By default 4 beamwidths, at most 45°.'),
  probeDeg: z
    .number()
    .min(0.0001)
    .max(45)
    .optional()
    .describe('The size of a step, or the radius of a scan. By default from the measured noise.'),
  scanPeriodS: z
    .number()
    .min(0.5)
    .max(600)
    .optional()
    .describe('One turn of a conical scan. By default as fast as mount and receiver allow.'),
  peakIntervalS: z
    .number()
    .min(0)
    .max(86_400)
    .optional()
    .describe('The longest rest between peakings. By default 30 in step mode, 900 in intelligent.'),
  surveyIntervalS: z
    .number()
    .min(0)
    .max(100_000_000)
    .default(86_400)
    .describe(
      'How often play, lag and beam are measured again while tracking. 0 for no survey at all.',
    ),
  coastS: z
    .number()
    .min(1)
    .max(86_400)
    .optional()
    .describe('How long to coast before searching for a lost beacon. By default 60; 10 in a pass.'),
  fallBackS: z
    .number()
    .min(1)
    .max(2_000_000)
    .default(7200)
    .describe('How long without a beacon before falling back to program track or manual.'),
});

/** The keys of an antenna's config that tune tracking. */
export const trackingConfigShape = {
  lockThresholdDbm: z
    .number()
    .min(-200)
    .max(100)
    .optional()
    .describe('The level above which the beacon counts as found. Set it over the noise floor.'),
  wideBeam: wideBeamSchema
    .optional()
    .describe('A wider beam on the same axis, which finds the beacon for the narrow one.'),
  refraction: z.boolean().default(true).describe('Raise predictions by atmospheric refraction.'),
  tracking: tuning.prefault({}).describe('Closed-loop tracking. The defaults suit most antennas.'),
};

export type TrackingConfig = z.output<z.ZodObject<typeof trackingConfigShape>>;
