import { z } from 'zod';
import { atMostKeys, idSchema } from '../../core/validate.js';
import { contactRef } from '../../station/wiring/config.js';
import { frequencyMHz } from '../band-config.js';

const MOST_UNITS = 12;

export const switchSchema = z.strictObject({
  toMain: contactRef.describe('Output that drives the switch to the main unit'),
  toStandby: contactRef.describe('Output that drives the switch to the standby unit'),
  atMain: contactRef.describe('Input that is true with the main unit on line'),
  atStandby: contactRef.describe('Input that is true with the standby unit on line'),
  timeoutS: z.number().min(0.2).max(30).default(3).describe('Longest time for a move'),
  automatic: z.boolean().default(true).describe('Change over when the unit on line fails'),
});

const unitSchema = z.strictObject({
  priority: z.int().min(0).max(1000).default(1).describe('The higher number wins the spare'),
  switch: switchSchema.describe('The switch that puts the spare in its place'),
  gainOffsetDb: z
    .number()
    .min(-20)
    .max(20)
    .default(0)
    .describe('How much more gain the spare has on this path, at the same setting'),
});

export const groupSchema = z.strictObject({
  spare: idSchema.describe('The amplifier, converter, modem or LNB that stands by'),
  units: z
    .record(idSchema, unitSchema)
    .refine((units) => Object.keys(units).length > 0, 'name at least one unit')
    .check(atMostKeys(MOST_UNITS, `one spare covers at most ${MOST_UNITS} units`))
    .describe('The units that it covers'),
  preempt: z.boolean().default(true).describe('A higher priority takes the spare from a lower one'),
  faultDelayS: z
    .number()
    .min(0)
    .max(300)
    .default(0)
    .describe('How long a fault must last before the spare takes over'),
  returnAfterS: z
    .number()
    .min(1)
    .max(86_400)
    .optional()
    .describe('A unit that has been healthy this long is put back on line; by default by hand'),
  standby: z
    .enum(['hot', 'cold'])
    .default('hot')
    .describe('A cold spare has its tube heater or its LNB supply off until it is needed'),
  spareObeysPermit: z
    .boolean()
    .default(false)
    .describe("The spare amplifier's enable line follows the permit relay of the chain it serves"),
  spareBand: z
    .strictObject({
      fromMHz: frequencyMHz.describe('Lowest sky frequency'),
      toMHz: frequencyMHz.describe('Highest sky frequency'),
    })
    .optional()
    .describe('What the spare covers, to be checked against each chain'),
});

export type SwitchConfig = z.output<typeof switchSchema>;
export type GroupConfig = z.output<typeof groupSchema>;
export type ProtectedUnitConfig = z.output<typeof unitSchema>;
