import { distance, LOSS_DB, type Spot } from '../beam.js';
import { LeastSquares } from '../least-squares.js';
import type { LevelSample, Sensors } from '../sensing/sensors.js';

/** The radius of the circle that tests a lobe. A sidelobe is too narrow to hold it. */
export const PROOF_RADIUS = 0.45;

/** The curvature that passes, as a share of the nominal: the beamwidth may be a third out. */
const FLATTEST = 0.4;
const SHARPEST = 2.5;
const MOST_OVAL = 2.2;
const LONGEST_EXTRA_DELAY_MS = 1500;
const DELAY_STEP_MS = 40;
/** Fading favours some delay by chance, so another one must leave no more than this much scatter. */
const CONVINCING = 0.7;

export interface Lobe {
  readonly peak: Spot;
  readonly peakDbm: number;
  /** It is as round and as wide as the main lobe. */
  readonly isMain: boolean;
  /** The receiver's delay that explains the levels best. */
  readonly delayMs: number;
}

interface Dome {
  readonly coefficients: readonly number[];
  readonly scatter: number;
  readonly delayMs: number;
}

/** Fits a dome to the levels taken on and inside a circle about `centre`. */
export function fitLobe(
  samples: readonly LevelSample[],
  centre: Spot,
  sensors: Sensors,
): Lobe | null {
  const near = samples.filter((sample) => {
    const beam = sensors.beamFor(sample);
    return beam !== null && distance(beam, centre) < 1.3 * PROOF_RADIUS + sensors.resolution;
  });
  const dome = bestDome(near, centre, sensors);
  if (dome === null) return null;
  const [levelDbm = 0, x = 0, y = 0, xx = 0, yy = 0, xy = 0] = dome.coefficients;
  const mean = -(xx + yy) / 2 / LOSS_DB;
  const spread = Math.hypot(xx - yy, xy) / 2 / LOSS_DB;
  const round = mean + spread < MOST_OVAL * (mean - spread);
  const smooth = Math.sqrt(dome.scatter) < 1 + 1.3 * jitterDb(near);
  const determinant = 4 * xx * yy - xy * xy;
  const offset = { x: (xy * y - 2 * yy * x) / determinant, y: (xy * x - 2 * xx * y) / determinant };
  return {
    peak: { x: centre.x + offset.x, y: centre.y + offset.y },
    peakDbm: levelDbm + (x * offset.x + y * offset.y) / 2,
    isMain: round && smooth && mean > FLATTEST && mean < SHARPEST,
    delayMs: dome.delayMs,
  };
}

function bestDome(samples: readonly LevelSample[], centre: Spot, sensors: Sensors): Dome | null {
  const nominal = fitDome(samples, centre, sensors, sensors.delayMs);
  if (nominal === null) return null;
  let best = nominal;
  const longestMs = sensors.delayMs + LONGEST_EXTRA_DELAY_MS;
  const shortestMs = Math.max(-200, sensors.delayMs - LONGEST_EXTRA_DELAY_MS);
  for (let delayMs = shortestMs; delayMs < longestMs; delayMs += DELAY_STEP_MS) {
    const dome = fitDome(samples, centre, sensors, delayMs);
    if (dome !== null && dome.scatter < best.scatter) best = dome;
  }
  return best.scatter < CONVINCING * nominal.scatter ? best : nominal;
}

function fitDome(
  samples: readonly LevelSample[],
  centre: Spot,
  sensors: Sensors,
  delayMs: number,
): Dome | null {
  const fit = new LeastSquares(7);
  const lastMs = samples.at(-1)?.atMs ?? 0;
  let rows = 0;
  for (const { atMs, levelDbm } of samples) {
    const beam = sensors.beamAt(atMs - delayMs);
    if (beam === null) continue;
    const [x, y] = [beam.x - centre.x, beam.y - centre.y];
    fit.add([1, x, y, x * x, y * y, x * y, (atMs - lastMs) / 1000, levelDbm]);
    rows++;
  }
  const solution = rows >= 12 ? fit.solve() : null;
  return solution && { ...solution, delayMs };
}

/** The white noise, from the median second difference, which the beam's slope hardly touches. */
function jitterDb(samples: readonly LevelSample[]): number {
  const level = (i: number): number => (samples[i] as LevelSample).levelDbm;
  const bends = samples
    .slice(2)
    .map((_, i) => Math.abs(level(i) - 2 * level(i + 1) + level(i + 2)));
  return (bends.sort((a, b) => a - b)[bends.length >> 1] ?? 0) / 1.65;
}
