import { z } from 'zod';
import { idSchema } from '../../src/core/validate.js';
import { RECEIVER_FAULTS } from '../plant/beacon.js';
import { berthShape, seaShape } from '../plant/platform/spec.js';
import { seeded } from '../plant/seeded.js';

export const LONGEST_RUN_S = 366 * 86_400;

export const valueSchema = z.union([z.number(), z.boolean(), z.string(), z.null()]);
export const boundsShape = { min: z.number().optional(), max: z.number().optional() };

const when = {
  atS: seeded(0, LONGEST_RUN_S).default(0).describe('Seconds from the start'),
  everyS: z.number().min(0.1).max(LONGEST_RUN_S).optional().describe('Repeats at this period'),
};
const lasting = {
  ...when,
  durationS: z.number().positive().max(LONGEST_RUN_S).optional().describe('By default, for ever'),
};
const onAntenna = { ...lasting, antenna: idSchema.optional().describe('By default, all') };
const onAxis = { ...onAntenna, axis: z.enum(['azimuth', 'elevation']) };
const onDevice = { ...lasting, device: idSchema };

export const eventSchema = z.discriminatedUnion('type', [
  z.strictObject({
    type: z.literal('command'),
    ...when,
    command: z.record(z.string(), z.unknown()).describe('As on HTTP and MQTT'),
    refused: z
      .union([z.boolean(), z.literal('maybe')])
      .default(false)
      .describe('True if the station ought to refuse it'),
    by: z.string().min(1).max(64).default('scenario').describe('The user who sends it'),
    role: z.enum(['viewer', 'operator', 'engineer']).default('engineer'),
  }),
  z
    .strictObject({
      type: z.literal('check'),
      ...when,
      point: z.string().optional().describe('A path in the snapshot'),
      alarm: z.string().optional().describe('An alarm, which reads true while active'),
      device: idSchema.optional(),
      signal: z.string().optional().describe("A signal of the device's emulator"),
      equals: valueSchema.optional(),
      ...boundsShape,
    })
    .refine(
      ({ point, alarm, device }) => [point, alarm, device].filter(Boolean).length === 1,
      'give one of point, alarm and device',
    )
    .refine(
      ({ equals, min, max }) => [equals, min, max].some((v) => v !== undefined),
      'give equals, min or max',
    ),
  z.strictObject({
    type: z.literal('fade'),
    ...onAntenna,
    depthDb: z.number().min(0).max(100),
    rampS: z.number().min(0).max(86_400).optional().describe('By default a quarter of the fade'),
  }),
  z.strictObject({ type: z.literal('outage'), ...onAntenna }),
  z.strictObject({ type: z.literal('gust'), ...onAntenna, hpbwPct: z.number().min(0).max(1000) }),
  z.strictObject({
    type: z.literal('steer'),
    ...onAntenna,
    azDeg: z.number().min(-720).max(720),
    elDeg: z.number().min(-90).max(210),
  }),
  z.strictObject({ type: z.literal('jam'), ...onAxis }),
  z.strictObject({
    type: z.literal('runaway'),
    ...onAxis,
    rateDegS: z.number().min(-100).max(100),
  }),
  z.strictObject({ type: z.literal('slip'), ...onAxis, byDeg: z.number().min(-360).max(360) }),
  z.strictObject({
    type: z.literal('wear'),
    ...onAxis,
    backlashDeg: z.number().min(0).max(30).describe('The play that the gears gain'),
  }),
  z.strictObject({ type: z.literal('receiver'), ...onAntenna, fault: z.enum(RECEIVER_FAULTS) }),
  z.strictObject({
    type: z.literal('cable'),
    ...onDevice,
    state: z.enum(['cut', 'unplugged', 'half-open']),
  }),
  z.strictObject({
    type: z.literal('lose'),
    ...onDevice,
    fraction: z.number().min(0).max(1).default(1).describe('The share of requests lost'),
    count: z.int().min(1).optional().describe('It ends when this many are lost'),
  }),
  z.strictObject({
    type: z.literal('delay'),
    ...onDevice,
    byMs: z.number().min(0).max(60_000),
    of: z.enum(['replies', 'requests']).default('replies'),
  }),
  z.strictObject({
    type: z.literal('garble'),
    ...onDevice,
    fraction: z.number().min(0).max(1).default(1).describe('The share of replies spoilt'),
  }),
  z.strictObject({ type: z.literal('signal'), ...onDevice, name: z.string(), value: valueSchema }),
  z.strictObject({
    type: z.literal('turn'),
    ...when,
    byDeg: z.number().min(-3600).max(3600).describe('Positive to starboard'),
    rateDegS: z.number().min(0.01).max(90).default(2),
    accelerationDegS2: z.number().min(0.01).max(90).default(2),
  }),
  z.strictObject({
    type: z.literal('sea'),
    ...lasting,
    ...seaShape,
    rampS: z.number().min(1).max(86_400).default(20).describe('To build up, and to die away'),
  }),
  z.strictObject({ type: z.literal('park'), ...when, ...berthShape }),
  z.strictObject({ type: z.literal('pause'), ...lasting }),
  z.strictObject({ type: z.literal('storage'), ...lasting, fault: z.enum(['failing', 'zeroed']) }),
  z.strictObject({ type: z.literal('clock-step'), ...when, byS: z.number().min(-2e9).max(2e9) }),
  z.strictObject({
    type: z.literal('restart'),
    ...when,
    crash: z.boolean().default(false).describe('It dies with no shutdown'),
    downS: z.number().min(0).max(LONGEST_RUN_S).default(0).describe('Time with no station'),
  }),
]);

export type ScenarioEvent = z.output<typeof eventSchema>;
export type EventInput = z.input<typeof eventSchema>;
export type EventOf<Type> = Extract<ScenarioEvent, { type: Type }>;
