import { z } from 'zod';

/** The keys of a target's config that say where it is. */
export const targetSpecShape = {
  geoLongitudeDeg: z
    .number()
    .min(-180)
    .max(360)
    .optional()
    .describe('Longitude of a geostationary satellite, east positive'),
  elements: z
    .string()
    .min(1)
    .max(2048)
    .optional()
    .describe('File or http(s) URL of orbit data: TLE, OMM, OEM, Intelsat set or az/el table'),
  sat: z
    .union([z.int().min(0), z.string().min(1).max(128)])
    .optional()
    .describe('Catalogue number or name, where the orbit data holds several objects'),
  staleAfterDays: z
    .number()
    .min(0.1)
    .max(3650)
    .optional()
    .describe('Age at which elements are stale: by default 14 days, or 30 for a high orbit'),
  azDeg: z.number().min(0).max(360).optional().describe('Azimuth of a fixed direction'),
  elDeg: z.number().min(-90).max(90).optional().describe('Elevation of a fixed direction'),
  body: z.enum(['sun', 'moon']).optional().describe('The Sun or the Moon'),
  raDeg: z.number().min(0).max(360).optional().describe('Right ascension, J2000, in degrees'),
  decDeg: z.number().min(-90).max(90).optional().describe('Declination, J2000'),
};

export type TargetSpec = z.output<z.ZodObject<typeof targetSpecShape>>;
