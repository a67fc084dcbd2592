import { z } from 'zod';
import { idSchema } from '../core/validate.js';
import type { KeysOf } from '../station/config.js';

const tilt = z.number().min(-45).max(45).default(0);
const turn = z.number().min(-360).max(360);
const delay = z.number().min(0).max(2000);

export const parkedSchema = z.strictObject({
  headingDeg: turn.optional().describe('Of the bow, from true north; without it a search finds it'),
  pitchDeg: tilt.describe('Positive bow up'),
  rollDeg: tilt.describe('Positive port up'),
});

const platformSchema = z.strictObject({
  position: idSchema.optional().describe('The nmea or gpsd device that gives the position'),
  attitude: idSchema.optional().describe('The device that gives pitch and roll'),
  heading: idSchema.optional().describe('A separate compass, or none; by default `attitude`'),
  parked: parkedSchema.optional().describe('How a vehicle stands, in place of `attitude`'),
  delayMs: delay.default(30).describe('From a motion to the end of its sentence'),
  headingDelayMs: delay.optional().describe('The same for the heading; by default `delayMs`'),
  mounting: z
    .strictObject({ yawDeg: turn.default(0), pitchDeg: tilt, rollDeg: tilt })
    .optional()
    .describe('What the motion sensor would read with the deck level and the bow to the north'),
  headingOffsetDeg: turn.default(0).describe('Added to the heading'),
  reversed: z
    .array(z.enum(['heading', 'pitch', 'roll']))
    .default([])
    .describe('The angles that the sensor gives with the other sign'),
  trustJumpAfterS: z
    .number()
    .min(1)
    .max(86_400)
    .optional()
    .describe('Believe a sensor this long after a jump; by default 10, or never with a chain'),
  maxFixAgeS: z.number().min(2).max(86_400).default(60).describe('Dead reckoning lasts this long'),
  watchFreeze: z.boolean().default(true).describe('Doubt readings that stop changing at sea'),
});

export type ParkedConfig = z.output<typeof parkedSchema>;
export type PlatformConfig = z.output<typeof platformSchema>;

export const platformStationShape = {
  platform: platformSchema.optional().describe('The ship or vehicle that the station stands on'),
  gnss: z
    .strictObject({
      device: idSchema.describe('An nmea or gpsd device'),
      usePosition: z
        .boolean()
        .default(false)
        .describe("Take the site from it; the station's own figures serve until the first fix"),
      maxDistanceM: z.number().min(20).max(1e6).default(500).describe('A fix further off counts'),
      maxClockErrorS: z.number().min(1).max(3600).default(2).describe('More is an untrusted clock'),
    })
    .optional()
    .describe('Checks the clock and the site against a GNSS receiver'),
};

export type Keys = KeysOf<typeof platformStationShape>;
