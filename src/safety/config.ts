import { z } from 'zod';
import { contactRef, pointRef } from '../station/wiring/config.js';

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

export const safetyStationShape = {
  site: siteSchema.prefault({}).describe('Emergency stop, door, power and room temperature'),
};

export const safetyAntennaShape = {
  windStow: windStowSchema.optional().describe('Stow in high wind'),
  deIcing: deIcingSchema.optional().describe('The heater of the reflector or feed'),
};

export type WindStowConfig = z.output<typeof windStowSchema>;
export type DeIcingConfig = z.output<typeof deIcingSchema>;
