import { z } from 'zod';
import { isoTime } from '../core/clock.js';
import { BoresightError } from '../core/errors.js';
import { nextPass } from '../sky/passes.js';
import type { Target } from '../sky/target.js';
import { DAY_MS } from '../sky/time.js';
import { TRACKING_MODES } from '../tracking/types.js';
import { prioritySchema } from './config.js';
import type { Antenna, Context } from './context.js';
import type { Directory } from '../station/types.js';
import type { Span } from './conflicts.js';
import type { ScheduleRunner } from './runner.js';
import { lowestElevationDeg, SAME_PASS_MS, scheduleOf, spanHolds } from './timetable.js';

/** A pass that someone has asked for by hand beats the usual priorities. */
const ADDED_PRIORITY = 100;
const FURTHEST_MS = 60 * DAY_MS;

const name = z.string().max(64);
const time = z.iso.datetime({ offset: true, error: 'give a time such as 2027-01-01T12:00:00Z' });

/** The pass under way at a time, or the next. */
function passFrom(antenna: Antenna, id: string, target: Target, utcMs: number): Span {
  const pass = nextPass(target, utcMs, lowestElevationDeg(antenna));
  if (pass === null) {
    const message = `${id} does not rise within three days of ${isoTime(utcMs)}`;
    throw new BoresightError('not-found', message);
  }
  return { fromUtcMs: pass.aosUtcMs ?? utcMs, toUtcMs: pass.losUtcMs ?? Infinity };
}

export function registerScheduleCommands(
  context: Context,
  runners: Directory<ScheduleRunner>,
): void {
  const { gate, clock, targets } = context;

  gate.register({
    type: 'schedule-add',
    summary: 'Schedule the first pass of a target from a time on, or all of it until "to"',
    fields: {
      antenna: name,
      target: name,
      from: time.optional(),
      to: time.optional(),
      priority: prioritySchema.default(ADDED_PRIORITY),
      mode: z.enum(TRACKING_MODES).default('program'),
    },
    async run({ antenna: antennaId, target: id, from, to, priority, mode }) {
      const runner = runners.get(antennaId);
      const { antenna, bookings } = runner;
      const { target } = targets.get(id);
      const nowUtcMs = clock.utcMs();
      const startUtcMs = Math.max(from ? Date.parse(from) : 0, nowUtcMs);
      const endUtcMs = to ? Date.parse(to) : undefined;
      if (endUtcMs !== undefined && endUtcMs <= startUtcMs) {
        throw new BoresightError('invalid', '"to" must be later than now, and than "from"');
      }
      if ((endUtcMs ?? startUtcMs) > nowUtcMs + FURTHEST_MS) {
        throw new BoresightError('out-of-range', 'the schedule reaches 60 days ahead');
      }
      antenna.controller.check({ kind: 'track', targetId: id, target, mode });
      const pass = passFrom(antenna, id, target, startUtcMs);
      if (pass.fromUtcMs >= (endUtcMs ?? Infinity)) {
        throw new BoresightError(
          'not-found',
          `${id} does not rise until ${isoTime(pass.fromUtcMs)}`,
        );
      }
      if (endUtcMs === undefined && pass.toUtcMs === Infinity) {
        throw new BoresightError('invalid', `${id} never sets; say with "to" when to leave it`);
      }
      const fromUtcMs = Math.max(pass.fromUtcMs - SAME_PASS_MS, to ? startUtcMs : 0);
      const toUtcMs = endUtcMs ?? pass.toUtcMs + SAME_PASS_MS;
      const booking = { target: id, fromUtcMs, toUtcMs, priority, mode };
      const { added, skipped } = bookings.state;
      const apart = (other: Span): boolean =>
        other.toUtcMs <= fromUtcMs || other.fromUtcMs >= toUtcMs;
      const change = {
        added: [...added.filter((other) => other.target !== id || apart(other)), booking],
        skipped: skipped.filter((skip) => skip.target !== id || !spanHolds(booking, skip.atUtcMs)),
      };
      await bookings.update(change, nowUtcMs);
      runner.replan();
      return {
        target: id,
        aos: isoTime(pass.fromUtcMs),
        los: isoTime(Math.min(pass.toUtcMs, toUtcMs)),
      };
    },
  });

  gate.register({
    type: 'schedule-remove',
    summary: 'Take from the schedule the pass of a target that is under way at a time',
    fields: { antenna: name, target: name, at: time },
    async run({ antenna: antennaId, target: id, at }) {
      const runner = runners.get(antennaId);
      const { added, skipped } = runner.bookings.state;
      const atUtcMs = Date.parse(at);
      const kept = added.filter((booking) => booking.target !== id || !spanHolds(booking, atUtcMs));
      const pass =
        id in scheduleOf(context, antennaId).targets
          ? nextPass(targets.get(id).target, atUtcMs - SAME_PASS_MS, 0)
          : null;
      const skips = pass !== null && (pass.aosUtcMs ?? 0) <= atUtcMs + SAME_PASS_MS;
      if (!skips && kept.length === added.length) {
        throw new BoresightError('not-found', `${antennaId} has no pass of ${id} at ${at}`);
      }
      const endless = pass?.losUtcMs === null;
      if (endless && kept.length === added.length) {
        const message = `${id} never sets, so it has no pass to remove; pause the schedule, or edit the config`;
        throw new BoresightError('refused', message);
      }
      // Culmination lies within the pass whatever its minimum elevation.
      const skip = skips && !endless ? [{ target: id, atUtcMs: pass.maxElUtcMs }] : [];
      await runner.bookings.update({ added: kept, skipped: [...skipped, ...skip] }, clock.utcMs());
      runner.replan();
    },
  });

  gate.register({
    type: 'schedule-pause',
    summary: "Pause an antenna's schedule, or with on: false let it have the antenna at once",
    fields: { antenna: name, on: z.boolean().default(true) },
    makesSafe: ({ on }) => on,
    run({ antenna, on }) {
      const runner = runners.get(antenna);
      if (!on) runner.resume();
      return runner.bookings.update({ paused: on }, clock.utcMs());
    },
  });
}
