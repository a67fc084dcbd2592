import { z } from 'zod';

type Angle = z.ZodDefault<z.ZodNumber>;
type TravelShape = Record<'minDeg' | 'maxDeg' | 'offsetDeg', Angle>;

export type AxisConfig = {
  minDeg: number;
  maxDeg: number;
  offsetDeg: number;
  speedDegS: number;
  deadBandDeg?: number;
  wear?: z.output<typeof wearSchema>;
};

const figure = (max: number, meaning: string): z.ZodOptional<z.ZodNumber> =>
  z.number().min(0).max(max).optional().describe(meaning);

const wearSchema = z.strictObject({
  deadBandDeg: figure(30, 'The drive ignores a set-point that is no further away than this'),
  backlashDeg: figure(10, 'Play between the motor and the sensor'),
  unseenBacklashDeg: figure(10, 'Play between the sensor and the beam'),
  coastDeg: figure(10, 'How far the axis runs past a set-point'),
});

const axisShape = (
  lowestDeg: number,
  highestDeg: number,
  minDeg: number,
  maxDeg: number,
): TravelShape => {
  const angle = z.number().min(lowestDeg).max(highestDeg);
  return {
    minDeg: angle.default(minDeg).describe('Lower soft limit, as the rotator counts'),
    maxDeg: angle.default(maxDeg).describe('Upper soft limit, as the rotator counts'),
    offsetDeg: z
      .number()
      .min(-360)
      .max(360)
      .default(0)
      .describe('The true angle when the rotator reads 0'),
  };
};

const inOrder = ({ minDeg, maxDeg }: { minDeg: number; maxDeg: number }): boolean =>
  minDeg <= maxDeg;
const outOfOrder = { path: ['maxDeg'], error: 'must not be below minDeg' };

const drivenAxis = (lowestDeg: number, highestDeg: number, maxDeg: number): z.ZodType<AxisConfig> =>
  z
    .strictObject({
      ...axisShape(lowestDeg, highestDeg, 0, maxDeg),
      speedDegS: z.number().positive().max(100).default(2).describe('Top speed'),
      deadBandDeg: z
        .number()
        .min(0)
        .max(30)
        .optional()
        .describe('The smallest move worth a motor start; by default it follows the beamwidth'),
      wear: wearSchema.optional().describe('Figures to use in place of those learnt in service'),
    })
    .refine(inOrder, outOfOrder)
    .prefault({});

/** The keys of an antenna's config that describe its mount. */
export const mountConfigShape = {
  azimuth: drivenAxis(-720, 720, 360).describe('Travel and speed of the azimuth axis'),
  elevation: drivenAxis(-90, 210, 90).describe('Travel and speed of the elevation axis'),
  polarisation: z
    .strictObject(axisShape(-360, 360, -90, 90))
    .refine(inOrder, outOfOrder)
    .optional()
    .describe('A feed rotator that follows the skew of the target'),
  stow: z
    .strictObject({
      azDeg: z.number().describe('True azimuth; past 360 or below 0 it names a wrap'),
      elDeg: z.number().describe('Elevation'),
    })
    .optional()
    .describe('Where the antenna is stowed and parked'),
  horizon: z
    .array(
      z.strictObject({
        azDeg: z.number().min(0).max(360).describe('True azimuth'),
        elDeg: z.number().min(-10).max(90).describe('Elevation of the skyline there'),
      }),
    )
    .max(720)
    .default([])
    .describe('The skyline, as points joined by straight lines'),
  measured: z
    .strictObject({
      levelDelayMs: figure(10_000, 'How old a level is when it arrives'),
      levelFilterMs: figure(10_000, "The time constant of the receiver's filter"),
      beamAcrossDeg: z.number().positive().max(180).optional().describe('Half-power width, across'),
      beamUpDeg: z.number().positive().max(180).optional().describe('Half-power width, upward'),
    })
    .optional()
    .describe('Figures of the receiver and the beam to use in place of those learnt in service'),
  stallTimeoutS: z
    .number()
    .min(1)
    .max(120)
    .default(8)
    .describe('How long a driven axis may stand still before it counts as stalled'),
};

export type MountConfig = z.output<z.ZodObject<typeof mountConfigShape>>;
