import { clamp, type Direction } from '../core/angles.js';
import type { AxisAngles } from '../equipment/rotator.js';
import type { Geometry } from './geometry/geometry.js';
import { at, PassShapes, type Shape, type Waypoint } from './pass-shapes.js';
import type { PassPlan, PlanGap, SkyPath } from './types.js';

const SAMPLE_MS = 2000;
const MOST_SAMPLES = 400;
/** Leaves room for acceleration, and for an axis a little slower than its config says. */
const SPEED_SHARE = 0.95;
/** A track longer than this is not worth turning the dish over for, just to start sooner. */
const LONG_TRACK_MS = 3_600_000;
/** Between equally good plans, the plainest wins. In seconds of signal. */
const HANDICAP_S = { normal: 0, flip: 0.01, 'over-the-top': 0.02 };

/** Beyond this error the beam counts as off the target, for gaps and for limits. */
export const offTargetDeg = (beamwidthDeg: number): number => Math.min(beamwidthDeg / 2, 2);

/** The share of the signal that a beam loses when it is this many beamwidths off. */
const lostShare = (offBeams: number): number => 1 - 2 ** (-4 * offBeams ** 2);

export interface Route extends PassPlan {
  readonly stepMs: number;
  readonly waypoints: readonly Waypoint[];
}

export interface PlanSetup {
  readonly geometry: Geometry;
  readonly horizon: (azDeg: number) => number;
  readonly beamwidthDeg: number;
  readonly nowUtcMs: number;
  readonly present: AxisAngles | null;
}

class Planner {
  private readonly stepMs: number;
  private readonly mostTurnDeg: number;
  private readonly sky: Direction[];
  private readonly reasons: Record<Waypoint['kind'], string>;
  /** Why each sample is lost whatever the axes do, or `null`. */
  private readonly hidden: (string | null)[];

  constructor(
    private readonly setup: PlanSetup,
    path: SkyPath,
    private readonly fromUtcMs: number,
    private readonly toUtcMs: number,
  ) {
    const { geometry, horizon, present } = setup;
    this.reasons = reasonsFor(geometry);
    const spanMs = Math.max(1, toUtcMs - fromUtcMs);
    const steps = clamp(Math.ceil(spanMs / SAMPLE_MS), 1, MOST_SAMPLES);
    this.stepMs = spanMs / steps;
    this.mostTurnDeg = (SPEED_SHARE * geometry.az.speedDegS * this.stepMs) / 1000;
    const looks = Array.from({ length: steps + 1 }, (_, i) => path(this.timeOf(i)));
    let last =
      looks.find((look) => look !== null) ??
      geometry.directionOf(present ?? geometry.clamp({ azDeg: 0, elDeg: 0 }));
    this.sky = looks.map((look) => (last = look ?? last));
    this.hidden = looks.map((look) => {
      if (!look) return 'the position of the target is not known';
      if (look.elDeg < horizon(look.azDeg)) return 'the target is behind the horizon mask';
      const { elDeg } = geometry.solve(look, false);
      const tooLow = !geometry.el.fixed && elDeg < geometry.el.minDeg - this.toleranceDeg;
      return tooLow ? `the target is below the ${geometry.el.name} limit` : null;
    });
  }

  private get toleranceDeg(): number {
    return offTargetDeg(this.setup.beamwidthDeg);
  }

  best(): Route {
    const { geometry } = this.setup;
    const { az } = geometry;
    let best: { route: Route; costS: number } | undefined;
    for (const shape of new PassShapes(geometry, this.sky, this.mostTurnDeg).all()) {
      if (best && best.costS < HANDICAP_S[shape.strategy]) break;
      const azDegs = shape.waypoints.map(({ azDeg }) => azDeg);
      const [lowDeg, highDeg] = [Math.min(...azDegs), Math.max(...azDegs)];
      const lastTurn = Math.ceil((az.maxDeg - lowDeg) / 360);
      for (let turn = Math.floor((az.minDeg - highDeg) / 360); turn <= lastTurn; turn++) {
        const shiftDeg = 360 * turn;
        if (highDeg + shiftDeg < az.minDeg - 180 || lowDeg + shiftDeg > az.maxDeg + 180) continue;
        const fits = az.excessDeg(lowDeg + shiftDeg) + az.excessDeg(highDeg + shiftDeg) === 0;
        for (const unwinds of fits ? [false] : [false, true]) {
          const waypoints = this.place(shape, shiftDeg, unwinds);
          const scored = this.score(shape.strategy, waypoints, best?.costS ?? Infinity);
          if (scored) best = scored;
        }
      }
    }
    return (best as { route: Route }).route;
  }

  private timeOf(index: number): number {
    return this.fromUtcMs + index * this.stepMs;
  }

