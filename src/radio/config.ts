import { z } from 'zod';
import { idSchema } from '../core/validate.js';
import { RADIO_MODES } from '../equipment/radio.js';

const frequencyMHz = z.number().min(1).max(300_000);

export const trimSchema = z.int().min(-100_000).max(100_000);

const passbandMHz = z.union([
  frequencyMHz,
  z.tuple([frequencyMHz, frequencyMHz]).refine(([low, high]) => low < high, 'give the lower first'),
]);

const upperCased = (word: unknown): unknown =>
  typeof word === 'string' ? word.toUpperCase() : word;
const mode = z.preprocess(upperCased, z.enum(RADIO_MODES));

const transponderSchema = z
  .strictObject({
    downlinkMHz: passbandMHz.optional().describe('One frequency, or the two edges of a passband'),
    uplinkMHz: passbandMHz.optional().describe('One frequency, or the two edges of a passband'),
    inverting: z.boolean().optional().describe('The downlink falls as the uplink rises'),
    mode: mode.optional().describe('Of the downlink; by default USB for a passband'),
    uplinkMode: mode.optional().describe('By default the one that comes down as `mode`'),
    toneHz: z.number().min(60).max(260).optional().describe('The CTCSS tone of the uplink'),
  })
  .refine((t) => (t.downlinkMHz ?? t.uplinkMHz) !== undefined, 'add downlinkMHz or uplinkMHz')
  .refine(
    ({ downlinkMHz: down, uplinkMHz: up }) => !down || !up || typeof down === typeof up,
    'give both edges of both passbands, or one frequency for each',
  )
  .refine((t) => t.toneHz === undefined || t.uplinkMHz !== undefined, {
    path: ['toneHz'],
    error: 'a tone is sent on the uplink; add uplinkMHz',
  });

const transverterSchema = z
  .strictObject({
    fromMHz: frequencyMHz.describe('Lowest sky frequency'),
    toMHz: frequencyMHz.describe('Highest sky frequency'),
    offsetMHz: z.number().describe("The sky frequency less the radio's"),
    only: z.enum(['receive', 'transmit']).optional().describe('By default it serves both'),
  })
  .refine((t) => t.fromMHz < t.toMHz, { path: ['toMHz'], error: 'must be above fromMHz' })
  .refine((t) => t.offsetMHz < t.fromMHz, { path: ['offsetMHz'], error: 'must be below fromMHz' });

export const radioStationShape = {
  transmitters: z
    .string()
    .min(1)
    .optional()
    .describe('A SatNOGS transmitter list, as a JSON file: transponders by catalogue number'),
};

export const radioAntennaShape = {
  radio: idSchema.optional().describe('A radio that is tuned for the Doppler shift of the target'),
  transmitRadio: idSchema.optional().describe('A second radio, which is tuned to the uplink'),
  transverters: z
    .array(transverterSchema)
    .max(16)
    .optional()
    .describe('Converters between the antenna and its radios'),
};

export const radioTargetShape = {
  transponders: z
    .record(idSchema, transponderSchema)
    .refine((all) => Object.keys(all).length <= 64, 'give at most 64')
    .optional()
    .describe('What a radio can be tuned to. The first is used until another is chosen'),
};

export type TransponderConfig = z.output<typeof transponderSchema>;
export type TransverterConfig = z.output<typeof transverterSchema>;
