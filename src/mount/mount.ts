import { clamp, cosDeg, type Direction } from '../core/angles.js';
import type { Cancel, Clock } from '../core/clock.js';
import { Listeners } from '../core/listeners.js';
import type { DeviceWith, Readings } from '../equipment/device.js';
import type { AxisAngles, RotatorCapabilities } from '../equipment/rotator.js';
import { Aim } from './aim.js';
import { Axis } from './axis.js';
import { checkMountConfig } from './check-config.js';
import type { MountConfig } from './config.js';
import { Feedback } from './feedback.js';
import { Geometry } from './geometry.js';
import { horizonOf } from './horizon.js';
import { offTargetDeg, planPass, type Route } from './planner.js';
import type { PointingModel } from './pointing-model.js';
import { RotatorLink } from './rotator-link.js';
import { Trail } from './trail.js';
import { shownDeg } from './travel.js';
import type {
  Demand,
  Mount,
  MountFault,
  MountSetup,
  MountStatus,
  PassPlan,
  SkyPath,
} from './types.js';

/** A demand that is not renewed stops moving on after this long. */
const DEMAND_LIFE_MS = 1000;
/** Some controllers ignore commands for a while after they start, and a line can lose one. */
const REPEAT_MS = 1500;
/** Motion this soon after contact is an earlier order's, and is stopped without a fault. */
const INHERITED_MS = 3000;
const POLARISATION_STEP_DEG = 0.5;

class SafeMount implements Mount {
  readonly config: MountConfig;
  readonly resolutionDeg: number;
  readonly takesRate: boolean;
  readonly stowAxes: AxisAngles | null;
  readonly status: { -readonly [Key in keyof MountStatus]: MountStatus[Key] } = {
    ...{ axes: null, direction: null, measuredAtMs: -Infinity, feedbackProblem: null },
    ...{ moving: false, hasDemand: false, arrived: false, limit: null, fault: null },
  };

  private readonly clock: Clock;
  private readonly device: DeviceWith<'rotator'>;
  private readonly capabilities: RotatorCapabilities;
  private readonly beamwidthDeg: number;
  private readonly geometry: Geometry;
  private readonly az: Axis;
  private readonly el: Axis;
  private readonly aim: Aim;
  private readonly feedback: Feedback;
  private readonly link: RotatorLink;
  private readonly trail = new Trail();
  private readonly readingListeners = new Listeners();
  private goal: 'hold' | 'follow' | 'jog' | null = null;
  private aimedAtMs = 0;
  private inhibited = false;
  private contactAtMs = 0;
  private stopOnContact = false;
  private startAzDeg = NaN;
  private polDeg: number | undefined;
  private polChanged = false;
  private refusedLimit: string | null = null;

  constructor(setup: MountSetup) {
    const { config, device, beamwidthDeg } = setup;
    const capabilities = (this.capabilities = device.rotator.capabilities);
    const geometry = (this.geometry = new Geometry(config, capabilities));
    this.clock = setup.clock;
    this.config = config;
    this.device = device;
    this.beamwidthDeg = beamwidthDeg;
    this.resolutionDeg = capabilities.resolutionDeg;
    this.takesRate = capabilities.takesRate;
    this.stowAxes = checkMountConfig(setup, geometry);
    this.az = new Axis(geometry.az, capabilities, beamwidthDeg, config.stallTimeoutS);
    this.el = new Axis(geometry.el, capabilities, beamwidthDeg, config.stallTimeoutS);
    this.aim = new Aim(geometry, beamwidthDeg);
    this.feedback = new Feedback(geometry, capabilities);
    this.link = new RotatorLink(device, this.clock);
    device.onReading((readings, atMs) => this.read(readings, atMs));
    device.onStatus(() => {
      if (device.online) return;
      this.feedback.interrupt();
      this.loseFeedback(null);
      // Whoever plugs the cable back in must not be met by a move that was ordered long before.
      this.drop();
    });
  }

