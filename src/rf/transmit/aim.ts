import { applyOffset, type Direction, offsetBetween, separationDeg } from '../../core/angles.js';
import type { AxisAngles } from '../../equipment/rotator.js';
import type { Pointing } from './pointing-interlocks.js';
import type { Target } from '../../sky/target.js';
import type { Order } from '../../tracking/types.js';
import type { Antenna, Context } from '../context.js';

const ELEMENTS_CHECK_MS = 1000;
/** Nothing in orbit crosses the sky faster than this. */
const FASTEST_TARGET_DEG_S = 1.5;
const LONGEST_STREAM_GAP_S = 10;
/** Streams are often rounded to whole degrees. */
const STREAM_STEP_DEG = 1.5;

/** What a chain's carrier was asked for, and how well its antenna points there. */
export class CarrierAim implements Pointing {
  heldBy: string | null = null;
  stowing = false;
  direction: Direction | null = null;
  measuredAtMs = 0;
  errorDeg: number | null = null;
  slewing: boolean | null = false;
  acquiring: boolean | null = false;
  beaconLost: boolean | undefined;
  clockDoubted = false;
  elementsStale = false;

  private order: Order;
  private orderedAtMs = 0;
  /** Without a tracking order: where the carrier belongs, once that is settled. */
  private held: (() => Direction | null) | null = null;
  /** The target of the order, or of one that was stopped with the carrier up. */
  private target: Target | null = null;
  private readonly estimate = { azDeg: NaN, elDeg: NaN };
  private elementsCheckedAtMs = -Infinity;
  private elements: ReturnType<Target['elementsAt']> = null;

  constructor(
    private readonly antenna: Antenna,
    private readonly context: Context,
  ) {
    this.order = antenna.order;
  }

  /** Takes in a new order, and tells whether a carrier may outlive it. */
  survives(order: Order): boolean {
    const before = this.order;
    const nowMs = this.context.clock.monotonicMs();
    const sinceS = (nowMs - this.orderedAtMs) / 1000;
    this.order = order;
    this.orderedAtMs = nowMs;
    if (order.kind === 'stop') return this.holdAfter(before);
    this.held = null;
    this.target = order.kind === 'track' ? order.target : null;
    this.elementsCheckedAtMs = -Infinity;
    if (order.kind === 'follow')
      return before.kind === 'follow' && !this.jumps(before.axes, order.axes, sinceS);
    return order.kind === 'track' && before.kind === 'track' && order.targetId === before.targetId;
  }

  sense(requested: boolean, undecided: boolean): void {
    const { antenna, order } = this;
    const mount = antenna.mount.status;
    const { phase, locked, beaconLost, levelUnusable, estimate } = antenna.controller.status;
    const manual = order.kind !== 'track' && order.kind !== 'follow';
    const closedLoop = order.kind === 'track' && order.mode !== 'program';
    if (manual && !requested) this.held = this.target = null;
    this.heldBy = antenna.heldBy;
    this.stowing = order.kind === 'stow';
    this.direction = mount.direction;
    this.measuredAtMs = mount.measuredAtMs;
    const slewing = phase === 'slewing' || (manual && this.held === null && mount.moving);
    const acquiring = phase === 'acquiring';
    this.slewing = slewing && undecided ? null : slewing;
    this.acquiring = acquiring && undecided ? null : acquiring;
    const confirmed = closedLoop && locked && beaconLost === null && levelUnusable === null;
    this.beaconLost =
      antenna.receiver && closedLoop && !confirmed && !slewing && !acquiring && phase !== 'waiting';
    this.errorDeg = manual
      ? this.manualErrorDeg(requested && !slewing)
      : antenna.pointingErrorDeg();
    this.estimate.azDeg = estimate?.azDeg ?? NaN;
    this.estimate.elDeg = estimate?.elDeg ?? NaN;
    this.judgePrediction(confirmed ? null : this.target);
  }

  /** A stream that leaps further than a target can move has been given another target. */
  private jumps(from: AxisAngles, to: AxisAngles, sinceS: number): boolean {
    const { mount, beamwidthDeg } = this.antenna;
    const movedDeg = FASTEST_TARGET_DEG_S * Math.min(sinceS, LONGEST_STREAM_GAP_S);
    const leapDeg = separationDeg(mount.directionOf(from), mount.directionOf(to));
    return leapDeg > movedDeg + Math.max(STREAM_STEP_DEG, beamwidthDeg / 2);
  }

  private manualErrorDeg(mayHold: boolean): number | null {
    const { direction } = this;
    if (direction === null) return null;
    if (this.held === null && mayHold) {
      const here = { azDeg: direction.azDeg, elDeg: direction.elDeg };
      this.held = () => here;
    }
    if (this.held === null) return 0;
    const wanted = this.held();
    return wanted && separationDeg(direction, wanted);
  }

  /** A stop must not end an inhibit, and the target goes on moving though the antenna does not. */
  private holdAfter(before: Order): boolean {
    if (before.kind !== 'track' && before.kind !== 'follow') return this.held !== null;
    const estimate = { ...this.estimate };
    if (this.slewing !== false || this.acquiring !== false || this.beaconLost) return false;
    if (Number.isNaN(estimate.azDeg)) return false;
    const { target } = this;
    const predicted = (): Direction | null =>
      target ? target.lookAt(this.context.clock.utcMs()) : estimate;
    const now = predicted();
    if (now === null) return false;
    const offset = offsetBetween(now, estimate);
    this.held = () => {
      const look = predicted();
      return look && applyOffset(look, offset);
    };
    return true;
  }

  /** `target` is the one that nothing but a prediction points at. */
  private judgePrediction(target: Target | null): void {
    const { clock } = this.context;
    if (target !== null && clock.monotonicMs() - this.elementsCheckedAtMs >= ELEMENTS_CHECK_MS) {
      this.elementsCheckedAtMs = clock.monotonicMs();
      this.elements = target.elementsAt(clock.utcMs());
    }
    const needsTime = target !== null && (this.elements !== null || target.motion === 'celestial');
    this.clockDoubted = needsTime && this.context.clockDoubt() !== null;
    this.elementsStale = needsTime && this.elements?.health === 'stale';
  }
}
