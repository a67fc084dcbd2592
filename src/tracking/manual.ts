import { OnDelay } from '../core/on-delay.js';
import type { AxisAngles } from '../equipment/rotator.js';
import { type Mount, RATE_SPAN_MS } from '../mount/types.js';
import { noteArrival, noteDemand, type Activity, type TrackingContext } from './activity.js';
import { demandBetween } from './steer.js';
import { PositionStream } from './position-stream.js';
import type { StreamGuide } from './types.js';

/** Beyond this the stream names another wrap or side of the zenith, or the axes have far to go. */
const SAME_WRAP_DEG = 20;
/** A stream's last position is given up when it is this old, and the rotator has been lost as long. */
const STALE_POSITION_MS = 30_000;

/** A move that the mount has dropped, as when its cable is pulled, is not taken up again. */
export function point(context: TrackingContext, axes: AxisAngles): Activity {
  const { mount, status } = context;
  mount.goTo(axes);
  status.demand = mount.directionOf(axes);
  return {
    tick() {
      if (status.state !== 'manual.moving') return;
      if (!mount.status.hasDemand) context.send({ type: 'DROPPED' });
      else if (mount.status.arrived) context.send({ type: 'ARRIVED' });
    },
  };
}

export function jog(context: TrackingContext, azRateDegS: number, elRateDegS: number): Activity {
  const { mount, status } = context;
  mount.jog(azRateDegS, elRateDegS);
  return {
    tick() {
      const dropped = status.state === 'manual.jogging' && !mount.status.hasDemand;
      if (dropped) context.send({ type: 'DROPPED' });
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
      noteArrival(context, mount.status.arrived);
    },
  };
}

/** Whoever mends the rotator's cable must not be met by a move that was ordered long before. */
export class StaleOrder {
  private orderedAtMs = 0;
  private readonly lostFor = new OnDelay(STALE_POSITION_MS);

  renew(nowMs: number): void {
    this.orderedAtMs = nowMs;
  }

  isStale({ status }: Mount, nowMs: number): boolean {
    const isLongLost = this.lostFor.holds(status.axes === null, nowMs);
    return isLongLost && nowMs - this.orderedAtMs > STALE_POSITION_MS;
  }
}

/** Follows the positions that another program sends. */
export class Following implements Activity {
  private readonly stream: PositionStream;
  private guide: StreamGuide | undefined;
  private restingAt: AxisAngles | null = null;
  private readonly stale = new StaleOrder();

  constructor(private readonly context: TrackingContext) {
    this.stream = new PositionStream(context.mount);
  }

  add(axes: AxisAngles, guide?: StreamGuide): void {
    this.guide = guide;
    const nowMs = this.context.clock.monotonicMs();
    this.stale.renew(nowMs);
    this.stream.add(axes, nowMs);
  }

  tick(): void {
    const { clock, mount, status } = this.context;
    const nowMs = clock.monotonicMs();
    if (this.stale.isStale(mount, nowMs)) return this.context.send({ type: 'DROPPED' });
    if (mount.status.axes !== null && !mount.status.hasDemand) this.restingAt = null;
    const latest = this.guide?.axes ?? this.stream.axesAt(nowMs, false);
    status.plan = this.guide?.plan ?? null;
    const moving =
      !this.guide?.leads && this.stream.isMoving(nowMs) && isNear(mount.status.axes, latest);
    const direction = mount.directionOf(this.stream.axesAt(nowMs, moving));
    status.prediction = status.estimate = direction;
    if (moving) {
      const soon = mount.directionOf(this.stream.axesAt(nowMs + RATE_SPAN_MS, true));
      mount.follow(demandBetween(direction, soon, false), status.plan);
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
