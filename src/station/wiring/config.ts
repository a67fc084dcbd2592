import { z } from 'zod';

/** A point of a device, as `device.point`. */
export const pointRef = z
  .string()
  .regex(/^[\w-]{1,64}\.[\w-]{1,64}$/, 'write it as device.point, such as io.relay1');

/** A true-or-false point, which `not` turns round for a normally closed contact. */
export const contactRef = z
  .string()
  .regex(
    /^(not )?[\w-]{1,64}\.[\w-]{1,64}$/,
    'write it as device.point or "not device.point", such as io.input1',
  );

export const frequencyMHz = z.number().min(1).max(300_000);

export const switchSchema = z.strictObject({
  toMain: contactRef.describe('Output that drives the switch to the main unit'),
  toStandby: contactRef.describe('Output that drives the switch to the standby unit'),
  atMain: contactRef.describe('Input that is true with the main unit on line'),
  atStandby: contactRef.describe('Input that is true with the standby unit on line'),
  timeoutS: z.number().min(0.2).max(30).default(3).describe('Longest time for a move'),
  automatic: z.boolean().default(true).describe('Change over when the unit on line fails'),
});

export type SwitchConfig = z.output<typeof switchSchema>;

export const bandSchema = z
  .strictObject({
    fromMHz: frequencyMHz.describe('Lowest sky frequency'),
    toMHz: frequencyMHz.describe('Highest sky frequency'),
    loMHz: frequencyMHz.describe('Local oscillator'),
    tone: z.boolean().optional().describe('The 22 kHz tone selects this band of an LNB'),
  })
  .refine((band) => band.fromMHz < band.toMHz, { path: ['toMHz'], error: 'must be above fromMHz' })
  .refine((band) => band.loMHz < band.fromMHz || band.loMHz > band.toMHz, {
    path: ['loMHz'],
    error: 'must lie outside the band',
  });
