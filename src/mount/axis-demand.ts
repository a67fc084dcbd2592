import { clamp } from '../core/angles.js';
import type { AxisAngles } from '../equipment/rotator.js';
import type { Geometry } from './geometry/geometry.js';
import type { Waypoint } from './pass-shapes.js';
import type { Route } from './planner.js';
import { turnNearest } from './travel.js';
import { type Demand, RATE_SPAN_MS, TICK_MS } from './types.js';

/** A search reaches this many beamwidths from its centre, which is no reason to unwind. */
const SEARCH_BEAMS = 5;
/** Over about this time, probes and the turns of a search average out of a demand. */
const AVERAGING_MS = 20_000;
/** No search or probe takes the demand this far from its plan. */
const ASTRAY_DEG = 45;

/** Where the axes should be now and how fast they should turn, before limits and lag. */
export class AxisDemand {
  azDeg = 0;
  elDeg = 0;
  azRateDegS = 0;
  elRateDegS = 0;
  precise = true;
  /** The mean of how far past an azimuth limit the demand lies on the sky; negative inside. */
  private meanPastDeg = 0;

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

  /**
   * With no plan it keeps to the wrap that it is on. A search or a probe may cross a limit without
   * unwinding, unless the other wrap has room for it or its centre has crossed too.
   */
  free(demand: Demand, from: AxisAngles): void {
    const { geometry, beamwidthDeg } = this;
    const fromDeg = from.azDeg;
    const chosen = geometry.choose(demand, from);
    this.take(demand, chosen, geometry.isFlipped(chosen));
    const stayDeg = turnNearest(chosen.azDeg, fromDeg);
    const onSky = geometry.leverAt(chosen);
    const reachDeg = Math.min(SEARCH_BEAMS * beamwidthDeg, 20);
    const pastDeg = -geometry.az.roomDeg(stayDeg) * onSky;
    this.meanPastDeg +=
      ((clamp(pastDeg, -reachDeg, reachDeg) - this.meanPastDeg) * TICK_MS) / AVERAGING_MS;
    if (stayDeg === chosen.azDeg) return;
    const slightDeg = Math.min(beamwidthDeg / 10, 2);
    const roomy = geometry.az.roomDeg(chosen.azDeg) * onSky > reachDeg;
    const patient = demand.precise && !roomy && this.meanPastDeg < slightDeg;
    const beside = Math.abs(stayDeg - fromDeg) * onSky < SEARCH_BEAMS * beamwidthDeg;
    if (beside && pastDeg < (patient ? reachDeg : slightDeg)) this.azDeg = stayDeg;
    else this.meanPastDeg = 0;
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
    if (kind === 'exact') return;
    if (kind === 'at-limit' && (after.kind === 'at-limit' || after.kind === 'exact')) {
      // On a short travel the target may be nearer to the other stop; the plan says at which to wait.
      const astrayDeg = plannedDeg - this.geometry.az.clamp(this.azDeg);
      if (Math.abs(astrayDeg) > ASTRAY_DEG) this.azDeg += 360 * Math.sign(astrayDeg);
      this.elDeg = this.nearestElevation(this.geometry.az.clamp(this.azDeg), exact);
      return;
    }
    this.azDeg = plannedDeg;
    this.azRateDegS = (1000 * turnDeg) / stepMs;
    if (kind === 'unwinding' || after.kind === 'unwinding') return;
    this.elDeg = this.nearestElevation(plannedDeg, exact);
    this.elRateDegS = (1000 * (after.elDeg - before.elDeg)) / stepMs;
  }

  /** It passes an elevation limit only as far as the target itself does. */
  private nearestElevation(azDeg: number, exact: AxisAngles): number {
    const { minDeg, maxDeg } = this.geometry.el;
    const elDeg = this.geometry.elevationAt(azDeg, exact);
    return clamp(elDeg, Math.min(minDeg, exact.elDeg), Math.max(maxDeg, exact.elDeg));
  }

  private take(demand: Demand, axes: AxisAngles, flipped: boolean): void {
    const step = this.geometry.stepBetween(demand, demand.soon, flipped);
    this.azDeg = axes.azDeg;
    this.elDeg = axes.elDeg;
    this.azRateDegS = (step.azDeg * 1000) / RATE_SPAN_MS;
    this.elRateDegS = (step.elDeg * 1000) / RATE_SPAN_MS;
    this.precise = demand.precise;
  }
}
