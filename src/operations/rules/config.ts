import { z } from 'zod';
import { atMostKeys, idSchema } from '../../core/validate.js';

const MOST_RULES = 200;
const MOST_CONDITIONS = 32;
const MOST_STEPS = 64;
const DAY_S = 86_400;

const value = z.union([z.boolean(), z.number(), z.string().max(256)]);

const comparisonSchema = z
  .strictObject({
    point: z.string().max(256).describe('Its path in the state, such as devices.ups.chargePct'),
    above: z.number().optional().describe('Holds while the point is more than this'),
    below: z.number().optional().describe('Holds while the point is less than this'),
    equals: value.optional().describe('Holds while the point is this'),
    not: value.optional().describe('Holds while the point is known, and is not this'),
  })
  .refine(
    ({ above, below, equals, not }) => (above ?? below ?? equals ?? not) !== undefined,
    'add above, below, equals or not',
  )
  .refine(({ above = -Infinity, below = Infinity }) => above < below, {
    path: ['above'],
    error: 'must be less than below; for outside a range, put two conditions under "any"',
  });

const conditionSchema = z.union([
  comparisonSchema,
  z.strictObject({
    any: z.array(comparisonSchema).min(1).max(MOST_CONDITIONS).describe('One of these is enough'),
  }),
]);

/** One entry may stand without a list around it. */
const oneOrMore = <Entry>(entry: z.ZodType<Entry>, most: number): z.ZodType<Entry | Entry[]> =>
  z.union([z.array(entry).min(1).max(most), entry]);

const conditionsSchema = oneOrMore(conditionSchema, MOST_CONDITIONS);

/** The keys of a command are checked when the station is built, since it knows the commands. */
const stepSchema = z.looseObject({
  type: z.string().max(64).optional().describe('A command, with its keys beside this'),
  waitS: z.number().min(0).max(DAY_S).optional().describe('Wait for this long'),
  until: conditionsSchema.optional().describe('Wait until all of these hold'),
  timeoutS: z.number().min(0.1).max(DAY_S).optional().describe('For until; 60 by default'),
});

const ruleSchema = z.strictObject({
  description: z.string().max(500).optional().describe('What it is for, shown to the operator'),
  when: conditionsSchema.describe('Conditions on points, all of which must hold'),
  forS: z.number().min(0).max(DAY_S).default(0).describe('How long they must have held'),
  confirm: z.boolean().default(false).describe('Ask a person before each run'),
  do: oneOrMore(stepSchema, MOST_STEPS).describe('Commands and waits, in order'),
  onFailure: z
    .enum(['stop', 'continue'])
    .default('stop')
    .describe('What follows a refused command or a wait that times out'),
  maxRuns: z.int().min(1).max(100).default(5).describe('More runs than this in withinS are a loop'),
  withinS: z
    .number()
    .min(1)
    .max(30 * DAY_S)
    .optional()
    .describe('By default 600 + 20 × forS'),
});

export const rulesSchema = z
  .record(idSchema, ruleSchema)
  .check(atMostKeys(MOST_RULES))
  .default({})
  .describe('Rules: commands that are sent when conditions on points have held');

export type RuleConfig = z.output<typeof ruleSchema>;
export type Comparison = z.output<typeof comparisonSchema>;
export type Condition = z.output<typeof conditionSchema>;
export type StepConfig = z.output<typeof stepSchema>;
