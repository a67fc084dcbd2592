import { z } from 'zod';

const axis = (lowestDeg: number, highestDeg: number, maxDeg: number) =>
  z
    .strictObject({
      minDeg: z.number().min(lowestDeg).max(highestDeg).default(0),
      maxDeg: z.number().min(lowestDeg).max(highestDeg).default(maxDeg),
      speedDegS: z.number().positive().max(100).default(2),
    })
    .refine((a) => a.minDeg <= a.maxDeg, { path: ['maxDeg'], error: 'must not be below minDeg' })
    .prefault({});

/** The keys of an antenna's config that describe its mount. */
export const mountConfigShape = {
  azimuth: axis(-720, 720, 360),
  elevation: axis(-90, 210, 90),
  stow: z.strictObject({ azDeg: z.number(), elDeg: z.number() }).optional(),
};

export type MountConfig = z.output<z.ZodObject<typeof mountConfigShape>>;
