import type { Direction } from '../core/angles.js';
import type { PassPlan } from '../mount/types.js';
import { judgeArrival, type Activity, type Cockpit } from './activity.js';
import { Course } from './course.js';
import { Prediction } from './prediction.js';
import { demandBetween, RATE_SPAN_MS } from './steer.js';
import type { TrackOrder } from './types.js';

/** Tracks a target: waits for each pass, then steers along the prediction. */
export class TargetTrack implements Activity {
  private readonly prediction: Prediction;
  private readonly course: Course;
  private waitingFor: PassPlan | null = null;

  constructor(
    private readonly cockpit: Cockpit,
    order: TrackOrder,
  ) {
    this.prediction = new Prediction(order.target, cockpit.config.refraction);
    this.course = new Course(this.prediction, cockpit);
  }

  tick(): void {
    const { cockpit } = this;
    const { status } = cockpit;
    const utcMs = cockpit.clock.utcMs();
    const up = this.course.isUp(utcMs);
    const now = this.prediction.at(utcMs);
    status.plan = this.course.plan;
    status.prediction = status.estimate = now;
    if (now !== null) status.targetUnknown = null;
    else status.targetUnknown ??= this.prediction.target.whyUnknown(utcMs);

    if (!up || now === null) return this.wait(up ? null : this.course.plan);
    if (cockpit.state === 'waiting') cockpit.send({ type: 'RISEN' });
    this.steer(now, this.prediction.at(utcMs + RATE_SPAN_MS) ?? now);
  }

  clockStepped(): void {
    this.course.forget();
  }

  private steer(now: Direction, soon: Direction): void {
    const { cockpit } = this;
    cockpit.status.demand = now;
    judgeArrival(cockpit, now);
    cockpit.mount.follow(demandBetween(now, soon, false), this.course.plan);
  }

  private wait(plan: PassPlan | null): void {
    const { cockpit } = this;
    const { mount, status } = cockpit;
    if (cockpit.state === 'waiting' && plan === this.waitingFor) return;
    cockpit.send({ type: 'SET' });
    this.waitingFor = plan;
    status.demand = plan && mount.directionOf(plan.start);
    if (plan === null) mount.stop().catch(() => undefined);
    else mount.goTo(plan.start);
  }
}
