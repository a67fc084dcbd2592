import { clamp, DEG_PER_RAD, sinDeg } from '../core/angles.js';
import type { Pass } from './target.js';
import { DAY_MS } from './time.js';

export interface Sample {
  readonly utcMs: number;
  /** The sine of the elevation, which unlike the angle is smooth through the zenith. */
  readonly sine: number;
  readonly sinePerMs: number;
  /** The elevation turns at most once within this time. */
  readonly stepMs: number;
  /** The target is sure to stay below the least elevation for this long. */
  readonly hiddenMs: number;
}

export type Sampler = (utcMs: number) => Sample;

/** A pass that lasts this far beyond the end of the search is taken never to end. */
const FOLLOW_MS = 7 * DAY_MS;
const EDGE_TOLERANCE_MS = 5;
const TURN_TOLERANCE_MS = 20;
const MOST_ROUNDS = 60;
const NO_DATA = -2;

/** A time for which the target's data gives no answer, which counts as being out of sight. */
export function missingSample(utcMs: number, stepMs: number): Sample {
  return { utcMs, sine: NO_DATA, sinePerMs: 0, stepMs, hiddenMs: 0 };
}

/** Where the cubic through two samples and their slopes reaches `level`, or turns if `null`. */
function interpolate(a: Sample, b: Sample, level: number | null): number {
  const spanMs = b.utcMs - a.utcMs;
  const rise = b.sine - a.sine;
  const c1 = a.sinePerMs * spanMs;
  const c3 = c1 + b.sinePerMs * spanMs - 2 * rise;
  const c2 = rise - c1 - c3;
  const startsHigh = level === null ? c1 > 0 : a.sine >= level;
  let share = 0.5;
  for (let half = 0.25; half * spanMs > 0.5; half /= 2) {
    const value =
      level === null
        ? c1 + share * (2 * c2 + 3 * c3 * share)
        : a.sine - level + share * (c1 + share * (c2 + share * c3));
    share += value > 0 === startsHigh ? half : -half;
  }
  return a.utcMs + share * spanMs;
}

/** The time between two samples at which the sine crosses `level`. */
function findEdge(sampleAt: Sampler, a: Sample, b: Sample, level: number): number {
  const rising = a.sine < level;
  for (let round = 0; round < MOST_ROUNDS && b.utcMs - a.utcMs > 1; round++) {
    const smooth = round < 8 && a.sine !== NO_DATA && b.sine !== NO_DATA;
    const next = sampleAt(smooth ? interpolate(a, b, level) : (a.utcMs + b.utcMs) / 2);
    const restMs = (level - next.sine) / next.sinePerMs;
    if (Math.abs(restMs) < EDGE_TOLERANCE_MS) return clamp(next.utcMs + restMs, a.utcMs, b.utcMs);
    if (next.sine < level === rising) a = next;
    else b = next;
  }
  return rising ? b.utcMs : a.utcMs;
}

/** The highest or lowest point between two samples whose slopes differ in sign. */
function findTurn(sampleAt: Sampler, a: Sample, b: Sample): Sample {
  const peak = a.sinePerMs > 0;
  let best = a;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const utcMs = round < 8 ? interpolate(a, b, null) : (a.utcMs + b.utcMs) / 2;
    if (round > 0 && Math.abs(utcMs - best.utcMs) < TURN_TOLERANCE_MS) break;
    best = sampleAt(utcMs);
    if (best.sinePerMs > 0 === peak) a = best;
    else b = best;
  }
  return best;
}

/**
 * The passes that are under way at `fromUtcMs` or begin before `toUtcMs`. Each turning point of
 * the elevation that could cross the limit is found, so no pass is too short to be seen.
 */
export function searchPasses(
  sampleAt: Sampler,
  fromUtcMs: number,
  toUtcMs: number,
  minElDeg: number,
  most = Infinity,
): Pass[] {
  const level = sinDeg(minElDeg);
  const passes: Pass[] = [];
  let last = sampleAt(fromUtcMs);
  let aosUtcMs: number | null = null;
  let top = last;

  const close = (losUtcMs: number | null): void => {
    if (aosUtcMs !== null && aosUtcMs > toUtcMs) return;
    const maxElDeg = DEG_PER_RAD * Math.asin(Math.min(1, top.sine));
    passes.push({ aosUtcMs, losUtcMs, maxElDeg, maxElUtcMs: top.utcMs });
  };
  const advance = (next: Sample): void => {
    const up = next.sine >= level;
    if (up !== last.sine >= level) {
      const edgeUtcMs = findEdge(sampleAt, last, next, level);
      if (up) {
        aosUtcMs = edgeUtcMs;
        top = next;
      } else close(edgeUtcMs);
    } else if (next.sine > top.sine) top = next;
    last = next;
  };

  while (passes.length < most) {
    const up = last.sine >= level;
    if (last.utcMs >= (up ? toUtcMs + FOLLOW_MS : toUtcMs)) {
      if (up) close(null);
      break;
    }
    if (!up && last.hiddenMs > last.stepMs / 2) {
      advance(sampleAt(last.utcMs + last.hiddenMs));
      continue;
    }
    const next = sampleAt(last.utcMs + last.stepMs);
    const peak = last.sinePerMs > 0 && next.sinePerMs < 0;
    const dip = last.sinePerMs < 0 && next.sinePerMs > 0;
    if (peak || (dip && up)) advance(findTurn(sampleAt, last, next));
    advance(next);
  }
  return passes;
}
