import { clamp } from '../core/angles.js';
import type { AxisAngles, RotatorCapabilities } from '../equipment/rotator.js';
import { AxisDemand } from './axis-demand.js';
import { Axis, REPEAT_MS } from './axis.js';
import { USUAL_ENDS_DEG } from './axis-watch.js';
import type { Geometry } from './geometry/geometry.js';
import { offTargetDeg } from './planner.js';
import { RotatorLink } from './rotator-link.js';
import { shownDeg } from './travel.js';
import type { LiveMountStatus, MountSetup } from './types.js';
import type { Wear } from './wear.js';

/** A demand that is not renewed stops moving on after this long. */
const DEMAND_LIFE_MS = 1000;

/** How far a set-point may lie from the axis, and the step by which that bound moves on. */
const LONGEST_LEG_DEG = 170;
const LEG_STEP_DEG = 30;

export type Goal = 'hold' | 'follow' | 'jog';

/** Drives both axes toward the aim, and says whether they are there. */
export class Steering {
  readonly az: Axis;
  readonly el: Axis;
  readonly aim: AxisDemand;
  readonly link: RotatorLink;
  goal: Goal | null = null;
  polDeg: number | undefined;
  private readonly capabilities: RotatorCapabilities;
  private readonly beamwidthDeg: number;
  private readonly carried: boolean;
  private aimedAtMs = 0;
  private changedAtMs = 0;
  private sentPolDeg: number | undefined;
  private refusal: string | null = null;

  constructor(
    { clock, config, device, beamwidthDeg, carried = false }: MountSetup,
    private readonly geometry: Geometry,
    private readonly status: LiveMountStatus,
    wear: Wear,
  ) {
    const capabilities = device.rotator.capabilities;
    this.capabilities = capabilities;
    this.beamwidthDeg = beamwidthDeg;
    this.az = new Axis(
      geometry.az,
      capabilities,
      beamwidthDeg,
      config.stallTimeoutS,
      wear.az,
      USUAL_ENDS_DEG.az,
    );
    this.el = new Axis(
      geometry.el,
      capabilities,
      beamwidthDeg,
      config.stallTimeoutS,
      wear.el,
      USUAL_ENDS_DEG.el,
    );
    this.carried = carried;
    this.az.drive.carried = carried;
    this.el.drive.carried = carried;
    this.aim = new AxisDemand(geometry, beamwidthDeg);
    this.link = new RotatorLink(device, clock);
  }

  /** How far ahead of the demand the slower drive is sent. */
  get leadMs(): number {
    return 1000 * Math.max(this.az.drive.leadS, this.el.drive.leadS);
  }

  /** The aim has just been set, for this kind of goal. */
  pursue(goal: Goal, nowMs: number): void {
    if (goal !== this.goal) {
      this.status.arrived = false;
      this.az.drive.forget();
      this.el.drive.forget();
    }
    this.goal = goal;
    this.status.hasDemand = true;
    this.aimedAtMs = nowMs;
  }

  drop(): void {
    this.goal = this.status.limit = null;
    this.status.hasDemand = this.status.arrived = false;
  }

  /** Leaves the axes to whoever is turning them, and sends nothing. */
  letGo(): void {
    this.drop();
    this.az.release();
    this.el.release();
    this.link.forget();
  }

  /** Stops the axes, but keeps the goal. */
  halt(): Promise<void> {
    this.az.release();
    this.el.release();
    return this.link.stop();
  }

  tick(axes: AxisAngles, nowMs: number): void {
    const { aim, az, el, link } = this;
    if (this.goal === 'jog') this.advanceJog(axes, nowMs);
    const ageS = Math.min(nowMs - this.aimedAtMs, DEMAND_LIFE_MS) / 1000;
    const azDeg = aim.azDeg + aim.azRateDegS * ageS;
    const elDeg = aim.elDeg + aim.elRateDegS * ageS;
    if (nowMs - this.aimedAtMs > DEMAND_LIFE_MS) aim.hold({ azDeg, elDeg });
    const isFine = this.goal === 'follow' && !this.carried;
    const care = !aim.precise ? 'sparing' : isFine ? 'fine' : 'literal';
    const azDue = az.shape(this.legToward(azDeg, axes), aim.azRateDegS, care, nowMs);
    const elDue = el.shape(elDeg, aim.elRateDegS, care, nowMs);
    const changed = azDue || elDue || this.polDeg !== this.sentPolDeg;
    if (changed) this.changedAtMs = nowMs;
    const ageMs = nowMs - this.changedAtMs;
    const repeats = nowMs - link.sentAtMs > REPEAT_MS && (az.unheard(ageMs) || el.unheard(ageMs));
    if ((changed || repeats || link.lost) && link.ready(nowMs)) this.send(nowMs);
    this.judge(this.beamAxes(axes));
  }