  get pointingModel(): PointingModel {
    return this.geometry.model;
  }

  set pointingModel(model: PointingModel) {
    this.geometry.model = model;
  }

  onReading(listener: () => void): Cancel {
    return this.readingListeners.add(listener);
  }

  directionAt(atMs: number): Direction | null {
    const { axes, direction, measuredAtMs, arrived } = this.status;
    if (!axes || atMs === measuredAtMs) return direction;
    if (atMs < measuredAtMs) {
      const then = this.trail.at(atMs);
      return then && this.geometry.directionOf(then);
    }
    if (this.goal !== 'follow' || !arrived) return direction;
    const aheadS = Math.min(atMs - measuredAtMs, 2 * this.capabilities.pollMs) / 1000;
    return this.geometry.directionOf({
      azDeg: axes.azDeg + this.aim.azRateDegS * aheadS,
      elDeg: axes.elDeg + (this.el.travel.fixed ? 0 : this.aim.elRateDegS * aheadS),
    });
  }

  axesFor(direction: Direction): AxisAngles | null {
    const axes = this.geometry.choose(direction, this.present());
    return this.geometry.excessDeg(axes) <= this.resolutionDeg ? this.geometry.clamp(axes) : null;
  }

  axesForPoint(typed: AxisAngles): AxisAngles {
    return this.geometry.typed(typed);
  }

  directionOf(axes: AxisAngles): Direction {
    return this.geometry.directionOf(axes);
  }

  plan(path: SkyPath, fromUtcMs: number, toUtcMs: number): PassPlan {
    const { geometry, beamwidthDeg } = this;
    const horizon = horizonOf(this.config.horizon);
    const now = { nowUtcMs: this.clock.utcMs(), present: this.status.axes };
    return planPass({ geometry, horizon, beamwidthDeg, ...now }, path, fromUtcMs, toUtcMs);
  }

  goTo(axes: AxisAngles): void {
    const { aim } = this;
    if (this.goal === 'hold' && aim.azDeg === axes.azDeg && aim.elDeg === axes.elDeg) return;
    if (!this.accepts(axes.azDeg + axes.elDeg)) return;
    aim.hold(axes);
    this.setGoal('hold');
    this.status.arrived = false;
  }

  follow(demand: Demand, plan: PassPlan | null): void {
    if (!this.accepts(demand.azDeg + demand.elDeg + demand.azRateDegS + demand.elRateDegS)) return;
    const { aim } = this;
    if (plan && 'waypoints' in plan) aim.along(demand, plan as Route, this.clock.utcMs());
    else if (this.goal === 'follow') aim.free(demand, aim);
    else if (this.status.axes) aim.free(demand, this.status.axes);
    else return;
    this.setGoal('follow');
  }

  jog(azRateDegS: number, elRateDegS: number): void {
    const { aim, status, az, el } = this;
    if (!this.accepts(azRateDegS + elRateDegS) || !status.axes) return;
    if (this.goal !== 'jog') {
      aim.hold(status.axes);
      this.setGoal('jog');
    }
    aim.azRateDegS = clamp(azRateDegS, -az.travel.speedDegS, az.travel.speedDegS);
    aim.elRateDegS = clamp(elRateDegS, -el.travel.speedDegS, el.travel.speedDegS);
  }

  stop(): Promise<void> {
    this.drop();
    return this.halt();
  }

  inhibit(reason: string | null): void {
    const begins = reason !== null && !this.inhibited;
    this.inhibited = reason !== null;
    if (begins) void this.stop();
  }

