import type { AxisAngles } from '../equipment/rotator.js';
import type { Mount } from '../mount/types.js';

/** Positions further apart than this are separate moves. */
const LONGEST_GAP_MS = 6000;
/** A step up to this size may be rounding. */
const COARSEST_ROUNDING_DEG = 1.5;
/** Rates are taken over about this long, which smooths rounding and network jitter. */
const RATE_WINDOW_MS = 2500;
const MOST_POINTS = 64;

interface Point extends AxisAngles {
  readonly atMs: number;
}

/** Positions sent one by one by another program, joined into the motion that they sample. */
export class PositionStream {
  private points: Point[] = [];
  private azRateDegS = 0;
  private elRateDegS = 0;
  private reachMs = 0;

  constructor(private readonly mount: Mount) {}

  add(axes: AxisAngles, atMs: number): void {
    const last = this.points.at(-1);
    if (last?.azDeg === axes.azDeg && last.elDeg === axes.elDeg) return this.repeat(last);
    const point = { azDeg: axes.azDeg, elDeg: axes.elDeg, atMs };
    if (last !== undefined && !this.continues(last, point)) this.points = [];
    const { points } = this;
    points.push(point);
    while (
      points.length > MOST_POINTS ||
      (points.length > 3 && atMs - (points[1] as Point).atMs >= RATE_WINDOW_MS)
    ) {
      points.shift();
    }
    this.fitRates(point);
  }

  /** False once the next position is overdue: the axes then rest at the last one. */
  isMoving(nowMs: number): boolean {
    return nowMs - (this.points.at(-1) as Point).atMs < this.reachMs;
  }

  axesAt(atMs: number, moving: boolean): AxisAngles {
    const last = this.points.at(-1) as Point;
    const aheadS = moving ? (atMs - last.atMs) / 1000 : 0;
    return {
      azDeg: last.azDeg + this.azRateDegS * aheadS,
      elDeg: last.elDeg + this.elRateDegS * aheadS,
    };
  }

  /** A client that rounds repeats a position until the next step. After a large step, it means it. */
  private repeat(last: Point): void {
    const before = this.points.at(-2) ?? last;
    if (Math.hypot(last.azDeg - before.azDeg, last.elDeg - before.elDeg) < COARSEST_ROUNDING_DEG)
      return;
    this.points = [last];
    this.reachMs = 0;
  }

  private continues(last: Point, next: Point): boolean {
    const gapMs = next.atMs - last.atMs;
    const { azimuth, elevation } = this.mount.config;
    const spanS = gapMs / 1000 + 0.5;
    return (
      gapMs < LONGEST_GAP_MS &&
      Math.abs(next.azDeg - last.azDeg) <= azimuth.speedDegS * spanS + 1 &&
      Math.abs(next.elDeg - last.elDeg) <= elevation.speedDegS * spanS + 1
    );
  }

  /** Two positions may be two unrelated moves; three that line up are a track. */
  private fitRates(last: Point): void {
    const { points } = this;
    const first = points[0] as Point;
    const middle = points[points.length >> 1] as Point;
    const spanMs = last.atMs - first.atMs;
    this.reachMs = 0;
    if (points.length < 3 || spanMs < 200) return;
    const azDeg = last.azDeg - first.azDeg;
    const elDeg = last.elDeg - first.elDeg;
    const part = (middle.atMs - first.atMs) / spanMs;
    const bendDeg = Math.hypot(
      middle.azDeg - first.azDeg - part * azDeg,
      middle.elDeg - first.elDeg - part * elDeg,
    );
    const travelDeg = Math.hypot(azDeg, elDeg);
    // The shorter leg must bear the rate out too, or a rest and then a leap would pass for a track.
    const shorterDeg = Math.min(part, 1 - part) * travelDeg;
    if (bendDeg > 0.3 * shorterDeg + Math.min(0.7, 0.5 * shorterDeg)) return;
    this.azRateDegS = (azDeg * 1000) / spanMs;
    this.elRateDegS = (elDeg * 1000) / spanMs;
    this.reachMs = (1.5 * spanMs) / (points.length - 1) + 200;
  }
}
