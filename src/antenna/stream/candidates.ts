import { clamp, type Direction, offsetBetween, separationDeg, wrap180 } from '../../core/angles.js';
import { Observer } from '../../sky/earth.js';
import { meanElementsTarget } from '../../sky/mean-elements.js';
import { findOrbitPasses } from '../../sky/orbit-passes.js';
import type { Site, Target } from '../../sky/target.js';
import { MINUTE_MS } from '../../sky/time.js';
import type { Orbiter } from '../../targets/interface.js';
import { HORIZON_DEG } from './wraps.js';

/** A client that waits on the horizon is matched with the passes that begin within this time. */
export const LOOK_AHEAD_MS = 10 * MINUTE_MS;
/** Gpredict leads a satellite by its tolerance on each axis, and then lets it pass by as much. */
export const MOST_LEAD_DEG = 15;
/** Covers older elements, refraction and whole degrees. */
const MOST_MISS_DEG = 1.5;
const MOST_LAG_MS = 20_000;
/** How far a client's positions miss ours, with the same elements and with others. */
const SPREADS_DEG = [0.02, 0.5];
/** Slower objects cross the sky too slowly to need a plan. */
const LEAST_REV_DAY = 1.5;
const DEBRIS = /\b(DEB|R\/B|AKM|PKM)\b/;

export interface Sighting {
  readonly direction: Direction;
  readonly utcMs: number;
}

/** A pass that a stream may be following. */
export interface Candidate {
  readonly targetId: string;
  readonly target: Target;
  /** `null` if it was up already. */
  readonly aosUtcMs: number | null;
  readonly losUtcMs: number;
  /** The logarithm of how likely anyone is to track this object. */
  readonly prior: number;
}

/** From a position to the nearest point of the path that a client could mean at that time. */
function offPathDeg(target: Target, { direction, utcMs }: Sighting): number {
  const now = target.lookAt(utcMs);
  if (!now || separationDeg(now, direction) > MOST_LEAD_DEG) return Infinity;
  let leadMs = 0;
  let look: Direction = now;
  for (let round = 0; round < 4; round++) {
    const rate = offsetBetween(look, target.lookAt(utcMs + leadMs + 1000) ?? look);
    const gap = offsetBetween(look, direction);
    const along = gap.crossElDeg * rate.crossElDeg + gap.elDeg * rate.elDeg;
    const stepMs = (1000 * along) / (rate.crossElDeg ** 2 + rate.elDeg ** 2 + 1e-12);
    leadMs = clamp(leadMs + stepMs, -MOST_LAG_MS, 60 * MINUTE_MS);
    look = target.lookAt(utcMs + leadMs) ?? look;
  }
  return separationDeg(look, direction);
}

function missDeg({ target, aosUtcMs }: Candidate, sighting: Sighting): number {
  const { direction, utcMs } = sighting;
  const waits = aosUtcMs !== null && utcMs < aosUtcMs && direction.elDeg <= HORIZON_DEG;
  if (!waits) return offPathDeg(target, sighting);
  return Math.abs(wrap180(direction.azDeg - (target.lookAt(aosUtcMs)?.azDeg ?? NaN)));
}

/** The logarithm of how well a pass explains the positions; `-Infinity` if one is not on it. */
export function scoreOf(candidate: Candidate, sightings: readonly Sighting[]): number {
  let score = candidate.prior;
  for (const sighting of sightings) {
    const deg = missDeg(candidate, sighting);
    if (!(deg <= MOST_MISS_DEG)) return -Infinity;
    const densities = SPREADS_DEG.map((spread) => Math.exp(-((deg / spread) ** 2) / 2) / spread);
    score += Math.log(densities.reduce((sum, density) => sum + density));
  }
  return score;
}

/** Looks through the objects for passes that fit a position. It yields before each object. */
export function* findCandidates(
  orbiters: Iterable<Orbiter>,
  site: Site,
  sighting: Sighting,
  nowUtcMs: number,
): Generator<undefined, Candidate[]> {
  const observer = new Observer(site);
  const onHorizon = sighting.direction.elDeg <= HORIZON_DEG;
  const toUtcMs = nowUtcMs + (onHorizon ? LOOK_AHEAD_MS : MINUTE_MS);
  const found = new Map<string, Candidate>();
  for (const { id, name, declared, elements } of orbiters) {
    yield;
    if (elements.meanMotionRevDay < LEAST_REV_DAY || found.has(id)) continue;
    const [pass] = findOrbitPasses(elements, observer, nowUtcMs, toUtcMs, 0);
    if (!pass?.losUtcMs) continue;
    const candidate = {
      targetId: id,
      target: meanElementsTarget(id, site, elements),
      aosUtcMs: pass.aosUtcMs,
      losUtcMs: pass.losUtcMs,
      prior: declared ? 2 : DEBRIS.test(name ?? '') ? -3 : 0,
    };
    if (scoreOf(candidate, [sighting]) > -Infinity) found.set(id, candidate);
  }
  return [...found.values()];
}