  setPolarisation(skewDeg: number): void {
    const axis = this.config.polarisation;
    if (!axis || !Number.isFinite(skewDeg)) return;
    // A linear feed is the same half a turn on, so it takes the nearest angle that it can reach.
    const wantedDeg = skewDeg - axis.offsetDeg;
    const nearDeg = this.polDeg ?? (axis.minDeg + axis.maxDeg) / 2;
    const nearestDeg = wantedDeg + 180 * Math.round((nearDeg - wantedDeg) / 180);
    const excess = (deg: number): number => Math.abs(deg - clamp(deg, axis.minDeg, axis.maxDeg));
    const otherDeg = nearestDeg + (nearestDeg < axis.minDeg ? 180 : -180);
    const turns = excess(otherDeg) + 4 * POLARISATION_STEP_DEG < excess(nearestDeg);
    const polDeg = clamp(turns ? otherDeg : nearestDeg, axis.minDeg, axis.maxDeg);
    if (Math.abs(polDeg - (this.polDeg ?? Infinity)) < POLARISATION_STEP_DEG) return;
    this.polDeg = polDeg;
    this.polChanged = true;
  }

  async reset(): Promise<void> {
    if (this.status.fault?.kind === 'drive') await this.device.rotator.resetFault?.();
    this.status.fault = null;
    for (const { travel, watch } of [this.az, this.el]) {
      travel.restore();
      if (!this.link.driving) watch.restart();
    }
  }

  tick(): void {
    const { status, link, capabilities } = this;
    const nowMs = this.clock.monotonicMs();
    link.tick(nowMs);
    if (!capabilities.hasFeedback) this.reckon(nowMs);
    if (!status.axes) return;
    if (nowMs - status.measuredAtMs > Math.max(1500, 3 * capabilities.pollMs + 500)) {
      return this.loseFeedback(this.feedback.doubt ?? 'the position is no longer being reported');
    }
    const movedAtMs = Math.max(this.az.watch.movedAtMs, this.el.watch.movedAtMs);
    status.moving = status.measuredAtMs - movedAtMs < 1000;
    if (this.goal !== null) return this.drive(status.axes, nowMs);
    const unwanted = status.fault !== null || nowMs - this.contactAtMs < INHERITED_MS;
    if (unwanted && status.moving && nowMs - link.stoppedAtMs >= REPEAT_MS) void this.halt();
  }

  private present(): AxisAngles {
    return this.feedback.axes ?? this.stowAxes ?? this.geometry.clamp({ azDeg: 0, elDeg: 0 });
  }

  /** `sum` is of every number in a call. One that is not a number stops the axes. */
  private accepts(sum: number): boolean {
    if (!Number.isFinite(sum) && this.goal !== null) void this.stop();
    return Number.isFinite(sum) && !this.inhibited && this.status.fault === null;
  }

  private setGoal(goal: 'hold' | 'follow' | 'jog'): void {
    if (goal !== this.goal) {
      this.status.arrived = false;
      this.az.drive.forget();
      this.el.drive.forget();
    }
    this.goal = goal;
    this.status.hasDemand = true;
    this.aimedAtMs = this.clock.monotonicMs();
  }

  private drop(): void {
    this.goal = this.status.limit = null;
    this.status.hasDemand = this.status.arrived = false;
  }

  private halt(): Promise<void> {
    this.az.release();
    this.el.release();
    this.startAzDeg = NaN;
    return this.link.stop();
  }

  private latch(fault: MountFault): void {
    if (this.status.fault !== null) return;
    this.status.fault = fault;
    void this.stop();
  }

  private drive(axes: AxisAngles, nowMs: number): void {
    const { aim, az, el, link } = this;
    if (this.goal === 'jog') this.advanceJog(axes, nowMs);
    else if (nowMs - this.aimedAtMs > DEMAND_LIFE_MS) aim.azRateDegS = aim.elRateDegS = 0;
    const azDue = az.drive.shape(aim.azDeg, aim.azRateDegS, aim.precise, nowMs);
    const elDue = el.drive.shape(aim.elDeg, aim.elRateDegS, aim.precise, nowMs);
    const stuckMs = Math.max(az.watch.stuckMs, el.watch.stuckMs);
    const repeats =
      stuckMs > REPEAT_MS &&
      nowMs - link.sentAtMs > Math.max(REPEAT_MS, stuckMs - az.watch.stallMs);
    if ((azDue || elDue || repeats || link.lost || this.polChanged) && link.ready(nowMs)) {
      this.send(axes, nowMs);
    }
    this.judge(axes, nowMs);
  }

