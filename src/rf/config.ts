import { z } from 'zod';
import { idSchema } from '../core/validate.js';
import { frequencyMHz } from './band-config.js';
import { amplifierRatingSchema, combinerSchema } from './graph/config.js';
import { downlinkSchema, lnbSchema, namedLnbSchema } from './receive/config.js';
import { groupSchema } from './redundancy/config.js';
import { chainSchema } from './transmit/config.js';
import { limitsSchema } from './transmit/limits-config.js';

export const rfStationShape = {
  chains: z.record(idSchema, chainSchema).default({}).describe('Transmit chains'),
  amplifiers: z
    .record(idSchema, amplifierRatingSchema)
    .default({})
    .describe('What an amplifier may put out, for all its carriers together'),
  combiners: z
    .record(idSchema, combinerSchema)
    .default({})
    .describe('What joins several amplifiers to one feed'),
  lnbs: z.record(idSchema, namedLnbSchema).default({}).describe('LNBs, for the downlinks'),
  downlinks: z
    .record(idSchema, downlinkSchema)
    .default({})
    .describe('Receive paths, one for each polarisation and band'),
  redundancy: z
    .record(idSchema, groupSchema)
    .default({})
    .describe('Spares, each with the units that it covers'),
};

export const rfAntennaShape = {
  feedPorts: z
    .literal([1, 2])
    .optional()
    .describe('2 for a feed with a port for each linear polarisation; by default from its chains'),
  lnb: lnbSchema.optional().describe('The LNB: its bands, its supply and its standby'),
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
