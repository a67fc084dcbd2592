import { z } from 'zod';
import { contactRef, pointRef } from '../../station/wiring/config.js';
import { bandSchema } from '../band-config.js';
import { LNB_TYPES, type LnbType } from '../frequency-plan.js';
import { switchSchema } from '../redundancy/config.js';

const lnbUnitShape = {
  power: contactRef.optional().describe('Output that switches the supply on'),
  select18V: contactRef.optional().describe('Output that raises the supply from 13 to 18 V'),
  tone: contactRef.optional().describe('Output that turns the 22 kHz tone on'),
  current: pointRef.optional().describe('The supply current, in mA'),
};

export const lnbSchema = z
  .strictObject({
    type: z
      .enum(Object.keys(LNB_TYPES) as LnbType[])
      .optional()
      .describe('A built-in table of bands'),
    bands: z.array(bandSchema).min(1).max(2).optional().describe('Your own table, instead'),
    ...lnbUnitShape,
    minCurrentMa: z.number().min(0).max(5000).default(50).describe('Less means it has failed'),
    maxCurrentMa: z.number().min(0).max(5000).default(500).describe('More means it has failed'),
    standby: z.strictObject(lnbUnitShape).optional().describe('The second LNB of a 1:1 pair'),
    switch: switchSchema.optional().describe('The switch of a 1:1 pair'),
  })
  .refine((lnb) => (lnb.type === undefined) !== (lnb.bands === undefined), {
    error: 'give either type or bands',
  })
  .refine((lnb) => lnb.minCurrentMa < lnb.maxCurrentMa, {
    path: ['maxCurrentMa'],
    error: 'must be above minCurrentMa',
  });

export type LnbConfig = z.output<typeof lnbSchema>;
export type LnbUnitConfig = z.output<z.ZodObject<typeof lnbUnitShape>>;
