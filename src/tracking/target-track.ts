import type { Direction } from '../core/angles.js';
import type { Json } from '../core/values.js';
import type { Readings } from '../equipment/device.js';
import { RATE_SPAN_MS } from '../mount/types.js';
import { polarisationSkewDeg } from '../sky/geo.js';
import { watchLeaps, watchTravel } from '../sky/travel.js';
import { noteDemand, type Activity, type TrackingContext } from './activity.js';
import type { Spot } from './beam.js';
import { ClosedLoop } from './closed-loop.js';
import type { LoopStart } from './loop-start.js';
import { Course } from './course.js';
import { SIDEREAL_DAY_MS } from './estimation/slow-models.js';
import { Prediction } from './prediction.js';
import type { LevelSample } from './sensing/sensors.js';
import { demandBetween } from './steer.js';
import type { PathPoint, TargetFindings, TrackOrder } from './types.js';

const POLARISATION_MS = 1000;
const PATH_STEPS = 96;

/** Tracks a target: waits for each pass, then steers by the prediction or by the beacon. */
export class TargetTrack implements Activity {
  private readonly prediction: Prediction;
  private readonly course: Course;
  private readonly hasLeapt: () => boolean;
  private readonly hasTravelled: () => boolean;
  private loop: ClosedLoop | null = null;
  /** Outlives closed loop, so that a pass can be exported when it is over. */
  private lastLoop: ClosedLoop | null = null;
  private start: LoopStart;
  private polarisedAtUtcMs = -Infinity;

  constructor(
    private readonly context: TrackingContext,
    readonly order: TrackOrder,
    origin: Spot | undefined,
  ) {
    this.prediction = new Prediction(order.target, context.config.refraction, (from, to) =>
      this.loop?.keepAim(context.mount.geometry.frame.offsetBetween(to, from)),
    );
    this.course = new Course(this.prediction, context);
    this.hasLeapt = watchLeaps(context.site);
    this.hasTravelled = watchTravel(context.site);
    const { mode, learnt, lobeDbm, lobeAt } = order;
    this.start = { mode, learnt, origin, lobeDbm, lobeAt };
  }

  /** How far the beacon has been found from the prediction. */
  get offset(): Spot | undefined {
    return this.loop?.aim.offset;
  }

  learnt(): Json {
    return this.loop?.aim.estimator.learnt() ?? null;
  }

  findings(): TargetFindings | null {
    return (
      this.lastLoop && { targetId: this.order.targetId, ...this.lastLoop.aim.estimator.findings() }
    );
  }

  learntPath(): PathPoint[] {
    const nowUtcMs = this.context.clock.utcMs();
    const path: PathPoint[] = [];
    for (let step = 0; step <= PATH_STEPS; step++) {
      const aheadMs = Math.round((step * SIDEREAL_DAY_MS) / PATH_STEPS);
      const predicted = this.prediction.exactlyAt(nowUtcMs + aheadMs);
      const point = predicted && this.loop?.aim.orbitAt(predicted, aheadMs);
      if (point) path.push({ utcMs: nowUtcMs + aheadMs, ...point });
    }
    return path;
  }

  take(sample: LevelSample, readings: Readonly<Readings>): void {
    this.loop?.take(sample, readings);
  }

  tick(): void {
    const { context, course, prediction } = this;
    const { status } = context;
    const utcMs = context.clock.utcMs();
    this.followSite();
    const stage = course.stageAt(utcMs);
    const now = prediction.at(utcMs);
    status.plan = course.plan;
    status.prediction = now;
    if (now !== null) status.targetUnknown = null;
    else status.targetUnknown ??= prediction.target.whyUnknown(utcMs);
    if (stage === 'down' || now === null) return this.wait(stage === 'down', now);

    if (stage === 'setting' && status.state.startsWith('auto.')) {
      if (!context.is('setting')) context.send({ type: 'SETTING' });
    } else if (context.is('waiting') || context.is('setting')) context.send({ type: 'RISEN' });
    const soon = prediction.at(utcMs + RATE_SPAN_MS) ?? now;
    if (stage === 'setting') {
      this.steer(this.aboveHorizon(now), this.aboveHorizon(soon));
    } else if (context.is('closedLoop')) {
      this.steerByBeacon(now, soon, utcMs);
    } else {
      this.steer(now, soon);
    }
    this.polarise(now, utcMs);
  }

  get lobeDbm(): number | null {
    return this.loop?.lobeDbm ?? null;
  }

  /** The chart has left closed loop. */
  openLoop(): void {
    this.loop = null;
  }

  /** The clock or a position sensor has jumped, so nothing that was learnt may span this moment. */
  startOver(): void {
    const stays = this.order.target.motion !== 'celestial';
    const origin = stays ? this.offset : undefined;
    this.course.forget();
    this.start = { mode: this.order.mode, origin };
    if (!this.context.is('closedLoop')) return;
    this.openLoop();
    this.context.send({ type: 'START_OVER' });
  }

  /** What was worked out ahead is dropped when the site leaps, as it does at the first fix. */
  private followSite(): void {
    const hasLeapt = this.hasLeapt();
    if (hasLeapt) this.prediction.forget();
    if (hasLeapt || (this.context.is('waiting') && this.hasTravelled())) this.course.forget();
  }

  private steer(now: Direction, soon: Direction): void {
    const { context } = this;
    context.status.estimate = now;
    context.mount.follow(demandBetween(now, soon, false), this.course.plan);
    noteDemand(context, now);
  }

  private steerByBeacon(now: Direction, soon: Direction, utcMs: number): void {
    const { context, prediction } = this;
    if (context.levels === null) return this.steer(now, soon);
    if (this.loop === null) {
      this.loop = new ClosedLoop(context, context.levels, prediction, this.start);
      this.lastLoop = this.loop;
      this.start = { mode: this.order.mode };
      context.status.estimate = null;
    }
    const demand = this.loop.tick(now, soon, utcMs);
    // The tick may have ended closed loop, or the order.
    if (demand === null || !context.is('closedLoop')) return;
    context.status.demand = demand;
    context.mount.follow(demand, this.course.plan);
  }

  private wait(forPass: boolean, now: Direction | null): void {
    const { context } = this;
    const { mount, status } = context;
    const start = forPass ? this.course.plan?.start : undefined;
    if (!context.is('waiting')) context.send({ type: 'SET' });
    status.estimate = now;
    status.demand = start ? mount.directionOf(start) : null;
    if (start && !mount.platform?.deck.problem) mount.goTo(start);
    else if (mount.status.hasDemand) void mount.stop();
  }

  private aboveHorizon({ azDeg, elDeg }: Direction): Direction {
    return { azDeg, elDeg: Math.max(elDeg, this.context.mount.geometry.horizonDeg) };
  }

  private polarise(direction: Direction, utcMs: number): void {
    const { mount, site } = this.context;
    if (!mount.config.polarisation) return;
    const isDue = Math.abs(utcMs - this.polarisedAtUtcMs) >= POLARISATION_MS;
    if (!isDue && !mount.platform?.deck.moves) return;
    this.polarisedAtUtcMs = utcMs;
    mount.setPolarisation(polarisationSkewDeg(site, direction) - mount.rollDegAt(direction));
  }
}
