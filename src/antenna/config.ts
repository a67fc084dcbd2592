import { z } from 'zod';
import { idSchema } from '../core/validate.js';
import { mountConfigShape } from '../mount/config.js';
import type { KeysOf } from '../station/config.js';
import { trackingConfigShape } from '../tracking/config.js';

export const antennaShape = {
  rotator: idSchema.optional().describe('The device that moves it, or that tells where it points'),
  steering: z
    .enum(['own', 'external'])
    .optional()
    .describe('With external, another controller steers it, and it is only watched'),
  fixedOn: idSchema.optional().describe('The target of an antenna that has no rotator'),
  receiver: idSchema
    .optional()
    .describe('The beacon receiver; without one, manual and program only'),
  diameterM: z
    .number()
    .min(0.05)
    .max(500)
    .optional()
    .describe('With frequencyMHz, gives the beamwidth'),
  frequencyMHz: z.number().min(10).max(300_000).optional().describe('The receive frequency'),
  beamwidthDeg: z
    .number()
    .min(0.005)
    .max(180)
    .optional()
    .describe('Half-power beamwidth, if not from diameter and frequency'),
  handTurning: z
    .boolean()
    .default(true)
    .describe('While idle it may be turned from its control box; otherwise that is a runaway'),
  planStreams: z
    .boolean()
    .default(true)
    .describe('Recognise the satellite that another program follows, and plan its pass'),
  ...mountConfigShape,
  ...trackingConfigShape,
};

export type AntennaConfig = KeysOf<typeof antennaShape>;
