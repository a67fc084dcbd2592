import { clamp, type Direction, wrap180 } from '../core/angles.js';
import type { AxisAngles } from '../equipment/rotator.js';
import type { Geometry } from './geometry/geometry.js';
import { turnNearest } from './travel.js';
import type { PassPlan } from './types.js';

const OTHER_WAY_ABOVE_DEG = 60;
const OVER_THE_TOP_ABOVE_DEG = 75;
/** On the way over the top, azimuth leaves the target this far from the zenith, or further. */
const OVER_THE_TOP_FROM_DEG = 20;

/** One moment of a plan. Unless it is `exact`, the plan's azimuth stands in for the target's. */
export interface Waypoint extends AxisAngles {
  readonly flipped: boolean;
  readonly kind: 'exact' | 'turning' | 'at-limit' | 'unwinding';
}

/** One way to take the pass, before a wrap is chosen. */
export interface Shape {
  readonly strategy: PassPlan['strategy'];
  readonly waypoints: readonly Waypoint[];
  readonly exact: readonly AxisAngles[];
}

export const at = <T>(list: readonly T[], index: number): T => list[index] as T;

function indexOfLargest(values: readonly number[]): number {
  return values.reduce((best, value, i) => (value > at(values, best) ? i : best), 0);
}

/** Spreads a turn that is too fast evenly about its middle, so that it starts early. */
function limitRate(azDegs: readonly number[], mostDeg: number): number[] {
  const limited = [...azDegs];
  const steps = azDegs.map((deg, i) => Math.abs(deg - (azDegs[i - 1] ?? deg)));
  const fastest = indexOfLargest(steps);
  if (at(steps, fastest) <= mostDeg) return limited;
  let [first, last] = [fastest, fastest];
  while (first > 1 && at(steps, first - 1) > mostDeg) first--;
  while (last < steps.length - 1 && at(steps, last + 1) > mostDeg) last++;
  const middleDeg = (at(azDegs, first - 1) + at(azDegs, last)) / 2;
  const sense = Math.sign(at(azDegs, last) - middleDeg);
  let middle = first;
  while (middle < last && sense * (at(azDegs, middle) - middleDeg) < 0) middle++;
  for (const way of [1, -1]) {
    let [lastDeg, reachDeg] = [middleDeg, mostDeg / 2];
    for (let i = way > 0 ? middle : middle - 1; i >= 0 && i < azDegs.length; i += way) {
      lastDeg = limited[i] = clamp(at(azDegs, i), lastDeg - reachDeg, lastDeg + reachDeg);
      reachDeg = mostDeg;
    }
  }
  return limited;
}

/**
 * The ways in which the axes could take one pass, were there no limit to their travel. Azimuth,
 * elevation and the zenith are those of the mount's own frame, so any keyhole is met in the same way.
 */
export class PassShapes {
  private readonly heightsDeg: readonly number[];

  constructor(
    private readonly geometry: Geometry,
    private readonly sky: readonly Direction[],
    /** How far azimuth can turn from one sample to the next. */
    private readonly mostTurnDeg: number,
  ) {
    this.heightsDeg = sky.map((direction) => geometry.frame.fromSky(direction).elDeg);
  }

  /** The plainest first. */
  *all(): Iterable<Shape> {
    const { canFlip } = this.geometry;
    const top = indexOfLargest(this.heightsDeg);
    const topDeg = at(this.heightsDeg, top);
    for (const flipped of canFlip ? [false, true] : [false]) {
      const shape = this.oneSided(flipped);
      yield shape;
      if (topDeg > OTHER_WAY_ABOVE_DEG) yield this.otherWay(shape, top);
    }
    if (!canFlip || topDeg <= OVER_THE_TOP_ABOVE_DEG) return;
    yield this.overTheTop(top, false);
    yield this.overTheTop(top, true);
  }

  private oneSided(flipped: boolean): Shape {
    let lastDeg = 0;
    const exact = this.sky.map((direction) => {
      const { azDeg, elDeg } = this.geometry.solve(direction, flipped);
      return { azDeg: (lastDeg = turnNearest(azDeg, lastDeg)), elDeg };
    });
    const azDegs = exact.map(({ azDeg }) => azDeg);
    return this.shape(flipped ? 'flip' : 'normal', exact, azDegs, () => flipped);
  }

  /** Near the zenith both ways round are about half a turn, and the travel may hold only one. */
  private otherWay({ strategy, exact, waypoints }: Shape, top: number): Shape {
    const turnDeg = at(exact, exact.length - 1).azDeg - at(exact, 0).azDeg;
    const backDeg = turnDeg > 0 ? 360 : -360;
    const azDegs = exact.map(({ azDeg }, i) => (i > top ? azDeg - backDeg : azDeg));
    return this.shape(strategy, exact, azDegs, () => at(waypoints, 0).flipped);
  }

  /** Azimuth runs straight from where the pass nears the zenith to where it leaves it. */
  private overTheTop(top: number, startsFlipped: boolean): Shape {
    const { sky, heightsDeg } = this;
    const flippedAt = (i: number): boolean => i > top !== startsFlipped;
    const belowDeg = 90 - OVER_THE_TOP_FROM_DEG - (90 - at(heightsDeg, top));
    let [from, to] = [top, top];
    while (from > 0 && at(heightsDeg, from) > belowDeg) from--;
    while (to < sky.length - 1 && at(heightsDeg, to) > belowDeg) to++;
    const exact = sky.map((direction, i) => this.geometry.solve(direction, flippedAt(i)));
    const azDegs: number[] = [];
    exact.forEach(({ azDeg }, i) => {
      const lastDeg = azDegs[i - 1] ?? azDeg;
      const sweepDeg = wrap180(at(exact, to).azDeg - at(exact, from).azDeg);
      const crossing = i > from && i < to;
      azDegs.push(crossing ? lastDeg + sweepDeg / (to - from) : turnNearest(azDeg, lastDeg));
    });
    return this.shape('over-the-top', exact, azDegs, flippedAt);
  }

  private shape(
    strategy: PassPlan['strategy'],
    exact: readonly AxisAngles[],
    azDegs: readonly number[],
    flippedAt: (index: number) => boolean,
  ): Shape {
    const waypoints = limitRate(azDegs, this.mostTurnDeg).map((azDeg, i): Waypoint => {
      const wanted = at(exact, i);
      const turning = Math.abs(wrap180(azDeg - wanted.azDeg)) > 1e-6;
      const kind = turning ? 'turning' : 'exact';
      return { azDeg, elDeg: wanted.elDeg, flipped: flippedAt(i), kind };
    });
    return { strategy, waypoints, exact };
  }
}
