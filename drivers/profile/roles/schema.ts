import { z } from 'zod';
import { FEEDS } from '../../receiver/common.js';

const point = z.string().min(1).max(64);
const optionalPoint = point.optional();
const value = z.union([z.number(), z.boolean(), z.string().max(120)]);
const values = z.union([value.transform((one) => [one]), z.array(value).min(1).max(32)]);

/** A boolean point, `not` one, one bit of a number, or a test of any point's value. */
const condition = z.union([
  z.string().min(1).max(68),
  z.strictObject({
    point,
    is: values.optional(),
    isNot: values.optional(),
    bit: z.int().min(0).max(52).optional(),
    invert: z.boolean().optional(),
  }),
]);
const faults = z.union([condition, z.array(condition).max(64)]).optional();

/** Points with the values that they are given, in order. A name alone is true, `not` one false. */
const action = z.union([
  z.string().min(1).max(68),
  z.record(point, value).refine((writes) => Object.keys(writes).length > 0, 'name a point'),
]);
const settings = z.array(point).max(256).default([]);

const rotator = z.strictObject({
  azDeg: optionalPoint,
  elDeg: optionalPoint,
  polDeg: optionalPoint,
  driveFault: faults,
  azSetDeg: optionalPoint,
  elSetDeg: optionalPoint,
  polSetDeg: optionalPoint,
  azRateDegS: optionalPoint,
  elRateDegS: optionalPoint,
  go: action.optional(),
  stop: action.optional(),
  reset: action.optional(),
  resolutionDeg: z.number().min(1e-5).max(10).optional(),
  commandMs: z.number().min(20).max(10_000).optional(),
  reportsBearing: z.boolean().default(false),
  settings,
});

const voltage = z.strictObject({
  volts: point,
  dbPerV: z.number().refine((slope) => slope !== 0, 'must not be 0'),
  dbmAtZeroV: z.number(),
  saturatesAtV: z.number().optional(),
});

const receiver = z.strictObject({
  levelDbm: z.union([point, voltage]).optional(),
  cn0DbHz: optionalPoint,
  feed: z.enum(FEEDS).default('single'),
  channels: z.record(point, point).default({}),
  valid: condition.optional(),
  saturated: condition.optional(),
  sampleCount: optionalPoint,
  sampleAgeMs: optionalPoint,
  frequencyMHz: optionalPoint,
  delayMs: z.number().min(0).max(10_000).default(100),
});

const amplifier = z.strictObject({
  rfOn: condition.optional(),
  mute: action.optional(),
  unmute: action.optional(),
  reset: action.optional(),
  fault: faults,
  hardwareMuted: condition.optional(),
  referenceLocked: condition.optional(),
  forwardPowerDbm: optionalPoint,
  reflectedPowerDbm: optionalPoint,
  temperatureC: optionalPoint,
  attenuationDb: optionalPoint,
  settings,
});

const converter = z.strictObject({
  frequencyMHz: optionalPoint,
  attenuationDb: optionalPoint,
  muted: condition.optional(),
  fault: faults,
});

const modem = z.strictObject({
  carrierOn: condition.optional(),
  cw: condition.optional(),
  frequencyMHz: optionalPoint,
  txLevelDbm: optionalPoint,
  dataRateKbps: optionalPoint,
  symbolRateKsps: optionalPoint,
  rxFrequencyMHz: optionalPoint,
  rxLocked: condition.optional(),
  rxLevelDbm: optionalPoint,
  ebN0Db: optionalPoint,
  esN0Db: optionalPoint,
  fault: faults,
});

/** `modem:` with nothing after it means that every key has its default. */
const role = <Role extends z.ZodType>(schema: Role): z.ZodOptional<z.ZodType<z.output<Role>>> =>
  z.preprocess((keys) => keys ?? {}, schema).optional();

export const rolesSchema = z.strictObject({
  rotator: role(rotator),
  receiver: role(receiver),
  amplifier: role(amplifier),
  converter: role(converter),
  modem: role(modem),
});

export type ProfileRoles = z.output<typeof rolesSchema>;
export type RoleKeys<Role extends keyof ProfileRoles> = NonNullable<ProfileRoles[Role]>;
export type ConditionKeys = z.output<typeof condition>;
export type FaultKeys = NonNullable<z.output<typeof faults>>;
export type ActionKeys = z.output<typeof action>;
