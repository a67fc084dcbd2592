import { z } from 'zod';
import type { PointSpec } from '../../src/core/values.js';
import { atMostKeys, idSchema } from '../../src/core/validate.js';
import { pollOption } from './polling.js';
import * as roleKeys from './roles/schema.js'; // deferred

const MOST_POINTS = 256;

/** The station gives every device these points itself. */
const TAKEN = ['online', 'driver', 'problem', 'time'];
const pointName = idSchema.refine(
  (name) => !TAKEN.includes(name),
  'this name is reserved; choose another',
);

export const words = z.string().min(1).max(120);

/** The keys that every kind of profile has. */
export const profileShape = {
  protocol: z.string().optional(),
  version: z.literal(1).default(1),
  summary: z.string().max(500).optional().describe('What the device is'),
  pollMs: pollOption.default(1000),
  // Behind a pipe, the schema is not loaded for a profile that has no roles.
  roles: z
    .any()
    .pipe(z.lazy(() => roleKeys.rolesSchema))
    .optional()
    .describe('What the device is to the station, by its points'),
};

/** The first of a profile's roles that is here gives its default `pollMs`. */
const ROLE_POLL_MS = { receiver: 100, rotator: 200, amplifier: 250 };

function withRolePoll(keys: Record<string, unknown>): Record<string, unknown> {
  const roles = Object.keys(keys.roles ?? {});
  const [, pollMs] = Object.entries(ROLE_POLL_MS).find(([role]) => roles.includes(role)) ?? [];
  return { pollMs, ...keys };
}

/** The protocol is checked first and alone, since the other kind of profile has no key right. */
export function ofProtocol<Profile>(
  protocol: string,
  schema: z.ZodType<Profile>,
): z.ZodType<Profile> {
  const remedy = `this driver takes a ${protocol} profile; write "protocol: ${protocol}", or change the driver`;
  const head: z.ZodType = z
    .looseObject({ protocol: z.literal(protocol, remedy).optional() })
    .transform(withRolePoll);
  return head.pipe(schema);
}

/** The keys that every kind of point has. */
export const pointShape = {
  label: words.optional().describe('Shown to the operator; the name by default'),
  unit: z.string().max(16).optional().describe('The unit of the value'),
  scale: z
    .number()
    .refine((scale) => scale !== 0, 'must not be 0')
    .default(1)
    .describe('value = raw × scale + offset'),
  offset: z.number().default(0).describe('Added after scaling'),
  min: z.number().optional().describe('The least that may be set'),
  max: z.number().optional().describe('The most that may be set'),
};

export type PointBase = z.output<z.ZodObject<typeof pointShape>>;

export function pointsOf<Point>(point: z.ZodType<Point>): z.ZodType<Record<string, Point>> {
  return z
    .record(pointName, point)
    .refine((points) => Object.keys(points).length > 0, 'add at least one point')
    .check(atMostKeys(MOST_POINTS, `a profile has at most ${MOST_POINTS} points`));
}

export function describePoint(
  name: string,
  { label = name, unit, min, max }: PointBase,
  rest: Omit<PointSpec, 'label'>,
): PointSpec {
  return { label, unit, ...rest, min: min ?? rest.min, max: max ?? rest.max };
}
