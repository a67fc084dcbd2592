import {
  cosDeg,
  DEG_PER_RAD,
  type Direction,
  sinDeg,
  wrap180,
  wrap360,
} from '../../core/angles.js';
import { hasCode } from '../../core/errors.js';
import type { AxisAngles } from '../../equipment/rotator.js';
import { turnNearest } from '../../mount/travel.js';
import type { Mount } from '../../mount/types.js';
import type { StreamStep } from './wraps.js';

/** Lower than this, turning over takes as long as unwinding. */
const LOWEST_DEG = 25;
/** Only a stream that has come up from the horizon is taken for a pass. */
const RISING_DEG = 10;
const HIGHEST_TRAVEL_DEG = 175;
/** The azimuth at which a pass sets is foreseen about this well. */
const DOUBT_DEG = 3;

/** A pass is nearly a straight line on a level plane overhead, and sets where that line points. */
function settingAzimuthDeg(from: Direction, to: Direction): number {
  const reach = ({ elDeg }: Direction): number => cosDeg(elDeg) / sinDeg(elDeg);
  const east = reach(to) * sinDeg(to.azDeg) - reach(from) * sinDeg(from.azDeg);
  const north = reach(to) * cosDeg(to.azDeg) - reach(from) * cosDeg(from.azDeg);
  return DEG_PER_RAD * Math.atan2(east, north);
}

/**
 * Whether a pass that has just entered the overlap will run past its end. Turning over now, high in
 * the sky, then costs less than unwinding later.
 */
export function outrunsOverlap(mount: Mount, last: StreamStep, step: StreamStep): boolean {
  const { azimuth, elevation } = mount.config;
  const overlapDeg = azimuth.minDeg + 360;
  const enters = last.axes.azDeg <= overlapDeg && step.axes.azDeg > overlapDeg;
  const isHigh = step.direction.elDeg >= LOWEST_DEG && last.direction.elDeg > RISING_DEG;
  const canTurn =
    mount.geometry.hasWraps && elevation.maxDeg + elevation.offsetDeg >= HIGHEST_TRAVEL_DEG;
  if (!enters || !isHigh || !canTurn || step.lowestElDeg > RISING_DEG) return false;
  if (step.namesWraps || step.axes.elDeg + elevation.offsetDeg > 90) return false;
  const toGoDeg = wrap180(settingAzimuthDeg(last.direction, step.direction) - step.direction.azDeg);
  return step.axes.azDeg + toGoDeg > azimuth.maxDeg - DOUBT_DEG;
}

/** The axes for a direction with the antenna turned over, or `null` beyond their travel. */
export function turnedOver(mount: Mount, { azDeg, elDeg }: Direction): AxisAngles | null {
  const { minDeg, maxDeg } = mount.config.azimuth;
  try {
    const axes = mount.axesForPoint({ azDeg: wrap360(azDeg + 180), elDeg: 180 - elDeg });
    const onwardDeg = turnNearest(axes.azDeg, minDeg + 270);
    return onwardDeg > maxDeg ? null : { azDeg: onwardDeg, elDeg: axes.elDeg };
  } catch (error) {
    if (hasCode(error, 'out-of-range')) return null;
    throw error;
  }
}
