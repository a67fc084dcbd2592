import { z } from 'zod';
import { seeded, within } from '../seeded.js';

const waveSchema = z
  .strictObject({
    rmsDeg: within(0, 30, 'Makes it a swell: many sinusoids across periodS').optional(),
    amplitudeDeg: within(0, 45, 'Makes it one sinusoid').optional(),
    periodS: seeded(1, 10_000),
  })
  .refine(
    ({ rmsDeg, amplitudeDeg }) => (rmsDeg === undefined) !== (amplitudeDeg === undefined),
    'give either rmsDeg or amplitudeDeg',
  );

const waves = z.array(waveSchema).max(16).default([]);

export const seaShape = { roll: waves, pitch: waves, yaw: waves };

export const berthShape = {
  latitudeDeg: within(-89, 89, 'North positive').optional(),
  longitudeDeg: within(-180, 360, 'East positive').optional(),
  headingDeg: seeded(0, 360).optional().describe('Of the bow, clockwise from true north'),
  pitchDeg: seeded(-45, 45).optional().describe('Steady; bow up is positive'),
  rollDeg: seeded(-45, 45).optional().describe('Steady; port up is positive'),
};

export const platformSchema = z.strictObject({
  ...berthShape,
  speedMS: within(0, 300, 'Along the heading').default(0),
  ...seaShape,
  file: z.string().min(1).optional().describe('CSV of time, position, heading, roll and pitch'),
});

export type PlatformSpec = z.output<typeof platformSchema>;
export type WaveSpec = z.output<typeof waveSchema>;
export type SeaSpec = z.output<z.ZodObject<typeof seaShape>>;
export type BerthSpec = z.output<z.ZodObject<typeof berthShape>>;
