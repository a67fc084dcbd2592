import { horizonOf } from '../mount/horizon.js';
import { findPasses } from '../sky/passes.js';
import type { Target } from '../sky/target.js';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../sky/time.js';
import { type AntennaSchedule, antennaScheduleSchema } from './config.js';
import type { Antenna, Context } from './context.js';
import type { Booking, Bookings } from './bookings.js';
import {
  type Changeovers,
  type ResolvedPass,
  resolveConflicts,
  type Span,
  type Steps,
  type WantedPass,
} from './conflicts.js';
import {
  changeoverMs,
  LONGEST_READYING_MS,
  longestSlewMs,
  type Meeting,
  readyingMs,
  slewBetweenMs,
} from './slew.js';

/** A pass under way is judged whole, so that planning again in mid-pass decides as before. */
const LOOK_BACK_MS = 14 * HOUR_MS;
/** New elements move a pass by seconds; a time this near still names it. */
export const SAME_PASS_MS = MINUTE_MS;
const MASK_SAMPLES = 24;
const PEAK_SAMPLES = 60;
const NO_SCHEDULE = antennaScheduleSchema.parse({});

export const scheduleOf = ({ config }: Context, antennaId: string): AntennaSchedule =>
  config.schedule[antennaId] ?? NO_SCHEDULE;

export const spanHolds = ({ fromUtcMs, toUtcMs }: Span, utcMs: number): boolean =>
  utcMs >= fromUtcMs - SAME_PASS_MS && utcMs <= toUtcMs + SAME_PASS_MS;

/** Some of the pass is above the antenna's skyline. */
export function clearsMask({ config, mount }: Antenna, target: Target, pass: Span): boolean {
  // That skyline is the deck's, and nobody knows how the deck will lie by then.
  if (mount.platform) return true;
  const horizon = horizonOf(config.horizon);
  return Array.from({ length: MASK_SAMPLES }, (_, i) => (i + 0.5) / MASK_SAMPLES).some((share) => {
    const look = target.lookAt(pass.fromUtcMs + share * (pass.toUtcMs - pass.fromUtcMs));
    return look !== null && look.elDeg >= horizon(look.azDeg);
  });
}

/** The passes that the antenna can see in a span of time, searched a day at a step. */
export function* visiblePasses(
  antenna: Antenna,
  target: Target,
  { fromUtcMs, toUtcMs }: Span,
  minElDeg: number,
): Steps<(Span & { maxElDeg: number })[]> {
  const lowestDeg = Math.max(minElDeg, antenna.mount.geometry.horizonDeg);
  const passes: (Span & { maxElDeg: number })[] = [];
  for (let startMs = fromUtcMs; startMs < toUtcMs;) {
    const endMs = Math.min(startMs + DAY_MS, toUtcMs);
    const found = findPasses(target, startMs, endMs, lowestDeg).map((pass) => ({
      fromUtcMs: pass.aosUtcMs ?? startMs,
      toUtcMs: pass.losUtcMs ?? toUtcMs,
      maxElDeg: pass.maxElDeg,
    }));
    passes.push(...found.filter((pass) => clearsMask(antenna, target, pass)));
    startMs = Math.max(endMs, (found.at(-1)?.toUtcMs ?? 0) + 1000);
    yield;
  }
  return passes;
}

/** A service has the antenna for all of its span, whether its target is up or not. */
export function passOfService(booking: Booking, { targets }: Context): WantedPass {
  const { id, target, fromUtcMs, toUtcMs, priority, mode, service } = booking;
  const sky = targets.has(target) ? targets.get(target).target : undefined;
  const count = sky?.motion === 'orbit' ? PEAK_SAMPLES : 2;
  const elevationsDeg = Array.from(
    { length: count + 1 },
    (_, i) => sky?.lookAt(fromUtcMs + (i / count) * (toUtcMs - fromUtcMs))?.elDeg ?? 0,
  );
  const maxElDeg = Math.max(...elevationsDeg);
  const origin = 'added';
  return {
    target,
    fromUtcMs,
    toUtcMs,
    priority,
    mode,
    maxElDeg,
    origin,
    removed: false,
    booking: id,
    service,
  };
}

function changeoversOf(antenna: Antenna, { targets }: Context): Changeovers {
  return {
    longestMs: longestSlewMs(antenna) + LONGEST_READYING_MS,
    between(from, to, utcMs) {
      const known = targets.has(from.target) && targets.has(to.target);
      const meeting = ({ target }: WantedPass): Meeting => ({
        target: targets.get(target).target,
        utcMs,
      });
      const forSlewMs = known ? slewBetweenMs(antenna, meeting(from), meeting(to)) : 0;
      return changeoverMs(antenna, forSlewMs) + readyingMs(antenna, to);
    },
  };
}

/** Every pass of one antenna that has not ended by `fromUtcMs`, with its conflicts resolved. */
export function* timetable(
  context: Context,
  antenna: Antenna,
  { live, skipped }: Bookings,
  { fromUtcMs, toUtcMs }: Span,
): Steps<ResolvedPass[]> {
  const { targets } = context;
  const whole = { fromUtcMs: fromUtcMs - LOOK_BACK_MS, toUtcMs };
  const isRemoved = (target: string, pass: Span): boolean =>
    skipped.some((skip) => skip.target === target && spanHolds(pass, skip.atUtcMs));
  const wanted: WantedPass[] = [];
  for (const booking of live) {
    const { id, target, priority, mode, service } = booking;
    const slackMs = booking.pass ? SAME_PASS_MS : 0;
    const endUtcMs = booking.toUtcMs + slackMs;
    const span = {
      fromUtcMs: Math.max(booking.fromUtcMs - slackMs, whole.fromUtcMs),
      toUtcMs: Math.min(endUtcMs, toUtcMs),
    };
    if (!targets.has(target) || span.fromUtcMs >= span.toUtcMs) continue;
    if (service !== null) {
      wanted.push(passOfService(booking, context));
      yield;
      continue;
    }
    for (const pass of yield* visiblePasses(antenna, targets.get(target).target, span, 0)) {
      const end = { toUtcMs: Math.min(pass.toUtcMs, endUtcMs) };
      const removed = isRemoved(target, pass);
      wanted.push({
        ...pass,
        ...end,
        target,
        priority,
        mode,
        origin: 'added',
        removed,
        booking: id,
        service,
      });
    }
  }
  const booked = [...wanted];
  for (const [target, rule] of Object.entries(scheduleOf(context, antenna.id).targets)) {
    if (!targets.has(target)) continue;
    const { priority, mode, minElevationDeg } = rule;
    const passes = yield* visiblePasses(
      antenna,
      targets.get(target).target,
      whole,
      minElevationDeg,
    );
    for (const pass of passes) {
      const covers = (other: WantedPass): boolean =>
        other.target === target &&
        spanHolds(other, pass.fromUtcMs) &&
        spanHolds(other, pass.toUtcMs);
      if (booked.some(covers)) continue;
      const removed = isRemoved(target, pass);
      wanted.push({
        ...pass,
        target,
        priority,
        mode,
        origin: 'config',
        removed,
        booking: null,
        service: null,
      });
    }
  }
  const resolved = yield* resolveConflicts(wanted, changeoversOf(antenna, context));
  return resolved.filter((pass) => pass.toUtcMs > fromUtcMs);
}
