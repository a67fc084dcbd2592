import { applyOffset, cosDeg, type Direction, offsetBetween } from '../../core/angles.js';
import type { Clock } from '../../core/clock.js';
import type { Frame } from '../../mount/geometry/frame.js';
import type { Fix } from '../beam.js';

/** A fix from the prediction. If it is `partial`, one axis was not sensed but assumed. */
export interface LoopFix extends Fix {
  readonly partial?: boolean;
}

/** Where the mount found the target. The deviations are across the vertical and along it. */
export interface Measurement extends Direction {
  readonly utcMs: number;
  readonly xSigmaDeg: number;
  readonly ySigmaDeg: number;
}

const OLDEST_MS = 14 * 86_400_000;
/** In beamwidths. A vaguer fix says only that the beam is somewhere on the lobe. */
const VAGUEST_SIGMA = 0.24;

/** What a fix counts from, and in. */
export interface FixFrame {
  readonly clock: Clock;
  readonly beamwidthDeg: number;
  /** The way that its `x` and `y` lie. */
  readonly axes: Frame;
  readonly predictionAt: (utcMs: number) => Direction | null;
}

export const utcOf = (atMs: number, clock: Clock): number =>
  atMs + clock.utcMs() - clock.monotonicMs();

/** `null` unless both axes were really measured. */
export function measurementOf(fix: LoopFix, frame: FixFrame): Measurement | null {
  const { clock, beamwidthDeg, axes, predictionAt } = frame;
  const utcMs = utcOf(fix.atMs, clock);
  const predicted = predictionAt(utcMs);
  const isWhole = !fix.partial && Number.isFinite(fix.x + fix.y + fix.xVariance + fix.yVariance);
  const isVague = Math.min(fix.xVariance, fix.yVariance) > VAGUEST_SIGMA ** 2;
  if (predicted === null || !isWhole || isVague) return null;
  const upright = cosDeg(axes.rollDegAt(predicted)) ** 2;
  const sigmaDeg = (own: number, other: number): number =>
    Math.sqrt(upright * own + (1 - upright) * other) * beamwidthDeg;
  return {
    ...axes.applyOffset(predicted, {
      crossElDeg: fix.x * beamwidthDeg,
      elDeg: fix.y * beamwidthDeg,
    }),
    utcMs,
    xSigmaDeg: sigmaDeg(fix.xVariance, fix.yVariance),
    ySigmaDeg: sigmaDeg(fix.yVariance, fix.xVariance),
  };
}

const weightOf = ({ xSigmaDeg, ySigmaDeg }: Measurement): number =>
  1 / (xSigmaDeg ** 2 + ySigmaDeg ** 2);

/** Both axes take the same weights, so that both means are for the same time. */
function meanOf(a: Measurement, b: Measurement, share: number): Measurement {
  const { crossElDeg, elDeg } = offsetBetween(a, b);
  return {
    ...applyOffset(a, { crossElDeg: share * crossElDeg, elDeg: share * elDeg }),
    utcMs: a.utcMs + share * (b.utcMs - a.utcMs),
    xSigmaDeg: Math.hypot((1 - share) * a.xSigmaDeg, share * b.xSigmaDeg),
    ySigmaDeg: Math.hypot((1 - share) * a.ySigmaDeg, share * b.ySigmaDeg),
  };
}

/** The latest measurements, oldest first. Those that come close together are averaged. */
export class AngleLog {
  private openedUtcMs = -Infinity;
  private weight = 0;

  constructor(
    private readonly capacity: number,
    readonly measurements: Measurement[] = [],
  ) {}

  /** It joins the last entry if that was begun less than `spanMs` ago. */
  add(measurement: Measurement, spanMs: number): void {
    const { measurements } = this;
    const { utcMs } = measurement;
    const last = measurements.at(-1);
    const weight = weightOf(measurement);
    if (last && (utcMs - this.openedUtcMs < spanMs || utcMs <= last.utcMs)) {
      this.weight = (this.weight || weightOf(last)) + weight;
      measurements[measurements.length - 1] = meanOf(last, measurement, weight / this.weight);
      return;
    }
    this.openedUtcMs = utcMs;
    this.weight = weight;
    measurements.push(measurement);
    const firstRecent = measurements.findIndex((kept) => utcMs - kept.utcMs < OLDEST_MS);
    measurements.splice(0, Math.max(firstRecent, measurements.length - this.capacity));
  }
}