  /** Under a fine demand, the readings without their noise and the play beyond the sensors. */
  beamAxes(axes: AxisAngles): AxisAngles {
    const { az, el } = this;
    if (this.goal !== 'follow' || !az.moves.insists || !this.capabilities.hasFeedback) return axes;
    return { azDeg: az.moves.beamDeg, elDeg: el.travel.fixed ? axes.elDeg : el.moves.beamDeg };
  }

  /** Measures the lag from one reading, made `sinceS` after the last. */
  learn({ azDeg, elDeg }: AxisAngles, atMs: number, sinceS: number): void {
    const { aim, az, el } = this;
    if (this.goal !== 'follow' || this.status.limit !== null) return;
    const aheadS = (atMs - this.aimedAtMs) / 1000;
    az.drive.learn(aim.azDeg + aim.azRateDegS * aheadS - azDeg, aim.azRateDegS, sinceS);
    el.drive.learn(aim.elDeg + aim.elRateDegS * aheadS - elDeg, aim.elRateDegS, sinceS);
  }

  /**
   * A controller that counts in bearings may pick the wrap itself, and picks the nearer. With less
   * than half a turn to go that is the one meant, so a longer move is sent in legs.
   */
  private legToward(azDeg: number, axes: AxisAngles): number {
    if (!this.capabilities.reportsAzModulo360) return azDeg;
    const lowDeg = LEG_STEP_DEG * Math.ceil((axes.azDeg - LONGEST_LEG_DEG) / LEG_STEP_DEG);
    const highDeg = LEG_STEP_DEG * Math.floor((axes.azDeg + LONGEST_LEG_DEG) / LEG_STEP_DEG);
    return clamp(azDeg, lowDeg, highDeg);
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

  private send(nowMs: number): void {
    const { az, el, polDeg } = this;
    const azDeg = az.drive.positionDeg;
    const elDeg = el.drive.positionDeg;
    const setPoint = this.capabilities.takesRate
      ? { azDeg, elDeg, azRateDegS: az.drive.rateDegS, elRateDegS: el.drive.rateDegS, polDeg }
      : { azDeg, elDeg, polDeg };
    this.sentPolDeg = polDeg;
    az.sent(nowMs);
    el.sent(nowMs);
    this.link.send(setPoint, nowMs);
  }

  private judge(axes: AxisAngles): void {
    const { aim, az, el, status, link, beamwidthDeg, geometry } = this;
    const following = this.goal === 'follow';
    const slackDeg = following ? offTargetDeg(beamwidthDeg) : this.capabilities.resolutionDeg;
    const widened = following ? 1 / Math.max(geometry.leverAt(aim), 0.1) : 1;
    this.refusal =
      link.refusal &&
      (this.refusal ??
        `the controller refuses ${az.travel.name} ${shownDeg(az.drive.positionDeg)}, ${el.travel.name} ` +
          `${shownDeg(el.drive.positionDeg)}, which the configured limits allow: ${link.refusal}`);
    status.limit =
      this.refusal ??
      az.limitAt(aim.azDeg, slackDeg * widened) ??
      el.limitAt(aim.elDeg, slackDeg) ??
      (following ? geometry.strayAt(aim) : null);
    // An axis that has arrived gets a wider tolerance, for sensor noise and a drive that steps.
    const loose = following ? !aim.precise : status.arrived;
    const keptDeg = status.arrived
      ? Math.max(beamwidthDeg / 2, 1.5 * az.watch.closeDeg)
      : beamwidthDeg / 10;
    const looseDeg = loose ? Math.min(keptDeg, 5) : 0;
    const aheadS = (status.measuredAtMs - this.aimedAtMs) / 1000;
    const azSlackDeg = looseDeg * widened + 0.1 * Math.abs(aim.azRateDegS);
    const elSlackDeg = looseDeg + 0.1 * Math.abs(aim.elRateDegS);
    status.arrived =
      (following ? link.refusal === null : this.goal === 'hold' && status.limit === null) &&
      az.isAt(axes.azDeg, aim.azDeg + aim.azRateDegS * aheadS, azSlackDeg) &&
      el.isAt(axes.elDeg, aim.elDeg + aim.elRateDegS * aheadS, elSlackDeg);
  }
}
