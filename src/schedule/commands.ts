import { z } from 'zod';
import type { Json } from '../core/values.js';
import type { Services } from '../operations/interface.js';
import { targetSpecShape } from '../sky/target-spec.js';
import { targetRefSchema } from '../targets/interface.js';
import { TRACKING_MODES } from '../tracking/types.js';
import { prioritySchema, timeSchema as time } from './config.js';
import type { Context } from './context.js';
import type { Desk } from './desk.js';
import * as passEdits from './pass-edits.js'; // deferred

const name = z.string().max(64);
const booking = z.string().max(80);

const field = (data: Json | undefined, key: string): string =>
  String((data as Record<string, string> | undefined)?.[key]);

export function registerScheduleCommands(
  { gate, targets }: Context,
  desk: () => Desk,
  services: Services,
): void {
  const byId = <Keys extends { target: string }>(keys: Keys): Keys => ({
    ...keys,
    target: targets.get(keys.target).id,
  });
  gate.register({
    type: 'book',
    summary: 'Book a service for a span, or without "to" for a pass of its target',
    fields: {
      service: name,
      from: time.optional().describe('By default now'),
      to: time.optional(),
      repeat: z
        .strictObject({
          every: z.enum(['hour', 'day', 'week', 'pass']),
          count: z.int().min(1).optional().describe('How many in all'),
          until: time.optional().describe('The latest start'),
        })
        .optional(),
      note: z.string().max(200).optional(),
      orbit: z
        .string()
        .min(1)
        .optional()
        .describe("Elements or an OEM, as text, in place of the service's target"),
      sat: targetSpecShape.sat,
    },
    says: ({ service, repeat }, data) =>
      `booked ${service} from ${field(data, 'from')} to ${field(data, 'to')}` +
      `${repeat ? ` and every ${repeat.every}` : ''}, as ${field(data, 'id')}`,
    lasting: true,
    antennaOf: ({ service }) => services.get(service).config.antenna,
    run: (command, source) => desk().book(command, source),
  });
  gate.register({
    type: 'extend-booking',
    summary: 'Give a booking a later end',
    fields: { booking, to: time },
    says: (command) => `extended booking ${command.booking} to ${command.to}`,
    lasting: true,
    antennaOf: (command) => desk().locate(command.booking).runner.antenna.id,
    run: (command, source) => desk().extend(command.booking, command.to, source),
  });
  gate.register({
    type: 'cancel-booking',
    summary: 'Cancel a booking, as its owner or an engineer',
    fields: { booking, series: z.boolean().default(false).describe('Also its later repeats') },
    says: (command) =>
      `cancelled booking ${command.booking}${command.series ? ' and its repeats' : ''}`,
    lasting: true,
    run: (command, source) => desk().cancel(command.booking, command.series, source),
  });
  gate.register({
    type: 'dismiss-bookings',
    summary: "End the alarm of an antenna's failed bookings",
    fields: { antenna: name },
    says: ({ antenna }) => `dealt with the failed bookings of ${antenna}`,
    antennaOf: () => undefined,
    run: ({ antenna }) => desk().runners.get(antenna).lifecycle.dismiss(),
  });
  gate.register({
    type: 'schedule-add',
    summary: 'Schedule the first pass of a target from a time on, or all of it until "to"',
    fields: {
      antenna: name,
      target: targetRefSchema,
      from: time.optional(),
      to: time.optional(),
      priority: prioritySchema.optional().describe('100 by default'),
      mode: z.enum(TRACKING_MODES).optional().describe('By default program'),
      replace: z.boolean().default(false).describe('Cancel the bookings that it clashes with'),
    },
    says: ({ antenna, target }, data) =>
      `scheduled ${target} on ${antenna} from ${field(data, 'aos')}`,
    lasting: true,
    run: (command, source) => passEdits.addPass(desk(), byId(command), source),
  });
  gate.register({
    type: 'schedule-remove',
    summary: 'Take from the schedule the pass of a target that is under way at a time',
    fields: { antenna: name, target: targetRefSchema, at: time },
    says: ({ antenna, target, at }) =>
      `took the pass of ${target} at ${at} from the schedule of ${antenna}`,
    lasting: true,
    run: (command, source) => passEdits.removePass(desk(), byId(command), source),
  });
  gate.register({
    type: 'schedule-pause',
    summary: "Pause an antenna's schedule, or with on: false let it have the antenna at once",
    fields: { antenna: name, on: z.boolean().default(true) },
    says: ({ antenna, on }) => `${on ? 'paused' : 'resumed'} the schedule of ${antenna}`,
    makesSafe: ({ on }) => on,
    run({ antenna, on }) {
      const runner = desk().runners.get(antenna);
      if (!on) runner.deference.resume();
      runner.bookings.pause(on);
    },
  });
}
