import { type Direction, wrap360 } from '../../core/angles.js';
import { turnNearest } from '../../mount/travel.js';
import { RATE_SPAN_MS } from '../../mount/types.js';
import { type Activity, noteDemand, type TrackingContext } from '../activity.js';
import { StaleOrder } from '../manual.js';
import { PositionStream } from '../position-stream.js';
import { demandBetween } from '../steer.js';

/** On a deck that moves, keeps the beam on a direction in the sky, or on a stream of them. */
export class Stabilised implements Activity {
  private readonly stream: PositionStream;
  private readonly stale = new StaleOrder();
  private lastAzDeg = 0;

  constructor(private readonly context: TrackingContext) {
    this.stream = new PositionStream(context.mount);
  }

  add({ azDeg, elDeg }: Direction): void {
    const nowMs = this.context.clock.monotonicMs();
    this.lastAzDeg = turnNearest(azDeg, this.lastAzDeg);
    this.stream.add({ azDeg: this.lastAzDeg, elDeg }, nowMs);
    this.stale.renew(nowMs);
  }

  tick(): void {
    const { context } = this;
    const { clock, mount, status } = context;
    const nowMs = clock.monotonicMs();
    if (this.stale.isStale(mount, nowMs)) return context.send({ type: 'DROPPED' });
    const moving = this.stream.isMoving(nowMs);
    const direction = this.directionAt(nowMs, moving);
    status.prediction = status.estimate = direction;
    mount.follow(
      demandBetween(direction, this.directionAt(nowMs + RATE_SPAN_MS, moving), false),
      null,
    );
    noteDemand(context, direction);
  }

  private directionAt(atMs: number, moving: boolean): Direction {
    const { azDeg, elDeg } = this.stream.axesAt(atMs, moving);
    return { azDeg: wrap360(azDeg), elDeg };
  }
}
