import { clamp, type Direction } from '../core/angles.js';
import { Listeners } from '../core/listeners.js';
import { PauseWatch } from '../core/pause-watch.js';
import type { DeviceWith, Readings } from '../equipment/device.js';
import type { AxisAngles } from '../equipment/rotator.js';
import type { Axis } from './axis.js';
import { Feedback } from './feedback.js';
import type { Geometry } from './geometry/geometry.js';
import { HandWatch } from './hand-watch.js';
import type { Steering } from './steering.js';
import { AxisHistory } from './axis-history.js';
import type { LiveMountStatus, MountFault } from './types.js';

/** Motion this soon after contact is an earlier order's, and is stopped without a fault. */
const INHERITED_MS = 3000;
const STILL_MS = 1000;

/** Reads the position, and stops the axes when it is lost or shows them misbehaving. */
export class Supervisor {
  readonly trail = new AxisHistory();
  readonly readings = new Listeners();
  readonly hand: HandWatch;
  private readonly feedback: Feedback;
  private readonly staleMs: number;
  private readonly pauses = new PauseWatch();
  /** Another controller steers it, so motion that we did not order is no fault. */
  private readonly watchOnly: boolean;
  private fresh = false;
  private heardAtMs = 0;
  private contactAtMs = 0;

  constructor(
    private readonly device: DeviceWith<'rotator'>,
    private readonly geometry: Geometry,
    private readonly steering: Steering,
    private readonly status: LiveMountStatus,
    /** Where the mount is taken to be until it has been read. */
    private readonly assumed: AxisAngles,
    private readonly beamAt: (axes: AxisAngles, atMs: number) => Direction | null,
  ) {
    const { capabilities } = device.rotator;
    this.feedback = new Feedback(geometry, capabilities);
    this.hand = new HandWatch(steering, status);
    this.staleMs = Math.max(1500, 3 * capabilities.pollMs + 500);
    this.watchOnly = capabilities.watchOnly === true;
    device.onReading((readings, atMs) => this.read(readings, atMs));
    device.onStatus(() => {
      if (device.online) return;
      this.feedback.interrupt();
      this.lose(null);
      // Whoever plugs the cable back in must not be met by a move that was ordered long before.
      steering.drop();
    });
  }

  get lastKnown(): AxisAngles {
    return this.feedback.axes ?? this.assumed;
  }

  tick(nowMs: number): void {
    const { status, steering } = this;
    if (!this.device.rotator.capabilities.hasFeedback) this.reckon(nowMs);
    if (!status.axes) return;
    // On a slow link a reading is old when it arrives, so its age counts from then.
    if (this.fresh) this.heardAtMs = nowMs;
    this.fresh = false;
    if (this.pauses.listenedMs(this.heardAtMs, nowMs) > this.staleMs) {
      this.lose(this.feedback.doubt ?? 'the position is no longer being reported');
      return this.readings.emit();
    }
    const movedAtMs = Math.max(steering.az.watch.movedAtMs, steering.el.watch.movedAtMs);
    status.moving = status.measuredAtMs - movedAtMs < STILL_MS;
    if (!status.moving || steering.goal !== null || this.watchOnly) return;
    const unwanted = status.fault !== null || nowMs - this.contactAtMs < INHERITED_MS;
    if (unwanted && !steering.link.stopping) void steering.halt();
  }

  /** The last reading now means another direction, because the platform lies otherwise than was thought. */
  reconsider(): void {
    const { status } = this;
    status.direction = status.axes && this.beamAt(status.axes, status.measuredAtMs);
  }

  reset(): void {
    const { az, el, link } = this.steering;
    this.status.fault = null;
    az.travel.restore();
    el.travel.restore();
    if (!link.driving) this.restartWatches();
  }

  private latch(fault: MountFault): void {
    if (this.status.fault !== null) return;
    this.status.fault = fault;
    this.steering.drop();
    void this.steering.halt();
  }

  private read(readings: Readonly<Readings>, atMs: number): void {
    const { azDeg, driveFault } = readings;
    const { feedback, device } = this;
    if (driveFault) this.latch({ kind: 'drive', message: driveFault });
    if (azDeg === undefined || !device.rotator.capabilities.hasFeedback) return;
    const { el } = this.geometry;
    const elDeg = el.fixed ? el.minDeg : readings.elDeg;
    if (azDeg === null || elDeg == null) {
      const missing = azDeg === null ? 'position' : 'elevation';
      this.lose(device.online ? `the rotator reports no ${missing}` : null);
    } else {
      const believed = feedback.take(azDeg, elDeg, atMs, this.steering.link.setPoint);
      this.note(believed ? (feedback.axes as AxisAngles) : { azDeg, elDeg }, atMs, believed);
      if (believed) this.watch(atMs);
      // One bad reading is only passed over.
      else if (feedback.doubted > 1 || !this.status.axes) this.lose(feedback.doubt);
    }
    this.readings.emit();
  }

