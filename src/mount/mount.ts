import { clamp, type Direction } from '../core/angles.js';
import type { Cancel, Clock } from '../core/clock.js';
import type { AxisAngles } from '../equipment/rotator.js';
import { AxisDemand } from './axis-demand.js';
import { checkMountConfig } from './check-config.js';
import type { MountConfig } from './config.js';
import type { Geometry } from './geometry/geometry.js';
import { createGeometry } from './geometry/index.js';
import { horizonOf } from './horizon.js';
import { offTargetDeg, planPass, type Route } from './planner.js';
import type { PointingModel } from './pointing-model.js';
import { FeedAxis } from './polarisation.js';
import { Steering } from './steering.js';
import { Supervisor } from './supervisor.js';
import type { Demand, LiveMountStatus, Mount, MountSetup, PassPlan, SkyPath } from './types.js';
import { Wear } from './wear.js';

export class SupervisedMount implements Mount {
  readonly platform: Mount['platform'];
  readonly feed: FeedAxis | undefined;
  readonly config: MountConfig;
  readonly geometry: Geometry;
  readonly takesRate: boolean;
  readonly hasFeedback: boolean;
  readonly wear: Wear;
  readonly gearing: Mount['gearing'];
  readonly stowAxes: AxisAngles | null;
  readonly status: LiveMountStatus = {
    axes: null,
    direction: null,
    measuredAtMs: -Infinity,
    feedbackProblem: null,
    slips: 0,
    slip: null,
    suspectJump: null,
    polarisationErrorDeg: 0,
    moving: false,
    turnedByHand: false,
    hasDemand: false,
    arrived: false,
    limit: null,
    runningOut: false,
    stopProblem: null,
    fault: null,
  };

  protected readonly clock: Clock;
  protected readonly steering: Steering;
  protected readonly supervisor: Supervisor;
  private inhibited = false;

  constructor(protected readonly setup: MountSetup) {
    const { config, device, site, refracts } = setup;
    const { capabilities } = device.rotator;
    const geometry = createGeometry({
      config,
      rotator: capabilities,
      site,
      refracts,
      offTargetDeg: offTargetDeg(setup.beamwidthDeg),
    });
    this.geometry = geometry;
    this.clock = setup.clock;
    this.config = { ...config, azimuth: geometry.az.config, elevation: geometry.el.config };
    this.takesRate = capabilities.takesRate;
    this.hasFeedback = capabilities.hasFeedback;
    this.stowAxes = checkMountConfig(setup, geometry);
    this.wear = new Wear(this.config, capabilities);
    this.steering = new Steering(setup, geometry, this.status, this.wear);
    this.gearing = { az: this.steering.az, el: this.steering.el };
    const assumed = this.stowAxes ?? geometry.clamp({ azDeg: 0, elDeg: 0 });
    this.supervisor = new Supervisor(
      device,
      geometry,
      this.steering,
      this.status,
      assumed,
      (axes, atMs) => this.beamAt(axes, atMs),
    );
    const { polarisation } = this.config;
    this.feed = polarisation && new FeedAxis(polarisation, () => device.values.polDeg ?? null);
    this.followFeed();
  }

  get resolutionDeg(): number {
    return this.geometry.az.resolutionDeg;
  }

  get pointingModel(): PointingModel {
    return this.geometry.model;
  }

  set pointingModel(model: PointingModel) {
    this.geometry.model = model;
  }

  onReading(listener: () => void): Cancel {
    return this.supervisor.readings.add(listener);
  }

  directionAt(atMs: number): Direction | null {
    const { axes, direction, measuredAtMs, arrived } = this.status;
    const { geometry } = this;
    if (!axes || atMs === measuredAtMs) return direction;
    if (atMs < measuredAtMs) {
      const then = this.supervisor.trail.at(atMs);
      return then && this.beamAt(then, atMs);
    }
    const { goal, aim } = this.steering;
    if (goal !== 'follow' || !arrived) return direction;
    const { pollMs } = this.setup.device.rotator.capabilities;
    const aheadS = Math.min(atMs - measuredAtMs, 2 * pollMs) / 1000;
    return this.beamAt(
      {
        azDeg: axes.azDeg + aim.azRateDegS * aheadS,
        elDeg: axes.elDeg + (geometry.el.fixed ? 0 : aim.elRateDegS * aheadS),
      },
      measuredAtMs + 1000 * aheadS,
    );
  }

  axesFor(direction: Direction): AxisAngles | null {
    const axes = this.geometry.choose(direction, this.supervisor.lastKnown);
    return this.geometry.excessDeg(axes) <= this.resolutionDeg ? this.geometry.clamp(axes) : null;
  }

  axesForPoint(typed: AxisAngles): AxisAngles {
    return this.geometry.typed(typed, this.supervisor.lastKnown);
  }

  directionOf(axes: AxisAngles): Direction {
    return this.geometry.directionOf(axes);
  }

