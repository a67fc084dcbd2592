import { z } from 'zod';
import { idSchema } from '../core/validate.js';

export const gnssStationShape = {
  gnss: z
    .strictObject({
      device: idSchema.describe('An nmea or gpsd device'),
      usePosition: z
        .boolean()
        .default(false)
        .describe("Take the site from it; the station's own figures serve until the first fix"),
      maxDistanceM: z.number().min(20).max(1e6).default(500).describe('A fix further off counts'),
      maxClockErrorS: z.number().min(1).max(3600).default(2).describe('More is an untrusted clock'),
    })
    .optional()
    .describe('Checks the clock and the site against a GNSS receiver'),
};
