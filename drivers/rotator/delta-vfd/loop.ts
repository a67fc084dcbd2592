import { z } from 'zod';
import { clamp } from '../../../src/core/angles.js';

export const loopShape = {
  hzPerDegS: z
    .number()
    .min(0.01)
    .max(100_000)
    .describe('The drive frequency that turns the axis by one degree a second'),
  reversed: z.boolean().default(false).describe('Forward lowers the angle'),
  minHz: z.number().min(0.01).max(20).default(0.5).describe('The least that turns the motor'),
  maxHz: z.number().min(1).max(400).default(50).describe('The most that is sent'),
  gainPerS: z.number().min(0.05).max(5).default(1).describe('Speed for each degree of error'),
  toleranceDeg: z.number().min(0.0005).max(5).default(0.05).describe('An error left alone'),
};

export type LoopSettings = z.output<z.ZodObject<typeof loopShape>>;

/** The drive frequency that closes an error while following a rate; negative is reverse. */
export function frequencyHzFor(
  loop: LoopSettings,
  errorDeg: number,
  rateDegS: number,
  isRunning: boolean,
): number {
  // A target too slow to follow steadily is followed in steps. A running motor goes on to the
  // middle of the band, so that noise at its edge does not start it again.
  const steady = Math.abs(rateDegS) * loop.hzPerDegS >= loop.minHz;
  if (!steady && Math.abs(errorDeg) <= loop.toleranceDeg / (isRunning ? 2 : 1)) return 0;
  const hz = (rateDegS + loop.gainPerS * errorDeg) * loop.hzPerDegS * (loop.reversed ? -1 : 1);
  return Math.sign(hz) * clamp(Math.abs(hz), loop.minHz, loop.maxHz);
}
