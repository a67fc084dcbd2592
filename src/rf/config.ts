import { z } from 'zod';
import { listenerSchema } from '../core/listener.js';
import { idSchema } from '../core/validate.js';
import { chainSchema } from './transmit/config.js';
import { LNB_TYPES, type LnbType, POLARISATIONS } from './frequency-plan.js';
import {
  bandSchema,
  contactRef,
  frequencyMHz,
  pointRef,
  switchSchema,
} from '../station/wiring/config.js';

const temperatureC = z.number().min(-60).max(100);

const siteSchema = z.strictObject({
  emergencyStop: contactRef.optional().describe('Input that is true while the stop is pressed'),
  doorOpen: contactRef.optional().describe('Input that is true while the door is open'),
  mainsFailed: contactRef.optional().describe('Input that is true while the mains is off'),
  backupFailed: contactRef.optional().describe('Input for a fault of the UPS or generator'),
  roomTemperature: z
    .strictObject({
      input: pointRef.describe('The reading, in °C'),
      minC: temperatureC.default(5).describe('Alarm below this'),
      maxC: temperatureC.default(35).describe('Alarm above this'),
    })
    .refine((room) => room.minC + 2 < room.maxC, {
      path: ['maxC'],
      error: 'must be more than 2 °C above minC',
    })
    .optional()
    .describe('The equipment room'),
});

const lnbUnitShape = {
  power: contactRef.optional().describe('Output that switches the supply on'),
  select18V: contactRef.optional().describe('Output that raises the supply from 13 to 18 V'),
  tone: contactRef.optional().describe('Output that turns the 22 kHz tone on'),
  current: pointRef.optional().describe('The supply current, in mA'),
};

const lnbSchema = z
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

const windStowSchema = z
  .strictObject({
    input: pointRef.describe('The wind speed, in m/s'),
    stowAboveMS: z.number().positive().max(100).default(20).describe('Stow above this speed'),
    stowAfterS: z.number().min(0).max(600).default(3).describe('Once it has lasted this long'),
    resumeBelowMS: z.number().positive().max(100).default(15).describe('Resume below this speed'),
    resumeAfterS: z.number().min(0).max(86_400).default(600).describe('After this long a calm'),
    unknownAfterS: z.number().min(2).max(3600).default(30).describe('Stow with no reading'),
  })
  .refine((wind) => wind.resumeBelowMS < wind.stowAboveMS, {
    path: ['resumeBelowMS'],
    error: 'must be below stowAboveMS; it is 15 unless you set it',
  });

const deIcingSchema = z.strictObject({
  heater: contactRef.describe('Output that turns the heater on'),
  temperature: pointRef.optional().describe('Outside air, in °C; without it, by command only'),
  precipitation: contactRef.optional().describe('Input that is true in rain or snow'),
  belowC: temperatureC.default(3).describe('Heat below this temperature'),
  runOnS: z.number().min(0).max(86_400).default(1800).describe('Heat this long afterwards'),
});

const openAmipSchema = listenerSchema.safeExtend({
  mode: z
    .enum([
      'program',
      'step',
      'conical',
      'lobe-switching',
      'sequential-lobing',
      'monopulse',
      'intelligent',
    ])
    .default('program')
    .describe("How the modem's satellite is tracked"),
  unmute: z.boolean().default(false).describe("Ask for the chains' carriers once it is found"),
});

export const rfStationShape = {
  chains: z.record(idSchema, chainSchema).default({}).describe('Transmit chains'),
  site: siteSchema.prefault({}).describe('Emergency stop, door, power and room temperature'),
};

export const rfAntennaShape = {
  lnb: lnbSchema.optional().describe('The LNB: its bands, its supply and its standby'),
  windStow: windStowSchema.optional().describe('Stow in high wind'),
  deIcing: deIcingSchema.optional().describe('The heater of the reflector or feed'),
  openamip: openAmipSchema.optional().describe('A port on which a modem asks for a satellite'),
};

export const rfTargetShape = {
  beacon: z
    .strictObject({
      frequencyMHz: frequencyMHz.describe('Sky frequency'),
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

export type SiteConfig = z.output<typeof siteSchema>;
export type LnbConfig = z.output<typeof lnbSchema>;
export type LnbUnitConfig = z.output<z.ZodObject<typeof lnbUnitShape>>;
export type WindStowConfig = z.output<typeof windStowSchema>;
export type DeIcingConfig = z.output<typeof deIcingSchema>;
