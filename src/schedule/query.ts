import { z } from 'zod';
import { isoTime, sleep } from '../core/clock.js';
import { DAY_MS, HOUR_MS } from '../sky/time.js';
import type { Directory } from '../station/types.js';
import { addBookingsQuery } from './bookings-query.js';
import type { Context } from './context.js';
import type { ResolvedPass, Span, Steps } from './conflicts.js';
import type { ScheduleRunner } from './runner.js';
import { timetable, visiblePasses } from './timetable.js';

export type SpanView = { readonly from: string; readonly to: string };

export type ScheduledPass = {
  readonly antenna: string;
  readonly target: string;
  readonly aos: string;
  readonly los: string;
  readonly maxElDeg: number;
  readonly priority: number;
  readonly mode: string;
  readonly origin: string;
  readonly booking: string | null;
  readonly service: string | null;
  readonly status: 'scheduled' | 'shortened' | 'dropped' | 'removed';
  readonly conflictsWith: readonly string[];
  readonly tracked: readonly SpanView[];
  readonly strategy: string | null;
  readonly gaps: readonly (SpanView & { readonly reason: string })[];
};

/** The answer to the `schedule` query. */
export type ScheduleView = SpanView & {
  readonly antennas: readonly { id: string; paused: boolean; yielding: string | null }[];
  readonly passes: readonly ScheduledPass[];
};

/** An entry in the answer to `bookable-passes`. A target that never sets has no `los`. */
export type BookablePass = {
  readonly aos: string;
  readonly los: string | null;
  readonly maxElDeg: number;
};

const OFFERED_MS = 3 * DAY_MS;

const spanView = ({ fromUtcMs, toUtcMs }: Span): SpanView => ({
  from: isoTime(fromUtcMs),
  to: isoTime(toUtcMs),
});

function statusOf({ removed, spans, lostTo }: ResolvedPass): ScheduledPass['status'] {
  if (removed) return 'removed';
  if (spans.length === 0) return 'dropped';
  return lostTo.length > 0 ? 'shortened' : 'scheduled';
}

async function stepThrough<Result>(steps: Steps<Result>, { clock }: Context): Promise<Result> {
  let step = steps.next();
  for (; !step.done; step = steps.next()) await sleep(clock, 0);
  return step.value;
}

function* view(context: Context, runner: ScheduleRunner, span: Span): Steps<ScheduledPass[]> {
  const { antenna, bookings } = runner;
  const views: ScheduledPass[] = [];
  for (const pass of yield* timetable(context, antenna, bookings, span)) {
    if (!context.targets.has(pass.target)) continue;
    const { target } = context.targets.get(pass.target);
    const plans = [];
    for (const { fromUtcMs, toUtcMs } of pass.spans) {
      if (toUtcMs <= span.fromUtcMs) continue;
      const startUtcMs = Math.max(fromUtcMs, span.fromUtcMs);
      plans.push(antenna.mount.plan((utcMs) => target.lookAt(utcMs), startUtcMs, toUtcMs));
      yield;
    }
    const { priority, mode, maxElDeg, origin, booking, service, lostTo } = pass;
    views.push({
      antenna: antenna.id,
      target: pass.target,
      aos: isoTime(pass.fromUtcMs),
      los: isoTime(pass.toUtcMs),
      maxElDeg,
      priority,
      mode,
      origin,
      booking,
      service,
      status: statusOf(pass),
      conflictsWith: lostTo,
      tracked: pass.spans.map(spanView),
      strategy: plans[0]?.strategy ?? null,
      gaps: plans.flatMap(({ gaps }) =>
        gaps.map((gap) => ({ ...spanView(gap), reason: gap.reason })),
      ),
    });
  }
  return views;
}

function addTimetableQuery(context: Context, runners: Directory<ScheduleRunner>): void {
  const { clock } = context;
  context.addQuery({
    name: 'schedule',
    summary: 'Coming passes of each antenna, with their conflicts and gaps',
    fields: {
      antenna: z.string().max(64).optional(),
      hours: z.number().positive().max(168).default(24),
    },
    async run({ antenna, hours }): Promise<ScheduleView> {
      const fromUtcMs = clock.utcMs();
      const span = { fromUtcMs, toUtcMs: fromUtcMs + hours * HOUR_MS };
      const chosen = antenna === undefined ? runners.all() : [runners.get(antenna)];
      const passes: ScheduledPass[] = [];
      for (const runner of chosen) {
        passes.push(...(await stepThrough(view(context, runner, span), context)));
      }
      const antennas = chosen.map(({ antenna: { id }, bookings, standingBack }) => ({
        id,
        paused: bookings.paused,
        yielding: standingBack,
      }));
      return { ...spanView(span), antennas, passes };
    },
  });
}

function addBookableQuery(context: Context, runners: Directory<ScheduleRunner>): void {
  context.addQuery({
    name: 'bookable-passes',
    summary: 'The passes of a target that an antenna can see in the next three days',
    fields: { antenna: z.string().max(64), target: z.string().max(64) },
    async run({ antenna, target }): Promise<BookablePass[]> {
      const fromUtcMs = context.clock.utcMs();
      const span = { fromUtcMs, toUtcMs: fromUtcMs + OFFERED_MS };
      const sky = context.targets.get(target).target;
      const passes = await stepThrough(
        visiblePasses(runners.get(antenna).antenna, sky, span, 0),
        context,
      );
      return passes.map(({ maxElDeg, ...pass }) => ({
        aos: isoTime(pass.fromUtcMs),
        los: pass.toUtcMs === span.toUtcMs ? null : isoTime(pass.toUtcMs),
        maxElDeg,
      }));
    },
  });
}

export function addScheduleQueries(context: Context, runners: Directory<ScheduleRunner>): void {
  addTimetableQuery(context, runners);
  addBookableQuery(context, runners);
  addBookingsQuery(context, runners);
}
