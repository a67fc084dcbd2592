import { z } from 'zod';
import { BODIES } from './bodies.js';

export const placeShape = {
  latitudeDeg: z.number().min(-90).max(90).describe('North positive, WGS-84'),
  longitudeDeg: z.number().min(-180).max(360).describe('East positive'),
  altitudeM: z.number().min(-500).max(2e6).describe("Measured as the station's altitude is"),
};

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
    .describe('File or http(s) URL of orbit data: element sets, an ephemeris or an az/el table'),
  sat: z
    .union([z.int().min(0), z.string().min(1).max(128)])
    .optional()
    .describe('Number or name of an object in elements, or else in the catalogue'),
  staleAfterDays: z
    .number()
    .min(0.1)
    .max(3650)
    .optional()
    .describe('Age at which elements are stale: by default 14 days, or 30 for a high orbit'),
  azDeg: z.number().min(0).max(360).optional().describe('Azimuth of a fixed direction'),
  elDeg: z.number().min(-90).max(90).optional().describe('Elevation of a fixed direction'),
  body: z.enum(BODIES).optional().describe('The Sun, the Moon or a planet'),
  raDeg: z.number().min(0).max(360).optional().describe('Right ascension, J2000, in degrees'),
  decDeg: z.number().min(-90).max(90).optional().describe('Declination, J2000'),
  ...z.object(placeShape).partial().shape,
  moving: z.literal(true).optional().describe('Its position comes from move-target commands'),
  staleAfterS: z
    .number()
    .min(1)
    .max(86_400)
    .optional()
    .describe('Age at which the position of a moving target is stale: by default 30 s'),
};

export type TargetSpec = z.output<z.ZodObject<typeof targetSpecShape>>;
