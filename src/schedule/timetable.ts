import { horizonOf } from '../mount/horizon.js';
import { findPasses } from '../sky/passes.js';
import type { Target } from '../sky/target.js';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../sky/time.js';
import { type AntennaSchedule, antennaScheduleSchema } from './config.js';
import type { Antenna, Context } from './context.js';
import type { BookingState } from './bookings.js';
import {
  type ResolvedPass,
  resolveConflicts,
  type Span,
  type Steps,
  type WantedPass,
} from './conflicts.js';

/** A pass under way is judged whole, so that planning again in mid-pass decides as before. */
const LOOK_BACK_MS = 14 * HOUR_MS;
/** New elements move a pass by seconds; a time this near still names it. */
export const SAME_PASS_MS = MINUTE_MS;
const MASK_SAMPLES = 24;
const NO_SCHEDULE = antennaScheduleSchema.parse({});

export const scheduleOf = ({ config }: Context, antennaId: string): AntennaSchedule =>
  config.schedule[antennaId] ?? NO_SCHEDULE;

export const spanHolds = ({ fromUtcMs, toUtcMs }: Span, utcMs: number): boolean =>
  utcMs >= fromUtcMs - SAME_PASS_MS && utcMs <= toUtcMs + SAME_PASS_MS;

/** The longest slew that the mount can need. */
export function changeoverMs({ config }: Antenna): number {
  const { azimuth, elevation } = config;
  const slewsS = [azimuth, elevation].map((axis) => (axis.maxDeg - axis.minDeg) / axis.speedDegS);
  return 1000 * Math.max(...slewsS);
}

export function lowestElevationDeg({ config: { elevation }, rotator }: Antenna): number {
  const driven = rotator.rotator.capabilities.hasElevation && elevation.minDeg < elevation.maxDeg;
  return driven ? Math.max(0, elevation.minDeg + elevation.offsetDeg) : 0;
}

/** The passes that the antenna can see in a span of time, searched a day at a step. */
function* visiblePasses(
  antenna: Antenna,
  target: Target,
  { fromUtcMs, toUtcMs }: Span,
  minElDeg: number,
): Steps<(Span & { maxElDeg: number })[]> {
  const horizon = horizonOf(antenna.config.horizon);
  const clearsMask = (pass: Span): boolean =>
    Array.from({ length: MASK_SAMPLES }, (_, i) => (i + 0.5) / MASK_SAMPLES).some((share) => {
      const look = target.lookAt(pass.fromUtcMs + share * (pass.toUtcMs - pass.fromUtcMs));
      return look !== null && look.elDeg >= horizon(look.azDeg);
    });
  const lowestDeg = Math.max(minElDeg, lowestElevationDeg(antenna));
  const passes: (Span & { maxElDeg: number })[] = [];
  for (let startMs = fromUtcMs; startMs < toUtcMs;) {
    const endMs = Math.min(startMs + DAY_MS, toUtcMs);
    const found = findPasses(target, startMs, endMs, lowestDeg).map((pass) => ({
      fromUtcMs: pass.aosUtcMs ?? startMs,
      toUtcMs: pass.losUtcMs ?? toUtcMs,
      maxElDeg: pass.maxElDeg,
    }));
    passes.push(...found.filter(clearsMask));
    startMs = Math.max(endMs, (found.at(-1)?.toUtcMs ?? 0) + 1000);
    yield;
  }
  return passes;
}

/** Every pass of one antenna that has not ended by `fromUtcMs`, with its conflicts resolved. */
export function* timetable(
  context: Context,
  antenna: Antenna,
  { added, skipped }: BookingState,
  { fromUtcMs, toUtcMs }: Span,
): Steps<ResolvedPass[]> {
  const { targets } = context;
  const whole = { fromUtcMs: fromUtcMs - LOOK_BACK_MS, toUtcMs };
  const wanted: WantedPass[] = [];
  for (const { target, priority, mode, ...booked } of added) {
    const span = {
      fromUtcMs: Math.max(booked.fromUtcMs, whole.fromUtcMs),
      toUtcMs: Math.min(booked.toUtcMs, toUtcMs),
    };
    if (!targets.has(target)) continue;
    for (const pass of yield* visiblePasses(antenna, targets.get(target).target, span, 0)) {
      const end = { toUtcMs: Math.min(pass.toUtcMs, booked.toUtcMs) };
      wanted.push({ ...pass, ...end, target, priority, mode, origin: 'added', removed: false });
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
      const removed = skipped.some(
        (skip) => skip.target === target && spanHolds(pass, skip.atUtcMs),
      );
      wanted.push({ ...pass, target, priority, mode, origin: 'config', removed });
    }
  }
  const resolved = yield* resolveConflicts(wanted, changeoverMs(antenna));
  return resolved.filter((pass) => pass.toUtcMs > fromUtcMs);
}