  /** Even a reading that is not believed can show a slip, or that a stop was obeyed. */
  private note(axes: AxisAngles, atMs: number, believed: boolean): void {
    const { az, el, link } = this.steering;
    link.read(axes, atMs, Math.max(az.slipWatch.noiseDeg, el.slipWatch.noiseDeg));
    const azSlip = az.slipWatch.read(axes.azDeg, atMs, believed);
    const elSlip = el.slipWatch.read(axes.elDeg, atMs, believed);
    const slip = azSlip ?? elSlip ?? this.feedback.heldJump;
    this.status.suspectJump = this.feedback.suspectJump;
    if (slip === null) return;
    this.status.slips++;
    this.status.slip = slip;
  }

  private watch(atMs: number): void {
    const { status, feedback, steering } = this;
    const { az, el, link } = steering;
    const sinceS = (atMs - status.measuredAtMs) / 1000;
    const axes = feedback.axes as AxisAngles;
    if (!status.axes) this.regain(atMs);
    else if (Math.abs(axes.azDeg - status.axes.azDeg) > 180) this.restartWatches();
    // Only a pause of the daemon leaves such a gap, and a drive may have stopped itself meanwhile.
    else if (1000 * sinceS > 2 * this.staleMs) this.restartWatches();
    this.publish(axes, atMs);
    const ends = az.travel.narrowings + el.travel.narrowings;
    const azFault = az.watch.read(axes.azDeg, atMs);
    if (this.changesWrap(azFault)) return;
    const elFault = el.travel.fixed ? null : el.watch.read(axes.elDeg, atMs);
    // A controller that refuses a set-point moves neither axis, and that is no stall.
    if (link.refusal !== null || az.travel.narrowings + el.travel.narrowings > ends) {
      az.watch.excuse();
      el.watch.excuse();
    }
    const fault = this.watchOnly ? null : (azFault ?? elFault);
    const byHand = !this.watchOnly && this.hand.read(axes, atMs);
    if (fault && (byHand || atMs - this.contactAtMs < INHERITED_MS)) this.restartWatches();
    else if (fault) this.latch(fault);
    const beam = steering.beamAxes(axes);
    if (beam.azDeg !== axes.azDeg || beam.elDeg !== axes.elDeg) {
      status.direction = this.beamAt(beam, atMs);
    }
    steering.learn(beam, atMs, sinceS);
  }

  /** An axis that turns the wrong way, or rests a whole turn off, was at the other end. */
  private changesWrap(fault: MountFault | null): boolean {
    const { feedback, steering } = this;
    const otherDeg = feedback.alternativeDeg;
    if (otherDeg === null || !steering.link.driving) return false;
    const { drive, watch } = steering.az;
    const rests =
      watch.stuckMs > STILL_MS && Math.abs(drive.positionDeg - otherDeg) <= watch.toleranceDeg;
    if (!rests && fault?.kind !== 'runaway') return false;
    feedback.settleWrap(otherDeg);
    return true;
  }

  private publish(axes: AxisAngles, atMs: number): void {
    const { status } = this;
    status.axes = axes;
    status.direction = this.beamAt(axes, atMs);
    status.measuredAtMs = atMs;
    status.feedbackProblem = null;
    this.fresh = true;
    this.trail.add(axes, atMs);
  }

  private restartWatches(): void {
    this.steering.az.watch.restart();
    this.steering.el.watch.restart();
  }

  private lose(problem: string | null): void {
    const { status, steering } = this;
    status.feedbackProblem = problem;
    if (!status.axes) return;
    const mayBeMoving = steering.link.driving || status.moving;
    status.axes = status.direction = null;
    status.moving = status.arrived = status.turnedByHand = false;
    this.trail.clear();
    if (steering.goal === 'jog') steering.drop();
    if (mayBeMoving) void steering.halt();
  }

  private regain(atMs: number): void {
    this.contactAtMs = atMs;
    this.restartWatches();
  }

  /** With no feedback, the axes are taken to run to their set-points at the configured speeds. */
  private reckon(nowMs: number): void {
    if (!this.device.online) return;
    const { status, feedback, steering } = this;
    const sinceS = status.axes && steering.link.driving ? (nowMs - status.measuredAtMs) / 1000 : 0;
    const toward = ({ drive, travel, watch }: Axis, deg: number): number => {
      const reachDeg = travel.speedDegS * sinceS;
      const nextDeg = clamp(drive.positionDeg, deg - reachDeg, deg + reachDeg);
      if (nextDeg !== deg) watch.movedAtMs = nowMs;
      return nextDeg;
    };
    const { azDeg, elDeg } = this.lastKnown;
    feedback.axes = { azDeg: toward(steering.az, azDeg), elDeg: toward(steering.el, elDeg) };
    this.publish(feedback.axes, nowMs);
    this.readings.emit();
  }
}
