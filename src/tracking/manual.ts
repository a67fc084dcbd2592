import type { AxisAngles } from '../equipment/rotator.js';
import { judgeArrival, type Activity, type Cockpit } from './activity.js';
import { demandBetween, RATE_SPAN_MS } from './steer.js';
import { Stream } from './stream.js';

/** Beyond this the stream names another wrap or side of the zenith, or the axes have far to go. */
const SAME_WRAP_DEG = 20;

/** Goes to fixed axis angles, for `point` and `stow`. */
export function goTo(cockpit: Cockpit, axes: AxisAngles): Activity {
  const { mount, status } = cockpit;
  mount.goTo(axes);
  status.demand = mount.directionOf(axes);
  // Until the mount has ticked, `arrived` may speak of the demand before.
  let sent = false;
  return {
    tick() {
      const { state } = cockpit;
      const there = sent && mount.status.arrived && mount.status.axes !== null;
      sent = true;
      if (there && (state === 'moving' || state === 'stowing')) cockpit.send({ type: 'ARRIVED' });
      if (!there && state === 'stowed') cockpit.send({ type: 'DISPLACED' });
    },
  };
}

/** Follows the positions that another program sends. */
export class Following implements Activity {
  readonly stream: Stream;
  private restingAt: AxisAngles | null = null;

  constructor(private readonly cockpit: Cockpit) {
    this.stream = new Stream(cockpit.mount);
  }

  tick(): void {
    const { clock, mount, status } = this.cockpit;
    const nowMs = clock.monotonicMs();
    const latest = this.stream.axesAt(nowMs, false);
    const moving = this.stream.isMoving(nowMs) && isNear(mount.status.axes, latest);
    const direction = mount.directionOf(this.stream.axesAt(nowMs, moving));
    status.demand = status.prediction = status.estimate = direction;
    judgeArrival(this.cockpit, direction);
    if (moving) {
      const soon = mount.directionOf(this.stream.axesAt(nowMs + RATE_SPAN_MS, true));
      mount.follow(demandBetween(direction, soon, false), null);
      this.restingAt = null;
    } else if (latest.azDeg !== this.restingAt?.azDeg || latest.elDeg !== this.restingAt.elDeg) {
      mount.goTo(latest);
      this.restingAt = latest;
    }
  }
}

function isNear(a: AxisAngles | null, b: AxisAngles): boolean {
  return (
    a !== null &&
    Math.abs(a.azDeg - b.azDeg) < SAME_WRAP_DEG &&
    Math.abs(a.elDeg - b.elDeg) < SAME_WRAP_DEG
  );
}
