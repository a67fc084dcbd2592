import { z } from 'zod';
import { idSchema } from '../../core/validate.js';
import { POLARISATIONS } from '../../equipment/polarisation.js';
import { bandSchema, frequencyMHz } from '../band-config.js';
import { contactRef, pointRef } from '../../station/wiring/config.js';
import { switchSchema } from '../redundancy/config.js';
import { limitsSchema, relaxationSchema } from './limits-config.js';

const azimuthDeg = z.number().min(0).max(360);

const sectorSchema = z.strictObject({
  fromAzDeg: azimuthDeg.describe('Where the sector begins; it runs clockwise'),
  toAzDeg: azimuthDeg.describe('Where it ends'),
  belowElDeg: z.number().min(-90).max(90).default(90).describe('Its upper edge'),
});

const permitSchema = z.strictObject({
  relay: pointRef.describe('The relay, which is read back and opened'),
  pulse: pointRef.describe('The point that closes that relay for a time'),
  holdS: z.number().min(1).max(30).default(2).describe('Length of each pulse'),
});

const powerControlSchema = z.strictObject({
  clearSkyAttenuationDb: z.number().min(0).max(60).describe('Attenuation when there is no fade'),
  maxBoostDb: z.number().min(0).max(30).default(10).describe('Most power added in a fade'),
  fadeRatio: z
    .number()
    .min(0.1)
    .max(5)
    .optional()
    .describe('Uplink fade for each dB of beacon fade; by default from the two frequencies'),
  saturatedPowerDbm: z.number().min(0).max(90).optional().describe('Saturated output'),
  minBackOffDb: z.number().min(0).max(30).default(3).describe('Margin kept below saturation'),
  maxEirpDbw: z.number().min(-20).max(120).optional().describe('EIRP that is never exceeded'),
});

export const chainSchema = z.strictObject({
  antenna: idSchema.describe('The antenna that it feeds'),
  amplifier: idSchema.describe('The amplifier or BUC; the main one of a pair'),
  standby: idSchema.optional().describe('The second amplifier of a 1:1 pair'),
  switch: switchSchema.optional().describe('The waveguide switch of a 1:1 pair'),
  phaseCombinedWith: idSchema
    .optional()
    .describe('A second amplifier, whose output adds in phase to the first'),
  converter: idSchema.optional().describe('The up-converter ahead of the amplifier'),
  modem: idSchema
    .optional()
    .describe('The modem, which is then turned on and off with the carrier'),
  converterInputMHz: frequencyMHz
    .default(70)
    .describe("The modem's frequency that a tunable converter puts on its own"),
  polarisation: z.enum(POLARISATIONS).optional().describe('What it sends'),
  limits: limitsSchema.optional().describe('The band and the EIRP that it must keep to'),
  doppler: z
    .boolean()
    .default(false)
    .describe("Follow the target's uplinkMHz and its Doppler shift"),
  gainDb: z
    .number()
    .min(-50)
    .max(150)
    .optional()
    .describe(
      'From its input to the feed line, with no attenuation; by default learnt from the meter',
    ),
  driveDbm: z.number().min(-100).max(30).optional().describe('The input, where no modem tells it'),
  startAttenuationDb: z
    .number()
    .min(0)
    .max(99)
    .default(30)
    .describe(
      'Where a ramp begins, and a carrier whose gain is to be learnt; or all that there is',
    ),
  rampDbS: z.number().min(0.1).max(20).default(2).describe('How fast it goes to a new EIRP'),
  buc: bandSchema.optional().describe('Band and oscillator, if the amplifier also converts'),
  frequencyMHz: frequencyMHz.optional().describe('Sky frequency, where no converter tells it'),
  antennaGainDbi: z.number().min(-10).max(100).optional().describe('By default from diameterM'),
  feedLossDb: z.number().min(0).max(30).default(0).describe('From amplifier to feed'),
  minElevationDeg: z.number().min(-90).max(90).default(5).describe('No RF below this'),
  maxPointingErrorDeg: z
    .number()
    .positive()
    .max(180)
    .optional()
    .describe('No RF further off the target; half the beamwidth by default'),
  maxPolarisationErrorDeg: z
    .number()
    .positive()
    .max(90)
    .default(3)
    .describe('No RF while a feed rotator is further from its angle'),
  forbiddenSectors: z.array(sectorSchema).max(64).default([]).describe('No RF toward these'),
  maxFeedbackAgeS: z
    .number()
    .min(0.2)
    .max(10)
    .optional()
    .describe('Oldest usable position; by default three polls, and at least 1 s'),
  beaconGraceS: z.number().min(0).max(3600).default(0).describe('Carrier kept with no beacon'),
  maxTemperatureC: z
    .number()
    .min(0)
    .max(150)
    .optional()
    .describe('No RF above this; 85 by default'),
  reflectedPower: z
    .strictObject({
      input: pointRef.describe('The reading, in dBm'),
      maxDbm: z.number().min(-30).max(90).describe('No RF above this'),
    })
    .optional()
    .describe('A reflected-power meter'),
  externalInterlocks: z
    .record(idSchema, contactRef)
    .default({})
    .describe('Inputs that forbid RF while true, each under its own name'),
  interlocks: z
    .record(idSchema, relaxationSchema)
    .default({})
    .describe('Interlocks of the equipment that are relaxed, by name'),
  resumeAfterS: z
    .number()
    .min(0.1)
    .max(600)
    .default(2)
    .describe('How long a passing inhibit must be gone before the carrier returns'),
  permit: permitSchema.optional().describe('A relay that stops RF if the daemon dies'),
  holdCarrierOnShutdown: z.boolean().default(false).describe('Leave RF on when the daemon stops'),
  powerControl: powerControlSchema.optional().describe("Power that follows the beacon's fade"),
});

export type ChainConfig = z.output<typeof chainSchema>;
export type Sector = z.output<typeof sectorSchema>;
export type PermitConfig = z.output<typeof permitSchema>;
export type PowerControlConfig = z.output<typeof powerControlSchema>;
