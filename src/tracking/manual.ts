import type { AxisAngles } from '../equipment/rotator.js';
import { noteDemand, type Activity, type TrackingContext } from './activity.js';
import { demandBetween, RATE_SPAN_MS } from './steer.js';
import { PositionStream } from './position-stream.js';

/** Beyond this the stream names another wrap or side of the zenith, or the axes have far to go. */
const SAME_WRAP_DEG = 20;

/** A move that the mount has dropped, as when its cable is pulled, is not taken up again. */
export function point(context: TrackingContext, axes: AxisAngles): Activity {
  const { mount, status } = context;
  mount.goTo(axes);
  status.demand = mount.directionOf(axes);
  return {
    tick() {
      if (context.state !== 'moving') return;
      if (!mount.status.hasDemand) status.demand = null;
      if (mount.status.arrived || !mount.status.hasDemand) context.send({ type: 'ARRIVED' });
    },
  };
}

/** Unlike a move, a stow is kept up until it is done. */
export function stow(context: TrackingContext, axes: AxisAngles): Activity {
  const { mount, status } = context;
  status.demand = mount.directionOf(axes);
  return {
    tick() {
      mount.goTo(axes);
      const { arrived } = mount.status;
      if (arrived !== (context.state === 'stowed')) {
        context.send({ type: arrived ? 'ARRIVED' : 'DISPLACED' });
      }
    },
  };
}

/** Follows the positions that another program sends. */
export class Following implements Activity {
  readonly stream: PositionStream;
  private restingAt: AxisAngles | null = null;

  constructor(private readonly context: TrackingContext) {
    this.stream = new PositionStream(context.mount);
  }

  tick(): void {
    const { clock, mount, status } = this.context;
    const nowMs = clock.monotonicMs();
    const latest = this.stream.axesAt(nowMs, false);
    const moving = this.stream.isMoving(nowMs) && isNear(mount.status.axes, latest);
    const direction = mount.directionOf(this.stream.axesAt(nowMs, moving));
    status.prediction = status.estimate = direction;
    if (moving) {
      const soon = mount.directionOf(this.stream.axesAt(nowMs + RATE_SPAN_MS, true));
      mount.follow(demandBetween(direction, soon, false), null);
      this.restingAt = null;
    } else if (latest.azDeg !== this.restingAt?.azDeg || latest.elDeg !== this.restingAt.elDeg) {
      mount.goTo(latest);
      this.restingAt = latest;
    }
    noteDemand(this.context, direction);
  }
}

function isNear(a: AxisAngles | null, b: AxisAngles): boolean {
  return (
    a !== null &&
    Math.abs(a.azDeg - b.azDeg) < SAME_WRAP_DEG &&
    Math.abs(a.elDeg - b.elDeg) < SAME_WRAP_DEG
  );
}
