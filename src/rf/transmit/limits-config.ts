import { z } from 'zod';
import { frequencyMHz } from '../band-config.js';

export const eirpDbw = z.number().min(-20).max(120);

export const limitsSchema = z
  .strictObject({
    fromMHz: frequencyMHz.optional().describe('Lowest sky frequency that may be sent'),
    toMHz: frequencyMHz.optional().describe('Highest sky frequency that may be sent'),
    maxEirpDbw: eirpDbw.optional().describe('Most EIRP that may be sent'),
  })
  .refine(({ fromMHz = 0, toMHz = Infinity }) => fromMHz < toMHz, {
    path: ['toMHz'],
    error: 'must be above fromMHz',
  });

export const relaxationSchema = z
  .strictObject({
    graceS: z.number().min(0).max(3600).optional().describe('A carrier rides it out for this long'),
    alarmOnly: z.boolean().optional().describe('It raises an alarm, and never mutes'),
    resume: z.boolean().optional().describe('The carrier returns by itself once it has cleared'),
  })
  .refine(({ graceS, alarmOnly, resume }) => !alarmOnly || (!graceS && !resume), {
    path: ['alarmOnly'],
    error: 'never mutes, so graceS and resume would do nothing; choose one or the other',
  });

export type LimitsConfig = z.output<typeof limitsSchema>;
export type Relaxation = z.output<typeof relaxationSchema>;