  rollDegAt(direction: Direction): number {
    return this.geometry.frame.rollDegAt(direction);
  }

  plan(path: SkyPath, fromUtcMs: number, toUtcMs: number): PassPlan {
    const setup = {
      geometry: this.geometry,
      horizon: horizonOf(this.config.horizon),
      beamwidthDeg: this.setup.beamwidthDeg,
      nowUtcMs: this.clock.utcMs(),
      present: this.status.axes,
    };
    return planPass(setup, path, fromUtcMs, toUtcMs);
  }

  axesAlong({ azDeg, elDeg }: Direction, plan: PassPlan): AxisAngles {
    const axes = new AxisDemand(this.geometry, this.setup.beamwidthDeg);
    const demand = { azDeg, elDeg, soon: { azDeg, elDeg }, precise: false };
    axes.along(demand, plan as Route, this.clock.utcMs());
    return this.geometry.clamp(axes);
  }

  allowHandTurning(allowed: () => boolean): void {
    this.supervisor.hand.allowed = allowed;
  }

  goTo(axes: AxisAngles): void {
    const { aim, goal } = this.steering;
    if (goal === 'hold' && aim.azDeg === axes.azDeg && aim.elDeg === axes.elDeg) return;
    if (!this.accepts(axes.azDeg + axes.elDeg)) return;
    aim.hold(axes);
    this.steering.pursue('hold', this.clock.monotonicMs());
    this.status.arrived = false;
  }

  follow(demand: Demand, plan: PassPlan | null): void {
    if (!this.accepts(demand.azDeg + demand.elDeg + demand.soon.azDeg + demand.soon.elDeg)) return;
    const { aim, goal } = this.steering;
    if (plan && 'waypoints' in plan) aim.along(demand, plan as Route, this.clock.utcMs());
    else if (goal === 'follow') aim.free(demand, aim);
    else if (this.status.axes) aim.free(demand, this.status.axes);
    else return;
    this.steering.pursue('follow', this.clock.monotonicMs());
  }

  jog(azRateDegS: number, elRateDegS: number): void {
    const { aim, goal } = this.steering;
    const { az, el } = this.geometry;
    if (!this.accepts(azRateDegS + elRateDegS) || !this.status.axes) return;
    if (goal !== 'jog') {
      aim.hold(this.status.axes);
      this.steering.pursue('jog', this.clock.monotonicMs());
    }
    aim.azRateDegS = clamp(azRateDegS, -az.speedDegS, az.speedDegS);
    aim.elRateDegS = clamp(elRateDegS, -el.speedDegS, el.speedDegS);
  }

  stop(): Promise<void> {
    this.steering.drop();
    const sent = this.steering.halt();
    this.status.runningOut = this.steering.link.runningOut;
    return sent;
  }

  async shutDown(): Promise<void> {
    this.inhibited = true;
    await this.stop();
    await this.steering.link.finishStop();
  }

  inhibit(reason: string | null): void {
    const begins = reason !== null && !this.inhibited;
    this.inhibited = reason !== null;
    if (begins) void this.stop();
  }

  setPolarisation(skewDeg: number): void {
    if (Number.isFinite(skewDeg)) this.feed?.setSkew(skewDeg);
    this.followFeed();
  }

  turnFeed(): void {
    const { axes } = this.status;
    if (this.steering.goal === null && axes) this.goTo(axes);
    this.followFeed();
  }

  async reset(): Promise<void> {
    const { rotator, values } = this.setup.device;
    if (this.status.fault?.kind === 'drive' || values.driveFault) await rotator.resetFault?.();
    this.supervisor.reset();
  }

  tick(): void {
    const { steering } = this;
    const nowMs = this.clock.monotonicMs();
    steering.link.tick(nowMs);
    this.status.runningOut = steering.link.runningOut;
    this.status.stopProblem = steering.link.stopProblem;
    this.supervisor.tick(nowMs);
    this.followFeed();
    const { axes } = this.status;
    if (axes && steering.goal !== null) steering.tick(axes, nowMs);
  }

  /** Where the beam was in the sky when the axes stood so. */
  protected beamAt(axes: AxisAngles, _atMs: number): Direction | null {
    return this.geometry.directionOf(axes);
  }

  private followFeed(): void {
    if (!this.feed) return;
    this.steering.polDeg = this.feed.demandDeg;
    this.status.polarisationErrorDeg = this.feed.errorDeg;
  }

  /** `sum` is of every number in a call. One that is not a number stops the axes. */
  private accepts(sum: number): boolean {
    if (!Number.isFinite(sum) && this.steering.goal !== null) void this.stop();
    if (this.setup.device.rotator.capabilities.watchOnly) return false;
    return Number.isFinite(sum) && !this.inhibited && this.status.fault === null;
  }
}

/** Throws an `InputError`, with paths from the antenna, for a config that cannot work. */
export function createMount(setup: MountSetup): Mount {
  return new SupervisedMount(setup);
}
