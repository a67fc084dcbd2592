import { z } from 'zod';
import { idSchema } from '../core/validate.js';
import { frequencyMHz } from './band-config.js';
import { lnbSchema } from './receive/config.js';
import { chainSchema } from './transmit/config.js';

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
};
