import { z } from 'zod';
import { atMostKeys, idSchema } from '../core/validate.js';
import { TRACKING_MODES } from '../tracking/types.js';

const MOST_TARGETS = 500;

export const timeSchema = z.iso.datetime({
  offset: true,
  error: 'give a time such as 2027-01-01T12:00:00Z',
});

export const prioritySchema = z.number().min(-1000).max(1000);

const scheduledTargetSchema = z.strictObject({
  priority: prioritySchema.default(0).describe('Of two passes at once, the higher number wins'),
  minElevationDeg: z
    .number()
    .min(0)
    .max(89)
    .default(0)
    .describe('A pass counts from when it is this high'),
  mode: z.enum(TRACKING_MODES).default('program').describe('How the target is tracked'),
});

export const antennaScheduleSchema = z.strictObject({
  targets: z
    .record(
      idSchema,
      // A bare `iss:` in YAML is a key with no value.
      scheduledTargetSchema
        .nullable()
        .transform((given) => given ?? scheduledTargetSchema.parse({})),
    )
    .check(atMostKeys(MOST_TARGETS, `give at most ${MOST_TARGETS} targets`))
    .default({})
    .describe('The targets whose every pass is wanted'),
  park: z.boolean().default(true).describe('Go to the stow position between passes'),
  yieldS: z
    .number()
    .min(0)
    .max(86_400)
    .default(300)
    .describe("How long the schedule keeps off the antenna after an operator's last order"),
});

export type AntennaSchedule = z.output<typeof antennaScheduleSchema>;

export const scheduleStationShape = {
  schedule: z
    .record(idSchema, antennaScheduleSchema)
    .default({})
    .describe('Unattended tracking, by antenna'),
};
