import { z } from 'zod';
import { contactRef } from '../../station/wiring/config.js';

export const switchSchema = z.strictObject({
  toMain: contactRef.describe('Output that drives the switch to the main unit'),
  toStandby: contactRef.describe('Output that drives the switch to the standby unit'),
  atMain: contactRef.describe('Input that is true with the main unit on line'),
  atStandby: contactRef.describe('Input that is true with the standby unit on line'),
  timeoutS: z.number().min(0.2).max(30).default(3).describe('Longest time for a move'),
  automatic: z.boolean().default(true).describe('Change over when the unit on line fails'),
});

export type SwitchConfig = z.output<typeof switchSchema>;