  /** The aim runs on at the rate, but never far from an axis that is slower. */
  private advanceJog(axes: AxisAngles, nowMs: number): void {
    const { aim } = this;
    const sinceS = Math.min(nowMs - this.aimedAtMs, DEMAND_LIFE_MS) / 1000;
    const advance = ({ watch }: Axis, deg: number, rate: number, measuredDeg: number): number => {
      const leashDeg = 1.5 * watch.toleranceDeg + 2 * Math.abs(rate);
      return clamp(deg + rate * sinceS, measuredDeg - leashDeg, measuredDeg + leashDeg);
    };
    aim.azDeg = advance(this.az, aim.azDeg, aim.azRateDegS, axes.azDeg);
    aim.elDeg = advance(this.el, aim.elDeg, aim.elRateDegS, axes.elDeg);
    this.aimedAtMs = nowMs;
  }

  private send(axes: AxisAngles, nowMs: number): void {
    const { az, el, polDeg } = this;
    const azDeg = az.drive.positionDeg;
    const elDeg = el.drive.positionDeg;
    const setPoint = this.takesRate
      ? { azDeg, elDeg, azRateDegS: az.drive.rateDegS, elRateDegS: el.drive.rateDegS, polDeg }
      : { azDeg, elDeg, polDeg };
    if (!this.link.driving) this.startAzDeg = axes.azDeg;
    this.polChanged = false;
    az.sent(nowMs);
    el.sent(nowMs);
    this.link.send(setPoint, nowMs);
  }

  private judge(axes: AxisAngles, nowMs: number): void {
    const { aim, az, el, status, link, beamwidthDeg } = this;
    const following = this.goal === 'follow';
    const slackDeg = following ? offTargetDeg(beamwidthDeg) : this.resolutionDeg;
    const widened = following ? 1 / Math.max(Math.abs(cosDeg(aim.elDeg)), 0.1) : 1;
    this.refusedLimit =
      link.refusal &&
      (this.refusedLimit ??
        `the controller refuses azimuth ${shownDeg(az.drive.positionDeg)}, elevation ` +
          `${shownDeg(el.drive.positionDeg)}, which the configured limits allow: ${link.refusal}`);
    status.limit =
      this.refusedLimit ??
      az.limitAt(aim.azDeg, slackDeg * widened) ??
      el.limitAt(aim.elDeg, slackDeg);
    // Once there, noise and the lumps of a stepping drive do not undo it.
    const loose = following ? !aim.precise : status.arrived;
    const keptDeg = status.arrived
      ? Math.max(beamwidthDeg / 2, 1.5 * az.watch.closeDeg)
      : beamwidthDeg / 10;
    const looseDeg = loose ? Math.min(keptDeg, 5) : 0;
    const agoS = (nowMs - status.measuredAtMs) / 1000;
    const azSlackDeg = looseDeg * widened + 0.1 * Math.abs(aim.azRateDegS);
    const elSlackDeg = looseDeg + 0.1 * Math.abs(aim.elRateDegS);
    status.arrived =
      (following ? link.refusal === null : this.goal === 'hold' && status.limit === null) &&
      az.isAt(axes.azDeg, aim.azDeg - aim.azRateDegS * agoS, azSlackDeg) &&
      el.isAt(axes.elDeg, aim.elDeg - aim.elRateDegS * agoS, elSlackDeg);
  }

  private read(readings: Readonly<Readings>, atMs: number): void {
    const { azDeg, driveFault } = readings;
    if (driveFault) this.latch({ kind: 'drive', message: driveFault });
    if (azDeg === undefined || !this.capabilities.hasFeedback) return;
    const { feedback, el } = this;
    const elDeg = el.travel.fixed ? el.travel.minDeg : readings.elDeg;
    if (azDeg === null || elDeg == null) {
      const missing = azDeg === null ? 'position' : 'elevation';
      this.loseFeedback(this.device.online ? `the rotator reports no ${missing}` : null);
    } else if (feedback.take(azDeg, elDeg, atMs)) {
      this.watchAxes(atMs);
    } else if (feedback.doubted > 1 || !this.status.axes) {
      this.loseFeedback(feedback.doubt);
    }
    this.readingListeners.emit();
  }

