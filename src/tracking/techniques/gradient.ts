import { clamp } from '../../core/angles.js';
import { lengthOf, type Fix, type Spot } from '../beam.js';
import { LeastSquares, type Solution } from '../least-squares.js';
import { heardBeams } from '../sensing/lag.js';
import type { LevelNoise } from '../sensing/level-noise.js';
import type { LevelSample, Sensors } from '../sensing/sensors.js';

/** The parabola holds no further out than this. */
const LARGEST_OFFSET = 0.5;
/** A fit whose residual variance is this many times the usual has met something else than noise. */
const WILD_SCATTER = 5;
/** Wind moves the beam by about this much, unseen by the encoders. */
const LEAST_SIGMA = 0.008;

interface Point extends Spot {
  readonly atMs: number;
  /** The level with the beam's known curvature added back, which leaves a plane. */
  readonly planeDb: number;
}

export interface Gradient {
  readonly fix: Fix | null;
  /** The level never changed. */
  readonly flat: boolean;
  /** The radius of a circle as wide as the beam's real pattern was at its narrowest. */
  readonly swing: number;
  /** The mean level, without the loss that the probe itself made, and the time that it covers. */
  readonly levelDbm: number;
  readonly spanMs: number;
}

/** Finds the peak from levels taken around it, whatever the pattern that the beam made. */
export function measureGradient(samples: readonly LevelSample[], sensors: Sensors): Gradient {
  const points: Point[] = [];
  let flat = true;
  let square = 0;
  const { lossDb, lagMs } = sensors;
  heardBeams(samples, sensors.beamAt, sensors).forEach((beam, i) => {
    if (beam === null || lengthOf(beam) > LARGEST_OFFSET) return;
    const { atMs, levelDbm } = samples[i] as LevelSample;
    const planeDb = levelDbm + lossDb.x * beam.xx + lossDb.y * beam.yy;
    points.push({ x: beam.x, y: beam.y, atMs: atMs - lagMs, planeDb });
    square += beam.xx + beam.yy;
    flat &&= levelDbm === samples[0]?.levelDbm;
  });
  if (points.length < 6) return { fix: null, flat: false, swing: NaN, levelDbm: NaN, spanMs: 0 };
  const fromMs = (samples[0] as LevelSample).atMs;
  // A level that did not answer may be frozen, and finding that out is not put off.
  const squareMs = flat ? 0 : square * sensors.levels.sampleMs;
  sensors.lastProbe = { fromMs, squareMs, radius: Math.sqrt(square / points.length) };
  return {
    fix: flat ? null : fixFrom(points, sensors),
    flat,
    swing: swingOf(points, sensors.hasOneAxis),
    levelDbm: points.reduce((sum, { planeDb }) => sum + planeDb, 0) / points.length,
    spanMs: points.length * sensors.levels.sampleMs,
  };
}

function fixFrom(points: readonly Point[], sensors: Sensors): Fix | null {
  const { noise, levels, resolution, lossDb } = sensors;
  const wasKnown = noise.isKnown;
  let fit = fitPlane(points, noise);
  if (fit === null) return null;
  const [xSlope = 0, ySlope = 0] = fit.coefficients;
  const residualsDb = points.map(({ x, y, planeDb }) => planeDb - xSlope * x - ySlope * y);
  noise.learn(residualsDb, levels.sampleMs, levels.quantumDb);
  if (!wasKnown) fit = fitPlane(points, noise) ?? fit;

  const slopesDb = [2 * lossDb.x, 2 * lossDb.y];
  const { coefficients, variances } = fit;
  const [x = 0, y = 0] = slopesDb.map((slopeDb, axis) =>
    clamp((coefficients[axis] as number) / slopeDb, -LARGEST_OFFSET, LARGEST_OFFSET),
  );
  // Far from the peak an error in the delay or the beamwidth adds scatter, and matters little.
  const size = lengthOf({ x, y });
  if (fit.scatter > WILD_SCATTER * (1 + (size / 0.2) ** 2)) return null;
  const scale = Math.max(1, fit.scatter);
  const floor = LEAST_SIGMA ** 2 + (resolution / 4) ** 2 + (0.1 * size) ** 2;
  const [xVariance = Infinity, yVariance = Infinity] = slopesDb.map(
    (slopeDb, axis) => (scale * (variances[axis] as number)) / slopeDb ** 2 + floor,
  );
  const atMs = ((points[0] as Point).atMs + (points.at(-1) as Point).atMs) / 2;
  return { atMs, x, y, xVariance, yVariance: sensors.hasOneAxis ? Infinity : yVariance };
}

/**
 * Generalised least squares. Level, position and time all pass through the filter that makes the
 * noise white, so slow fading weighs nothing and a steady fade falls to the term in time.
 */
function fitPlane(points: readonly Point[], { whiteDb2, walkDb2 }: LevelNoise): Solution | null {
  const fit = new LeastSquares(3);
  let { x, y, atMs, planeDb } = points[0] as Point;
  let knownDb2 = whiteDb2;
  for (let i = 1; i < points.length; i++) {
    const point = points[i] as Point;
    const priorDb2 = knownDb2 + walkDb2;
    const gain = priorDb2 / (priorDb2 + whiteDb2);
    const weight = 1 / Math.sqrt(priorDb2 + whiteDb2);
    fit.add([
      weight * (point.x - x),
      weight * (point.y - y),
      (weight * (point.atMs - atMs)) / 1000,
      weight * (point.planeDb - planeDb),
    ]);
    x += gain * (point.x - x);
    y += gain * (point.y - y);
    atMs += gain * (point.atMs - atMs);
    planeDb += gain * (point.planeDb - planeDb);
    knownDb2 = gain * whiteDb2;
  }
  return fit.solve();
}

function swingOf(points: readonly Spot[], hasOneAxis: boolean): number {
  const mean = (of: (point: Spot) => number): number =>
    points.reduce((sum, point) => sum + of(point), 0) / points.length;
  const [x, y] = [mean((p) => p.x), mean((p) => p.y)];
  const [xx, yy] = [mean((p) => (p.x - x) ** 2), mean((p) => (p.y - y) ** 2)];
  if (hasOneAxis) return Math.sqrt(2 * xx);
  const xy = mean((p) => (p.x - x) * (p.y - y));
  return Math.sqrt(Math.max(0, xx + yy - Math.hypot(xx - yy, 2 * xy)));
}
