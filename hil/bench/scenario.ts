import { z } from 'zod';
import { isoTime } from '../../src/core/clock.js';
import { idSchema } from '../../src/core/validate.js';
import { parseUtc } from '../../src/sky/time.js';
import { TRACKING_MODES } from '../../src/tracking/types.js';
import { plantShape } from '../plant/spec.js';
import { boundsShape, eventSchema, LONGEST_RUN_S, valueSchema } from './event-spec.js';

/** `manual` leaves the antennas to the scenario's own commands. */
export const SCENARIO_MODES = [...TRACKING_MODES, 'manual'] as const;
export const LARGEST_SEED = 2 ** 31 - 1;

/** A TLE's two-digit year goes no further. */
const LATEST_START_MS = Date.UTC(2056, 0, 1);

const keys = z.record(z.string(), z.unknown());
const seconds = z.number().min(0).max(LONGEST_RUN_S);

const plantDeviceSchema = z.strictObject({
  real: z.boolean().default(false).describe('Not emulated: the station opens its real port'),
  serve: z.string().optional().describe('For hil: pty, tcp://HOST:PORT or a serial port'),
  answerMs: z.number().min(0).max(60_000).default(10).describe('Time to answer'),
  options: keys.default({}).describe("The emulator's own settings"),
  signals: z.record(z.string(), valueSchema).default({}).describe('First values of its signals'),
});

export const scenarioSchema = z.strictObject({
  version: z.literal(1).default(1),
  extends: z.string().optional().describe('A built-in scenario or a file to build on'),
  description: z.string().max(500).default(''),
  start: z
    .string()
    .transform((text) => parseUtc(text) ?? NaN)
    .refine(
      (utcMs) => utcMs >= 0 && utcMs < LATEST_START_MS,
      'write a UTC time from 1970 to 2055, such as 2027-01-10T00:00:00Z',
    )
    .transform(isoTime)
    .default('2027-01-10T00:00:00Z')
    .describe('When a simulated run starts; a real-time one starts now'),
  durationS: seconds.min(1).optional().describe('By default the pass, or else 600 s'),
  seed: z.int().min(0).max(LARGEST_SEED).default(1),
  mode: z.enum(SCENARIO_MODES).default('step'),
  station: keys.describe('An ordinary config; emulated devices need no port'),
  plant: z
    .strictObject({ ...plantShape, devices: z.record(idSchema, plantDeviceSchema).default({}) })
    .prefault({}),
  score: z
    .strictObject({
      antenna: idSchema.optional().describe('By default the first'),
      fromS: seconds.default(0),
      toS: seconds.optional(),
      aboveElDeg: z.number().min(-90).max(90).default(0),
      settleS: seconds.default(0).describe('Not scored after each change of target'),
      offAimDeg: z.number().positive().max(180).optional().describe('Gives longestOffAimS'),
      compareMotorStarts: z.boolean().default(false).describe('Gives motorStartsRatio'),
    })
    .prefault({}),
  events: z.array(eventSchema).max(10_000).default([]),
  judge: z.boolean().default(false).describe('The run fails if it breaks a rule of the judge'),
  expect: z.record(z.string(), z.strictObject(boundsShape)).default({}),
  variants: z.record(idSchema, keys).default({}).describe('Changes, by mode or any other name'),
});

export type ScenarioSpec = z.output<typeof scenarioSchema>;
export type PlantDeviceSpec = z.output<typeof plantDeviceSchema>;

export const DEFAULT_PLANT_DEVICE: PlantDeviceSpec = plantDeviceSchema.parse({});

/** A scenario with all that it extends, and one variant, merged in. */
export interface Scenario {
  readonly name: string;
  readonly variant: string | null;
  /** The folder that its paths are relative to. */
  readonly baseDir: string;
  readonly spec: ScenarioSpec;
  /** Runs `work`, adding the file and line to an `InputError` that it throws. */
  located<R>(work: () => R): R;
}
