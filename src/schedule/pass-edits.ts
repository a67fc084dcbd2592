// Adding and removing passes: bookings that only point the dish.
import { isoTime } from '../core/clock.js';
import { BoresightError } from '../core/errors.js';
import type { Json } from '../core/values.js';
import { nextPass } from '../sky/passes.js';
import type { Source } from '../station/types.js';
import type { TrackingMode } from '../tracking/types.js';
import { BOOKED_PRIORITY, type Booking } from './bookings.js';
import { isStanding } from './clashes.js';
import type { Span } from './conflicts.js';
import type { Desk } from './desk.js';
import type { ScheduleRunner } from './runner.js';
import type { Pass, Times } from './spans.js';
import { SAME_PASS_MS, scheduleOf, spanHolds } from './timetable.js';

export interface PassRequest extends Times {
  readonly antenna: string;
  readonly target: string;
  readonly priority?: number | undefined;
  readonly mode?: TrackingMode | undefined;
  readonly replace: boolean;
}

const covers = (a: Span, b: Span): boolean => a.fromUtcMs <= b.fromUtcMs && a.toUtcMs >= b.toUtcMs;

/** The config or a standing booking wants this pass already, in the way that is asked for. */
function isWanted(
  { context }: Desk,
  runner: ScheduleRunner,
  request: PassRequest,
  pass: Pass,
): boolean {
  const { antenna, target, priority, mode } = request;
  const rule = scheduleOf(context, antenna).targets[target];
  const standing = runner.bookings.live.find(
    (each) => each.target === target && isStanding(each, context) && spanHolds(each, pass.toUtcMs),
  );
  const wish = standing ?? (rule && pass.maxElDeg >= rule.minElevationDeg ? rule : undefined);
  return (
    !!wish && (priority ?? wish.priority) === wish.priority && (mode ?? wish.mode) === wish.mode
  );
}

function place(
  desk: Desk,
  runner: ScheduleRunner,
  claim: Span & Pick<Booking, 'target' | 'priority' | 'mode' | 'pass'>,
  replace: boolean,
  source: Source,
): Booking {
  const { bookings, lifecycle } = runner;
  const request = { ...claim, service: null, owner: source.name };
  const isAlike = ({ service, target, priority, mode }: Booking): boolean =>
    service === null &&
    target === claim.target &&
    priority === claim.priority &&
    mode === claim.mode;
  const nowUtcMs = desk.context.clock.utcMs();
  const isRepeat = (other: Booking): boolean =>
    claim.pass
      ? spanHolds(other, claim.fromUtcMs) && spanHolds(other, claim.toUtcMs)
      : other.toUtcMs === claim.toUtcMs && covers(other, claim);
  const same = bookings.live.find((other) => isAlike(other) && isRepeat(other));
  if (same) return same;
  // A longer span for the same thing loses nothing of the booking that it takes in.
  const shorter = bookings.live.find(
    (other) =>
      isAlike(other) && covers(claim, { ...other, fromUtcMs: Math.max(other.fromUtcMs, nowUtcMs) }),
  );
  const others = bookings.live.filter((other) => other !== shorter);
  const clashes = desk.clashes(runner);
  const replaced = replace ? clashes.onAntenna(request, others).map(([other]) => other) : [];
  if (!replace) clashes.refuse(request, others);
  desk.cancelAll(runner, replaced, source);
  if (shorter === undefined) return lifecycle.add([request])[0] as Booking;
  const span = { fromUtcMs: Math.min(shorter.fromUtcMs, claim.fromUtcMs), toUtcMs: claim.toUtcMs };
  lifecycle.extend(shorter, span);
  return { ...shorter, ...span };
}

export function addPass(desk: Desk, request: PassRequest, source: Source): Json {
  const { target, from, priority = BOOKED_PRIORITY, mode = 'program' } = request;
  const runner = desk.runners.get(request.antenna);
  const { bookings } = runner;
  const finder = desk.finder(runner, target);
  finder.refuseMode(mode);
  const { fromUtcMs, toUtcMs } = finder.read(request);
  finder.refuseIfFar(toUtcMs ?? fromUtcMs);
  if (toUtcMs !== undefined) finder.refuseIfDown({ fromUtcMs, toUtcMs });
  const isPass = toUtcMs === undefined;
  const pass = isPass
    ? finder.wholePass(fromUtcMs, from !== undefined)
    : finder.passFrom(fromUtcMs);
  const span = { fromUtcMs: pass.fromUtcMs, toUtcMs: toUtcMs ?? pass.toUtcMs };
  const times = {
    target,
    aos: isoTime(pass.fromUtcMs),
    los: isoTime(Math.min(pass.toUtcMs, span.toUtcMs)),
  };
  const skipped = bookings.skipped.filter(
    (skip) => skip.target !== target || !spanHolds(span, skip.atUtcMs),
  );
  const wasRemoved = skipped.length < bookings.skipped.length;
  const restores = isPass && wasRemoved && isWanted(desk, runner, request, pass);
  const claim = { ...span, target, priority, mode, pass: isPass };
  const booking = restores ? undefined : place(desk, runner, claim, request.replace, source);
  if (wasRemoved) bookings.skip(skipped);
  runner.replan();
  return booking ? { ...times, id: booking.id, ...desk.warningFor(runner, booking) } : times;
}

export function removePass(
  desk: Desk,
  { antenna, target, at }: { antenna: string; target: string; at: string },
  source: Source,
): void {
  const { context } = desk;
  const runner = desk.runners.get(antenna);
  const { bookings } = runner;
  const atUtcMs = Date.parse(at);
  const near = bookings.live.filter((each) => each.target === target && spanHolds(each, atUtcMs));
  // If two bookings are near that time, the one that contains it is meant.
  const exact = near.filter(({ fromUtcMs, toUtcMs }) => fromUtcMs <= atUtcMs && atUtcMs < toUtcMs);
  const named = exact.length > 0 ? exact : near.slice(0, 1);
  const cancelled = named.filter((each) => !isStanding(each, context));
  const isRuled = target in scheduleOf(context, antenna).targets || cancelled.length < named.length;
  const found = isRuled
    ? nextPass(context.targets.get(target).target, atUtcMs - SAME_PASS_MS, 0)
    : null;
  const pass = found && (found.aosUtcMs ?? 0) <= atUtcMs + SAME_PASS_MS ? found : null;
  if (cancelled.length === 0 && pass === null) {
    throw new BoresightError('not-found', `${antenna} has no pass of ${target} at ${at}`);
  }
  if (cancelled.length === 0 && pass?.losUtcMs === null) {
    const message = `${target} never sets, so it has no pass to remove; pause the schedule, or edit the config`;
    throw new BoresightError('refused', message);
  }
  desk.refuseUnlessOwner(named, source);
  // Culmination lies within the pass whatever its minimum elevation.
  if (pass?.losUtcMs != null)
    bookings.skip([...bookings.skipped, { target, atUtcMs: pass.maxElUtcMs }]);
  desk.cancelAll(runner, cancelled, source);
}
