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

const drivenAxis = (...range: Parameters<typeof axisShape>): z.ZodType<AxisConfig> =>
  z
    .strictObject({
      ...axisShape(...range),
      speedDegS: z.number().positive().max(100).default(2).describe('Top speed'),
      deadBandDeg: z
        .number()
        .min(0)
        .max(30)
        .optional()
        .describe('The smallest move worth a motor start; by default it follows the beamwidth'),
      wear: wearSchema.optional().describe('Figures to use in place of those learnt in service'),
    })
    .refine(inOrder, outOfOrder);

const centredAxis = drivenAxis(-720, 720, -90, 90);

/** What an axis of any geometry but az-el has when the config leaves it out. */
export const CENTRED_AXIS: AxisConfig = { minDeg: -90, maxDeg: 90, offsetDeg: 0, speedDegS: 2 };

const lengthMm = z.number().positive().max(100_000);

const polarSchema = z.strictObject({
  axisTiltDeg: z
    .number()
    .min(-3)
    .max(3)
    .optional()
    .describe('How much steeper than the latitude the axis stands; by default as fits the arc'),
  declinationDeg: z
    .number()
    .min(-15)
    .max(15)
    .optional()
    .describe('Of the beam, positive to the north; by default as fits the arc'),
  actuator: z
    .enum(['jack', 'geared'])
    .default('jack')
    .describe('A jack counts its length; a geared motor counts in proportion to the angle'),
  pivotsMm: z
    .tuple([lengthMm, lengthMm])
    .optional()
    .describe('From the polar axis to the pivot at each end of the jack'),
  extendsTo: z
    .enum(['east', 'west'])
    .optional()
    .describe('The way that the beam turns as the jack grows longer'),
  calibration: z
    .array(
      z.strictObject({
        longitudeDeg: z.number().min(-180).max(360).describe('Of a satellite; east is positive'),
        readingDeg: z.number().min(-720).max(720).describe('What the rotator reads on its peak'),
      }),
    )
    .max(100)
    .default([])
    .describe('Satellites that the dish has been peaked on'),
});

/** The keys of an antenna's config that describe its mount. */
export const mountConfigShape = {
  geometry: z
    .enum(['az-el', 'x-y', 'hour-angle', 'polar'])
    .optional()
    .describe('How the axes lie; az-el by default'),
  azimuth: drivenAxis(-720, 720, 0, 360)
    .prefault({})
    .describe('Travel and speed of the azimuth axis'),
  elevation: drivenAxis(-90, 210, 0, 90)
    .prefault({})
    .describe('Travel and speed of the elevation axis'),
  x: centredAxis.optional().describe('The lower axis of an x-y mount; its true 0 is the zenith'),
  y: centredAxis.optional().describe('The upper axis of an x-y mount; its true 0 is the zenith'),
  orientation: z
    .enum(['xeyn', 'xsye'])
    .optional()
    .describe('X leans east and Y north, which is the default, or X south and Y east'),
  hourAngle: centredAxis
    .optional()
    .describe('The first axis of an hour-angle or polar mount; positive to the west'),
  declination: centredAxis.optional().describe('The second axis of an hour-angle mount'),
  polar: polarSchema.optional().describe('How a polar mount is set, and its calibration'),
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
  stowAxesDeg: z
    .array(z.number())
    .min(1)
    .max(2)
    .optional()
    .describe('In place of stow: the angle of each axis, as the rotator counts'),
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
