import { z } from 'zod';

const days = (fallback: number, what: string): z.ZodDefault<z.ZodNumber> =>
  z.number().positive().max(36_500).default(fallback).describe(`How long ${what} are kept`);

export const historyStationShape = {
  history: z
    .strictObject({
      secondDays: days(7, 'the readings of each second'),
      minuteDays: days(400, "each minute's mean and extremes, and the journal,"),
      maxSizeMB: z
        .number()
        .min(1)
        .max(1_000_000)
        .default(1000)
        .describe('Past this size the oldest records go first'),
    })
    .prefault({}),
};
