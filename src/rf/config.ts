import { z } from 'zod';
import { idSchema } from '../core/validate.js';
import { frequencyMHz } from './band-config.js';
import { lnbSchema } from './receive/config.js';
import { chainSchema } from './transmit/config.js';
import { limitsSchema } from './transmit/limits-config.js';

export const rfStationShape = {
  chains: z.record(idSchema, chainSchema).default({}).describe('Transmit chains'),
};

export const rfAntennaShape = {
  lnb: lnbSchema.optional().describe('The LNB: its bands, its supply and its standby'),
  radio: idSchema.optional().describe('A radio that is tuned for the Doppler shift of the target'),
};

export const rfTargetShape = {
  downlinkMHz: frequencyMHz.optional().describe('The frequency on which the target sends'),
  uplinkMHz: frequencyMHz.optional().describe('The frequency on which the target listens'),
  limits: limitsSchema
    .optional()
    .describe('The band and the EIRP that any carrier to it must keep to'),
  skewDeg: z
    .number()
    .min(-90)
    .max(90)
    .optional()
    .describe(
      "How far its polarisation is turned from the Earth's axis, clockwise from behind the dish",
    ),
};
