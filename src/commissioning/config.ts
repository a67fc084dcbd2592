import { z } from 'zod';

export const commissioningAntennaShape = {
  expectedLevel: z
    .strictObject({
      receiveGainDb: z
        .number()
        .min(-60)
        .max(150)
        .default(0)
        .describe('Net gain from the feed to the receiver: LNB, less cables and splitters'),
      gainDbi: z
        .number()
        .min(0)
        .max(90)
        .optional()
        .describe('Antenna gain; by default from diameterM'),
      efficiency: z
        .number()
        .min(0.05)
        .max(1)
        .optional()
        .describe('Aperture efficiency; 0.6 by default'),
      shortfallDb: z
        .number()
        .min(1)
        .max(60)
        .default(3)
        .describe('How far below the expected level is too far'),
      shortfallS: z
        .number()
        .min(0)
        .max(86_400)
        .default(600)
        .describe('How long a shortfall lasts before its alarm'),
    })
    .prefault({})
    .describe('How the expected beacon level is worked out and watched'),
};

export const commissioningTargetShape = {
  beaconEirpDbw: z
    .number()
    .min(-60)
    .max(90)
    .optional()
    .describe('EIRP of the beacon toward this station, for the expected level'),
};
