import type { AxisAngles } from '../equipment/rotator.js';
import type { Axis } from './axis.js';
import type { Steering } from './steering.js';
import type { LiveMountStatus } from './types.js';

/** A share of the tolerated error. It is noticed before the set-point would be sent again. */
const NOTICED_SHARE = 0.6;
const LEAST_TURN_DEG = 0.3;
/** A hand lets go of a switch for a moment and goes on. */
const PAUSE_MS = 3000;

/**
 * Tells someone at the control box from a drive that runs away. A hand moves axes that had come to
 * rest after their last set-point, and stays inside the limits.
 */
export class HandWatch {
  allowed: () => boolean = () => false;
  private rest: AxisAngles | null = null;
  private restedAtMs = -Infinity;
  private awayBefore = 0;

  constructor(
    private readonly steering: Steering,
    private readonly status: LiveMountStatus,
  ) {}

  /** True while a hand explains what the axes do. */
  read(axes: AxisAngles, atMs: number): boolean {
    const { steering, status } = this;
    const { az, el, link, goal } = steering;
    const isOrdered = link.stopping || link.sentAtMs >= this.restedAtMs;
    const movedAtMs = Math.max(az.watch.movedAtMs, el.watch.movedAtMs);
    if (status.turnedByHand) {
      status.turnedByHand = goal === null && !link.stopping && atMs - movedAtMs < PAUSE_MS;
      this.rest = null;
    } else if (isOrdered || this.rest === null) {
      const rests = !status.moving && !link.stopping && (goal === null || status.arrived);
      this.rest = rests ? axes : null;
      if (rests) this.restedAtMs = atMs;
    } else {
      const away = Math.max(
        shareOf(az, axes.azDeg - this.rest.azDeg),
        shareOf(el, axes.elDeg - this.rest.elDeg),
      );
      // A sensor that slips jumps once, but a hand goes on.
      const goesOn = this.awayBefore > 0.5 && away > Math.max(1, 1.05 * this.awayBefore);
      this.awayBefore = away;
      if (goesOn && this.allowed()) {
        status.turnedByHand = true;
        steering.letGo();
      }
    }
    const isInside = (axis: Axis, deg: number): boolean =>
      axis.travel.excessDeg(deg) <= axis.watch.closeDeg;
    return (
      status.turnedByHand && isInside(az, axes.azDeg) && isInside(el, axes.elDeg) && this.allowed()
    );
  }
}

const shareOf = ({ watch }: Axis, byDeg: number): number =>
  Math.abs(byDeg) / Math.max(NOTICED_SHARE * watch.toleranceDeg, LEAST_TURN_DEG);
