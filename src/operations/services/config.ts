import { z } from 'zod';
import { atMostKeys, idSchema } from '../../core/validate.js';
import { POLARISATIONS } from '../../equipment/polarisation.js';
import { targetRefSchema } from '../../targets/interface.js';
import { TRACKING_MODES } from '../../tracking/types.js';

export const MOST_SERVICES = 200;

const frequencyMHz = z.number().min(1).max(300_000);
const polarisation = z.enum(POLARISATIONS);

const carrierSchema = z
  .strictObject({
    frequencyMHz: frequencyMHz.optional().describe('Sky frequency'),
    attenuationDb: z.number().min(0).max(60).optional().describe("The amplifier's attenuation"),
    eirpDbw: z.number().min(-20).max(120).optional().describe('EIRP, in place of attenuationDb'),
    polarisation: polarisation.optional().describe("In place of the service's own"),
  })
  .refine(
    ({ attenuationDb, eirpDbw }) => attenuationDb === undefined || eirpDbw === undefined,
    'give attenuationDb or eirpDbw, not both',
  );

export const serviceSchema = z.strictObject({
  name: z.string().min(1).max(100).optional().describe('What the console calls it'),
  antenna: idSchema.describe('The antenna that carries it'),
  target: targetRefSchema.describe('What that antenna tracks'),
  mode: z.enum(TRACKING_MODES).default('program').describe('How the target is tracked'),
  polarisation: polarisation.optional().describe('Of its carriers, or of the feed if it has none'),
  feedTrimDeg: z.number().min(-45).max(45).optional().describe("Added to the feed's skew"),
  receive: z
    .strictObject({
      frequencyMHz: frequencyMHz.describe('Sky frequency'),
      polarisation: polarisation.optional().describe('Selects 13 or 18 V at the LNB'),
    })
    .optional()
    .describe("What the LNB and the receiver are tuned to; by default the target's beacon"),
  carriers: z
    .record(
      idSchema,
      // A bare `uplink:` in YAML is a key with no value.
      carrierSchema.nullable().transform((given) => given ?? {}),
    )
    .default({})
    .describe('What it transmits, by chain'),
});

export type ServiceConfig = z.output<typeof serviceSchema>;
export type CarrierSettings = z.output<typeof carrierSchema>;

export const servicesSchema = z
  .record(idSchema, serviceSchema)
  .check(atMostKeys(MOST_SERVICES))
  .default({})
  .describe('Services: each an antenna, a target and the carriers that go to it');

/** Where the services that commands have saved are stored. */
export const SAVED_SERVICES_KEY = 'saved-services';
