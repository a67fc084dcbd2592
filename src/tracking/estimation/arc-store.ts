import { z } from 'zod';
import type { Json } from '../../core/values.js';
import type { Measurement } from './angle-log.js';
import type { Jolt } from './numerical/orbit-filter.js';

const OLDEST_MS = 14 * 86_400_000;
const MOST_ROWS = 2000;

/** All that a numerical orbit is fitted from. The fit itself is not kept, but made again. */
export interface Arc {
  readonly measurements: readonly Measurement[];
  readonly jolts: readonly Jolt[];
  /** For the numerical orbit against the harmonics; `null` before they have been compared. */
  readonly evidence: number | null;
}

const sigma = z.number().min(1e-7).max(180);
const size = z.number().min(0).max(360);

const arcSchema = z.object({
  /** Time, azimuth, elevation and the two deviations. Rows keep the file small. */
  angles: z
    .array(z.tuple([z.number(), size, z.number().min(-90).max(90), sigma, sigma]))
    .max(MOST_ROWS),
  jolts: z
    .array(z.object({ utcMs: z.number(), driftDegDay: size, inclinationDeg: size, slipDeg: size }))
    .max(MOST_ROWS),
  evidence: z.number().nullable(),
});

export function storeArc({ measurements, jolts, evidence }: Arc): Json {
  return {
    angles: measurements.map(({ utcMs, azDeg, elDeg, xSigmaDeg, ySigmaDeg }) => [
      Math.round(utcMs),
      Math.round(azDeg * 1e6) / 1e6,
      Math.round(elDeg * 1e6) / 1e6,
      Math.ceil(xSigmaDeg * 1e6) / 1e6,
      Math.ceil(ySigmaDeg * 1e6) / 1e6,
    ]),
    jolts: jolts.map((jolt) => ({ ...jolt })),
    evidence,
  } satisfies z.input<typeof arcSchema>;
}

/** Empty for an arc that is missing, damaged or from the future. Old measurements are left out. */
export function restoreArc(learnt: Json | undefined, nowUtcMs: number): Arc {
  const stored = z.object({ format: z.literal(1), arc: arcSchema }).safeParse(learnt).data?.arc;
  const isInOrder = stored?.angles.every(
    ([utcMs], i, rows) => utcMs <= (rows[i + 1]?.[0] ?? nowUtcMs),
  );
  if (!stored || !isInOrder) return { measurements: [], jolts: [], evidence: null };
  const measurements = stored.angles
    .filter(([utcMs]) => nowUtcMs - utcMs < OLDEST_MS)
    .map(([utcMs, azDeg, elDeg, xSigmaDeg, ySigmaDeg]) => {
      return { utcMs, azDeg, elDeg, xSigmaDeg, ySigmaDeg };
    });
  return { measurements, jolts: stored.jolts, evidence: stored.evidence };
}
