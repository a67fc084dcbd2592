import { clamp, cosDeg } from '../core/angles.js';
import type { AxisAngles } from '../equipment/rotator.js';
import type { Geometry } from './geometry.js';
import type { Route, Waypoint } from './planner.js';
import { turnNearest } from './travel.js';
import type { Demand } from './types.js';

/** A search reaches this many beamwidths from its centre, which is no reason to unwind. */
const SEARCH_BEAMS = 5;

/** Where the axes should be now and how fast they should turn, before limits and lag. */
export class Aim {
  azDeg = 0;
  elDeg = 0;
  azRateDegS = 0;
  elRateDegS = 0;
  precise = true;

  constructor(
    private readonly geometry: Geometry,
    private readonly beamwidthDeg: number,
  ) {}

  hold({ azDeg, elDeg }: AxisAngles): void {
    this.azDeg = azDeg;
    this.elDeg = elDeg;
    this.azRateDegS = this.elRateDegS = 0;
    this.precise = true;
  }

  /** With no plan it keeps to the wrap that it is on, until the target is well past a limit. */
  free(demand: Demand, from: AxisAngles): void {
    const { geometry, beamwidthDeg } = this;
    const fromDeg = from.azDeg;
    const chosen = geometry.choose(demand, from);
    this.take(demand, chosen, geometry.isFlipped(chosen) !== demand.elDeg > 90);
    const stayDeg = turnNearest(chosen.azDeg, fromDeg);
    if (stayDeg === chosen.azDeg) return;
    const patienceDeg = demand.precise
      ? Math.min(SEARCH_BEAMS * beamwidthDeg, 20)
      : Math.min(beamwidthDeg / 10, 2);
    const besideDeg = Math.abs(stayDeg - fromDeg) * Math.abs(cosDeg(chosen.elDeg));
    const excessDeg = geometry.excessDeg({
      azDeg: stayDeg,
      elDeg: geometry.el.clamp(chosen.elDeg),
    });
    if (excessDeg < patienceDeg && besideDeg < SEARCH_BEAMS * beamwidthDeg) this.azDeg = stayDeg;
  }

  along(demand: Demand, route: Route, utcMs: number): void {
    const { waypoints, stepMs } = route;
    const place = clamp((utcMs - route.fromUtcMs) / stepMs, 0, waypoints.length - 1);
    const index = Math.min(Math.floor(place), waypoints.length - 2);
    const before = waypoints[index] as Waypoint;
    const after = waypoints[index + 1] as Waypoint;
    const turnDeg = after.azDeg - before.azDeg;
    const plannedDeg = before.azDeg + (place - index) * turnDeg;
    const exact = this.geometry.solve(demand, before.flipped);
    this.take(demand, exact, before.flipped);
    this.azDeg = turnNearest(exact.azDeg, plannedDeg);
    const kind = before.kind === 'exact' ? after.kind : before.kind;
    if (kind === 'exact' || (kind === 'at-limit' && after.kind !== 'unwinding')) return;
    this.azDeg = plannedDeg;
    this.azRateDegS = (1000 * turnDeg) / stepMs;
    if (kind !== 'turning') return;
    this.elDeg = this.geometry.elevationAt(plannedDeg, exact);
    this.elRateDegS = (1000 * (after.elDeg - before.elDeg)) / stepMs;
  }

  private take(demand: Demand, axes: AxisAngles, reversed: boolean): void {
    this.azDeg = axes.azDeg;
    this.elDeg = axes.elDeg;
    this.azRateDegS = demand.azRateDegS;
    this.elRateDegS = reversed ? -demand.elRateDegS : demand.elRateDegS;
    this.precise = demand.precise;
  }
}