  /** Puts a shape on one wrap. At the end of the travel it waits there, or goes round. */
  private place(shape: Shape, firstShiftDeg: number, unwinds: boolean): Waypoint[] {
    const { geometry } = this.setup;
    const { az, el } = geometry;
    const mostTiltDeg = (el.speedDegS * this.stepMs) / 1000;
    let shiftDeg = firstShiftDeg;
    let last: Waypoint | undefined;
    return shape.waypoints.map((free, i) => {
      let wantedDeg = free.azDeg + shiftDeg;
      if (unwinds && az.excessDeg(wantedDeg) > 0) {
        const otherDeg = az.wrap(wantedDeg, wantedDeg);
        shiftDeg += otherDeg - wantedDeg;
        wantedDeg = otherDeg;
      }
      const allowedDeg = az.clamp(wantedDeg);
      const fromDeg = last?.azDeg ?? allowedDeg;
      const azDeg = clamp(allowedDeg, fromDeg - this.mostTurnDeg, fromDeg + this.mostTurnDeg);
      let { kind } = free;
      if (Math.abs(azDeg - allowedDeg) > 1e-6) kind = 'unwinding';
      else if (allowedDeg !== wantedDeg && kind === 'exact') kind = 'at-limit';
      const exact = at(shape.exact, i);
      const isBeside = kind === 'turning' || kind === 'at-limit';
      let elDeg = isBeside ? geometry.elevationAt(azDeg, exact) : exact.elDeg;
      if (last) elDeg = clamp(elDeg, last.elDeg - mostTiltDeg, last.elDeg + mostTiltDeg);
      return (last = { azDeg, elDeg: el.clamp(elDeg), flipped: free.flipped, kind });
    });
  }

  /** The cost is the signal lost, counted in seconds of the full signal. Gives up at `toBeatS`. */
  private score(
    strategy: PassPlan['strategy'],
    waypoints: readonly Waypoint[],
    toBeatS: number,
  ): { route: Route; costS: number } | undefined {
    const { geometry, beamwidthDeg, present, nowUtcMs } = this.setup;
    const { fromUtcMs, toUtcMs, stepMs } = this;
    const start = { azDeg: at(waypoints, 0).azDeg, elDeg: at(waypoints, 0).elDeg };
    const slewS = present ? geometry.slewS(present, start) : 0;
    const readyUtcMs = Math.min(nowUtcMs + 1000 * slewS, toUtcMs);
    const lateS = Math.max(0, readyUtcMs - Math.max(fromUtcMs, nowUtcMs)) / 1000;
    const longFlip = strategy === 'flip' && toUtcMs - fromUtcMs > LONG_TRACK_MS;
    let costS = HANDICAP_S[strategy] + (longFlip ? 120 : 0) + lateS / 2 + slewS * 1e-5;
    const reasons = [...this.hidden];
    for (let i = 0; i < waypoints.length && costS < toBeatS; i++) {
      if (reasons[i] !== null) continue;
      const waypoint = at(waypoints, i);
      const errorDeg = geometry.missDeg(at(this.sky, i), geometry.directionOf(waypoint));
      costS += (lostShare(errorDeg / beamwidthDeg) * stepMs) / 1000;
      if (errorDeg > this.toleranceDeg) reasons[i] = this.reasons[waypoint.kind];
      else if (lateS > 1 && this.timeOf(i) < readyUtcMs) reasons[i] = 'the mount is on its way';
    }
    if (costS >= toBeatS) return undefined;
    const gaps = this.gapsOf(reasons);
    return { costS, route: { strategy, fromUtcMs, toUtcMs, start, gaps, stepMs, waypoints } };
  }

  private gapsOf(reasons: readonly (string | null)[]): PlanGap[] {
    const gaps: PlanGap[] = [];
    reasons.forEach((reason, i) => {
      if (reason === null) return;
      const earlier = reasons[i - 1] === reason ? gaps.pop() : undefined;
      const fromUtcMs = earlier?.fromUtcMs ?? Math.round(this.timeOf(Math.max(0, i - 0.5)));
      const toUtcMs = Math.round(Math.min(this.timeOf(i + 0.5), this.toUtcMs));
      gaps.push({ fromUtcMs, toUtcMs, reason });
    });
    return gaps;
  }
}

const reasonsFor = ({ az, el }: Geometry): Record<Waypoint['kind'], string> => ({
  exact: `the target is beyond the travel or the speed of the ${el.name} axis`,
  turning: `the ${az.name} axis cannot turn fast enough`,
  'at-limit': `the target is beyond the ${az.name} limit`,
  unwinding: `the ${az.name} axis must unwind`,
});

/** Tries each shape on each wrap, waiting at a stop or unwinding, and keeps what loses least signal. */
export function planPass(
  setup: PlanSetup,
  path: SkyPath,
  fromUtcMs: number,
  toUtcMs: number,
): Route {
  return new Planner(setup, path, fromUtcMs, toUtcMs).best();
}