  private watchAxes(atMs: number): void {
    const { az, el, aim, status, feedback, link } = this;
    const sinceS = (atMs - status.measuredAtMs) / 1000;
    feedback.settleWrap(this.startAzDeg, az.drive.positionDeg, az.watch.toleranceDeg / 2);
    const axes = feedback.axes as AxisAngles;
    if (!status.axes) this.regainFeedback(atMs);
    else if (Math.abs(axes.azDeg - status.axes.azDeg) > 180) this.restartWatches();
    this.publish(axes, atMs);
    if (link.refusal !== null) {
      // A refused set-point drives nothing, so standing still is no stall.
      az.watch.excuse();
      el.watch.excuse();
    }
    const azFault = az.watch.read(axes.azDeg, atMs);
    const elFault = el.travel.fixed ? null : el.watch.read(axes.elDeg, atMs);
    const fault = azFault ?? elFault;
    if (fault && atMs - this.contactAtMs < INHERITED_MS) this.restartWatches();
    else if (fault) this.latch(fault);
    if (this.goal !== 'follow' || status.limit !== null) return;
    const aheadS = (atMs - this.aimedAtMs) / 1000;
    az.drive.learn(aim.azDeg + aim.azRateDegS * aheadS - axes.azDeg, aim.azRateDegS, sinceS);
    el.drive.learn(aim.elDeg + aim.elRateDegS * aheadS - axes.elDeg, aim.elRateDegS, sinceS);
  }

  private publish(axes: AxisAngles, atMs: number): void {
    const { status } = this;
    status.axes = axes;
    status.direction = this.geometry.directionOf(axes);
    status.measuredAtMs = atMs;
    status.feedbackProblem = null;
    this.trail.add(axes, atMs);
  }

  private restartWatches(): void {
    this.az.watch.restart();
    this.el.watch.restart();
  }

  private loseFeedback(problem: string | null): void {
    const { status } = this;
    status.feedbackProblem = problem;
    if (!status.axes) return;
    this.stopOnContact = this.link.driving || status.moving;
    status.axes = status.direction = null;
    status.moving = status.arrived = false;
    this.trail.clear();
    if (this.goal === 'jog') this.drop();
    if (this.stopOnContact) void this.halt();
  }

  private regainFeedback(atMs: number): void {
    this.contactAtMs = atMs;
    this.restartWatches();
    // The stop that followed the loss may have gone into a dead cable.
    if (this.stopOnContact && this.goal === null) void this.halt();
    this.stopOnContact = false;
  }

  /** With no feedback, the axes are taken to run to their set-points at the configured speeds. */
  private reckon(nowMs: number): void {
    if (!this.device.online) return;
    const { status, feedback } = this;
    const sinceS = status.axes && this.link.driving ? (nowMs - status.measuredAtMs) / 1000 : 0;
    const toward = ({ drive, travel, watch }: Axis, deg: number): number => {
      const reachDeg = travel.speedDegS * sinceS;
      const nextDeg = clamp(drive.positionDeg, deg - reachDeg, deg + reachDeg);
      if (nextDeg !== deg) watch.movedAtMs = nowMs;
      return nextDeg;
    };
    const { azDeg, elDeg } = this.present();
    feedback.axes = { azDeg: toward(this.az, azDeg), elDeg: toward(this.el, elDeg) };
    this.publish(feedback.axes, nowMs);
    this.readingListeners.emit();
  }
}

/** Throws an `InputError`, with paths from the antenna, for a config that cannot work. */
export function createMount(setup: MountSetup): Mount {
  return new SafeMount(setup);
}
