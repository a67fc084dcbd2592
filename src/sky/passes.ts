import { sinDeg } from '../core/angles.js';
import { missingSample, type Sampler, searchPasses } from './pass-search.js';
import type { Pass, Target, TargetMotion } from './target.js';
import { DAY_MS, HOUR_MS, MINUTE_MS } from './time.js';

const STEP_MS: Record<TargetMotion, number> = {
  orbit: 2 * MINUTE_MS,
  geosynchronous: HOUR_MS,
  celestial: HOUR_MS,
  fixed: DAY_MS,
  reported: DAY_MS,
};
const SLOPE_MS = 10;
const NEXT_PASS_WITHIN_MS = 3 * DAY_MS;

function samplerOf(target: Target): Sampler {
  const stepMs = STEP_MS[target.motion];
  return (utcMs) => {
    const span = target.spans?.find(({ toUtcMs }) => utcMs <= toUtcMs);
    if (target.spans && !span) return missingSample(utcMs, DAY_MS);
    if (span && utcMs < span.fromUtcMs) return missingSample(utcMs, span.fromUtcMs - utcMs + 1);
    const look = target.lookAt(utcMs);
    if (!look) return missingSample(utcMs, stepMs);
    const sine = sinDeg(look.elDeg);
    const later = target.lookAt(utcMs + SLOPE_MS) ?? look;
    const sinePerMs = (sinDeg(later.elDeg) - sine) / SLOPE_MS;
    // A sample at the data's very end, so that a turn just before it is seen.
    const leftMs = span ? Math.max(SLOPE_MS, span.toUtcMs - 2 * SLOPE_MS - utcMs) : Infinity;
    return { utcMs, sine, sinePerMs, stepMs: Math.min(stepMs, leftMs), hiddenMs: 0 };
  };
}

/**
 * The passes that are under way at `fromUtcMs` or begin before `toUtcMs`, each followed to its
 * end. Elevations are geometric. A pass also begins and ends where the target's data does.
 */
export function findPasses(
  target: Target,
  fromUtcMs: number,
  toUtcMs: number,
  minElDeg: number,
): Pass[] {
  return searchPasses(samplerOf(target), fromUtcMs, toUtcMs, minElDeg);
}

/** The pass under way, or else the first to begin within three days. */
export function nextPass(target: Target, fromUtcMs: number, minElDeg: number): Pass | null {
  const toUtcMs = fromUtcMs + NEXT_PASS_WITHIN_MS;
  return searchPasses(samplerOf(target), fromUtcMs, toUtcMs, minElDeg, 1)[0] ?? null;
}

/** Whether the target's data covers this time. */
export function isKnownWithin(target: Target, fromUtcMs: number, toUtcMs: number): boolean {
  return target.spans
    ? target.spans.some((span) => span.fromUtcMs <= toUtcMs && span.toUtcMs >= fromUtcMs)
    : target.lookAt(fromUtcMs) !== null;
}
