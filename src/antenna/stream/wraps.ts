import { type Direction, separationDeg } from '../../core/angles.js';
import { hasCode } from '../../core/errors.js';
import type { AxisAngles } from '../../equipment/rotator.js';
import { turnNearest } from '../../mount/travel.js';
import type { Mount } from '../../mount/types.js';

/** A program may wait until the dish is 10° behind on each axis, and then lead by as much. */
const LONGEST_STEP_DEG = 30;
const LONGEST_GAP_MS = 30 * 60_000;
/** At the end of a pass, programs send the azimuth of the next one, at this elevation or less. */
export const HORIZON_DEG = 0.3;
const LAST_STEP_DEG = 12;
const STEP_ON_HORIZON_DEG = 2;
/** With this far to go, the axis has not yet settled on a wrap. */
const UNSETTLED_DEG = 20;

/** One position of a stream. */
export interface StreamStep {
  /** As the client means it, whichever side of the zenith it named. */
  readonly direction: Direction;
  /** On the client's side of the zenith, and on the wrap that goes on from the step before. */
  readonly axes: AxisAngles;
  readonly atMs: number;
  /** It belongs to the same pass as the step before. */
  readonly continues: boolean;
  readonly hasRisen: boolean;
  /** In this pass so far. */
  readonly lowestElDeg: number;
  /** The client has sent an azimuth past 360°, so it chooses its wraps itself. */
  readonly namesWraps: boolean;
}

/** An azimuth from −180° to 0° is a bearing too, where the travel does not hold it. */
function literalAxes(mount: Mount, typed: AxisAngles): AxisAngles {
  try {
    return mount.axesForPoint(typed);
  } catch (error) {
    if (!hasCode(error, 'out-of-range') || typed.azDeg >= 0 || typed.azDeg < -180) throw error;
    return mount.axesForPoint({ azDeg: typed.azDeg + 360, elDeg: typed.elDeg });
  }
}

function continuesFrom(last: StreamStep, direction: Direction, atMs: number): boolean {
  const stepDeg = separationDeg(last.direction, direction);
  if (atMs - last.atMs > LONGEST_GAP_MS) return false;
  if (!last.hasRisen || direction.elDeg > HORIZON_DEG) return stepDeg <= LONGEST_STEP_DEG;
  return stepDeg <= (last.direction.elDeg > HORIZON_DEG ? LAST_STEP_DEG : STEP_ON_HORIZON_DEG);
}

/** Goes on into the overlap. An axis that is still far off takes the wrap with more room ahead, if that is no further. */
function onwardAzimuth(mount: Mount, literalDeg: number, lastDeg: number): number {
  const { minDeg, maxDeg } = mount.config.azimuth;
  const isInside = (deg: number): boolean => deg >= minDeg && deg <= maxDeg;
  const nextDeg = turnNearest(literalDeg, lastDeg);
  if (!isInside(nextDeg)) return literalDeg;
  const roomierDeg = nextDeg - 360 * Math.sign(nextDeg - lastDeg);
  const presentDeg = mount.status.axes?.azDeg ?? nextDeg;
  const toGoDeg = Math.abs(nextDeg - presentDeg);
  const isNoFurther = toGoDeg > UNSETTLED_DEG && Math.abs(roomierDeg - presentDeg) <= toGoDeg;
  return isNoFurther && isInside(roomierDeg) ? roomierDeg : nextDeg;
}

/** Throws `out-of-range` for a position that the mount cannot reach. */
export function nextStep(
  mount: Mount,
  last: StreamStep | null,
  typed: AxisAngles,
  atMs: number,
): StreamStep {
  const literal = literalAxes(mount, typed);
  const direction =
    typed.elDeg > 90
      ? { azDeg: typed.azDeg + 180, elDeg: 180 - typed.elDeg }
      : { azDeg: typed.azDeg, elDeg: typed.elDeg };
  const before = last && continuesFrom(last, direction, atMs) ? last : null;
  const { hasWraps } = mount.geometry;
  const namesWraps =
    (hasWraps && (typed.azDeg > 360 || typed.azDeg < -180)) || before?.namesWraps === true;
  const azDeg =
    before && hasWraps && !namesWraps
      ? onwardAzimuth(mount, literal.azDeg, before.axes.azDeg)
      : literal.azDeg;
  return {
    direction,
    axes: { azDeg, elDeg: literal.elDeg },
    atMs,
    continues: before !== null,
    hasRisen: direction.elDeg > 2 || before?.hasRisen === true,
    lowestElDeg: Math.min(direction.elDeg, before?.lowestElDeg ?? 90),
    namesWraps,
  };
}
