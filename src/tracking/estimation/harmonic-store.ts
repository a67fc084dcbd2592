import { z } from 'zod';
import { separationDeg } from '../../core/angles.js';
import type { Json } from '../../core/values.js';
import { lengthOf, type Spot } from '../beam.js';
import type { FixFrame } from './angle-log.js';
import { ModelFilter } from './model-filter.js';
import { orbitModel } from './slow-models.js';

const FORMAT = 1;
const OLDEST_MS = 14 * 86_400_000;
/** No geosynchronous satellite is inclined by enough to go further from where it once was. */
const FARTHEST_DEG = 35;

/** A geosynchronous orbit, as the harmonics of its daily motion. */
export interface HarmonicOrbit {
  readonly filter: ModelFilter;
  /** When learning began. */
  readonly epochMs: number;
}

export interface HarmonicSetting extends FixFrame {
  /** The unit vector toward the celestial pole; `null` for a target that is in no such orbit. */
  readonly north: Spot | null;
}

const storedSchema = z.object({
  format: z.literal(FORMAT),
  beamwidthDeg: z.number(),
  epochUtcMs: z.number(),
  atUtcMs: z.number(),
  /** What the offsets count from, at that time. */
  prediction: z.object({ azDeg: z.number(), elDeg: z.number() }),
  state: z.array(z.number()),
  covariance: z.array(z.number()),
});

export function storeHarmonics(
  { filter, epochMs }: HarmonicOrbit,
  setting: HarmonicSetting,
): Record<string, Json> | null {
  const { clock, beamwidthDeg, predictionAt } = setting;
  const toUtcMs = clock.utcMs() - clock.monotonicMs();
  const prediction = predictionAt(filter.atMs + toUtcMs);
  if (prediction === null) return null;
  return {
    format: FORMAT,
    beamwidthDeg,
    epochUtcMs: epochMs + toUtcMs,
    atUtcMs: filter.atMs + toUtcMs,
    prediction: { ...prediction },
    state: [...filter.kalman.state],
    covariance: [...filter.kalman.covariance],
  } satisfies z.input<typeof storedSchema>;
}

/** `null` for a model that is damaged, old, from the future, or of another antenna or direction. */
export function restoreHarmonics(
  learnt: Json | undefined,
  setting: HarmonicSetting,
): HarmonicOrbit | null {
  const { clock, beamwidthDeg, north, predictionAt } = setting;
  const stored = storedSchema.safeParse(learnt).data;
  if (stored === undefined || north === null || stored.beamwidthDeg !== beamwidthDeg) return null;
  const ageMs = clock.utcMs() - stored.atUtcMs;
  const prediction = ageMs >= 0 && ageMs < OLDEST_MS ? predictionAt(stored.atUtcMs) : null;
  if (prediction === null || separationDeg(prediction, stored.prediction) > 0.1 * beamwidthDeg) {
    return null;
  }
  const toMonotonicMs = clock.monotonicMs() - clock.utcMs();
  const epochMs = stored.epochUtcMs + toMonotonicMs;
  const model = orbitModel(beamwidthDeg, north, epochMs);
  const filter = new ModelFilter(model, stored.atUtcMs + toMonotonicMs);
  const { state, covariance, size } = filter.kalman;
  if (stored.state.length !== size || stored.covariance.length !== size * size) return null;
  state.set(stored.state);
  covariance.set(stored.covariance);
  return isSound(filter, clock.monotonicMs(), beamwidthDeg) ? { filter, epochMs } : null;
}

function isSound(filter: ModelFilter, nowMs: number, beamwidthDeg: number): boolean {
  const { kalman } = filter;
  for (let i = 0; i < kalman.size; i++) {
    for (let j = 0; j < kalman.size; j++) {
      const largest = 1.001 * Math.sqrt(kalman.at(i, i)) * Math.sqrt(kalman.at(j, j));
      if (!(Math.abs(kalman.at(i, j)) <= largest)) return false;
    }
  }
  const offsetDeg = (hours: number): number =>
    lengthOf(filter.offsetAt(nowMs + hours * 3_600_000)) * beamwidthDeg;
  return offsetDeg(0) < FARTHEST_DEG && offsetDeg(5) < FARTHEST_DEG;
}
