import { z } from 'zod';
import { idSchema } from '../core/validate.js';
import { POLARISATIONS } from '../equipment/polarisation.js';
import { targetSpecShape } from '../sky/target-spec.js';
import type { KeysOf } from '../station/config.js';

export const targetShape = {
  ...targetSpecShape,
  name: z.string().trim().min(1).max(100).optional().describe('Shown in place of its id'),
  beacon: z
    .strictObject({
      frequencyMHz: z.number().min(1).max(300_000).describe('Sky frequency'),
      polarisation: z.enum(POLARISATIONS).optional().describe('Selects 13 or 18 V at the LNB'),
      clearSkyDbm: z
        .number()
        .min(-200)
        .max(30)
        .optional()
        .describe('Level at the receiver on the peak in clear sky, for power control'),
    })
    .optional()
    .describe('What `track` tunes the LNB and the receiver to'),
};

export const catalogueStationShape = {
  catalogue: z
    .record(idSchema, targetSpecShape.elements.unwrap())
    .default({})
    .describe('Files and URLs of orbit data, whose objects can be used without being declared'),
};

export type TargetConfig = KeysOf<typeof targetShape>;

/** A target's schema, which the assembly has given the keys of the other features too. */
export type TargetSchema = z.ZodObject<typeof targetShape, z.core.$strict>;
