import { z } from 'zod';
import { idSchema } from '../../core/validate.js';
import { POLARISATIONS } from '../../equipment/polarisation.js';
import { contactRef, pointRef } from '../../station/wiring/config.js';
import { bandSchema, frequencyMHz } from '../band-config.js';
import { LNB_TYPES, type LnbType } from '../frequency-plan.js';
import { switchSchema } from '../redundancy/config.js';

const lnbUnitShape = {
  power: contactRef.optional().describe('Output that switches the supply on'),
  select18V: contactRef.optional().describe('Output that raises the supply from 13 to 18 V'),
  tone: contactRef.optional().describe('Output that turns the 22 kHz tone on'),
  current: pointRef.optional().describe('The supply current, in mA'),
};

export const namedLnbSchema = z
  .strictObject({
    type: z
      .enum(Object.keys(LNB_TYPES) as LnbType[])
      .optional()
      .describe('A built-in table of bands'),
    bands: z.array(bandSchema).min(1).max(2).optional().describe('Your own table, instead'),
    ...lnbUnitShape,
    minCurrentMa: z.number().min(0).max(5000).default(50).describe('Less means it has failed'),
    maxCurrentMa: z.number().min(0).max(5000).default(500).describe('More means it has failed'),
  })
  .refine((lnb) => (lnb.type === undefined) !== (lnb.bands === undefined), {
    error: 'give either type or bands',
  })
  .refine((lnb) => lnb.minCurrentMa < lnb.maxCurrentMa, {
    path: ['maxCurrentMa'],
    error: 'must be above minCurrentMa',
  });

export const lnbSchema = namedLnbSchema.safeExtend({
  standby: z.strictObject(lnbUnitShape).optional().describe('The second LNB of a 1:1 pair'),
  switch: switchSchema.optional().describe('The switch of a 1:1 pair'),
});

export const downlinkSchema = z.strictObject({
  antenna: idSchema.describe('The antenna that it comes from'),
  polarisation: z
    .enum(POLARISATIONS)
    .optional()
    .describe("The feed's port; by default the LNB's supply chooses"),
  lnb: idSchema.describe('One of lnbs'),
  converter: idSchema.optional().describe('A down-converter after the LNB'),
  converterOutputMHz: frequencyMHz.default(70).describe('The output of a tunable down-converter'),
  receiver: idSchema.optional().describe('The receiver at its end'),
  select: contactRef.optional().describe('Output that joins it to a receiver that paths share'),
  frequencyMHz: frequencyMHz.optional().describe('The sky frequency to tune to at start-up'),
});

export type LnbConfig = z.output<typeof namedLnbSchema>;
export type DownlinkConfig = z.output<typeof downlinkSchema>;
