import { z } from 'zod';
import { atMostKeys, idSchema } from '../core/validate.js';
import { RADIO_MODES } from '../equipment/radio.js';

const frequencyMHz = z.number().min(1).max(300_000);

export const trimSchema = z.int().min(-100_000).max(100_000);

const passbandMHz = z.union([
  frequencyMHz,
  z.tuple([frequencyMHz, frequencyMHz]).refine(([low, high]) => low < high, 'give the lower first'),
]);

const CTCSS_TONES_HZ = [
  67, 69.3, 71.9, 74.4, 77, 79.7, 82.5, 85.4, 88.5, 91.5, 94.8, 97.4, 100, 103.5, 107.2, 110.9,
  114.8, 118.8, 123, 127.3, 131.8, 136.5, 141.3, 146.2, 151.4, 156.7, 159.8, 162.2, 165.5, 167.9,
  171.3, 173.8, 177.3, 179.9, 183.5, 186.2, 189.9, 192.8, 196.6, 199.5, 203.5, 206.5, 210.7, 218.1,
  225.7, 229.1, 233.6, 241.8, 250.3, 254.1,
];

const toneHz = z.number().superRefine((given, context) => {
  const [nearest] = CTCSS_TONES_HZ.toSorted((a, b) => Math.abs(a - given) - Math.abs(b - given));
  const message = `this is no CTCSS tone; the nearest is ${nearest}`;
  if (nearest !== given) context.addIssue({ code: 'custom', message });
});

/** Published edges are rounded, but a mistyped one makes a passband several times its twin. */
function areAlike(down: number | number[], up: number | number[]): boolean {
  const widthOf = (band: number | number[]): number =>
    typeof band === 'number' ? 0 : Math.max(...band) - Math.min(...band);
  return widthOf(down) <= 2 * widthOf(up) && widthOf(up) <= 2 * widthOf(down);
}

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
    toneHz: toneHz.optional().describe('The CTCSS tone of the uplink'),
  })
  .refine((t) => (t.downlinkMHz ?? t.uplinkMHz) !== undefined, 'add downlinkMHz or uplinkMHz')
  .refine(
    ({ downlinkMHz: down, uplinkMHz: up }) => !down || !up || areAlike(down, up),
    'give two passbands of about one width, or one frequency for each link',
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
    .check(atMostKeys(64))
    .optional()
    .describe('What a radio can be tuned to. The first is used until another is chosen'),
};

export type TransponderConfig = z.output<typeof transponderSchema>;
