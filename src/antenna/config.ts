import { z } from 'zod';
import { idSchema } from '../core/validate.js';
import { mountConfigShape } from '../mount/config.js';
import type { KeysOf } from '../station/config.js';
import { trackingConfigShape } from '../tracking/config.js';

export const antennaShape = {
  rotator: idSchema.describe('The device that moves it'),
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
  ...mountConfigShape,
  ...trackingConfigShape,
};

export type AntennaConfig = KeysOf<typeof antennaShape>;
