import { z } from 'zod';

/** The keys of a target's config that say where it is. */
export const targetSpecShape = {
  geoLongitudeDeg: z.number().min(-180).max(360).optional(),
  elements: z.string().min(1).optional(),
  sat: z.union([z.int(), z.string()]).optional(),
  azDeg: z.number().min(0).max(360).optional(),
  elDeg: z.number().min(-90).max(90).optional(),
  body: z.enum(['sun', 'moon']).optional(),
};

export type TargetSpec = z.output<z.ZodObject<typeof targetSpecShape>>;
