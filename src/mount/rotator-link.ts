import { type Clock, sleep } from '../core/clock.js';
import { hasCode, messageOf } from '../core/errors.js';
import type { DeviceWith } from '../equipment/device.js';
import type { AxisAngles, SetPoint } from '../equipment/rotator.js';
import { Stopper } from './stopper.js';
import { TICK_MS } from './types.js';

const REFUSED_RETRY_MS = 1000;
/** How long a shutdown waits for the axes to be seen at rest. */
const LAST_STOP_MS = 1500;

/** Gets set-points and stops to the rotator: paced, one at a time, and again when one is lost. */
export class RotatorLink {
  /** The latest to go out since the last stop. */
  setPoint: SetPoint | null = null;
  /** The controller's reason for refusing the latest set-point, or `null`. */
  refusal: string | null = null;
  /** The latest set-point did not get through. */
  lost = false;
  sentAtMs = -Infinity;
  private readonly stopper: Stopper;
  private busy = false;
  private notBeforeMs = 0;

  constructor(
    private readonly device: DeviceWith<'rotator'>,
    private readonly clock: Clock,
  ) {
    this.stopper = new Stopper(device, clock);
  }

  get driving(): boolean {
    return this.setPoint !== null;
  }

  /** A stop has been asked for, and the readings have not yet shown rest. */
  get stopping(): boolean {
    return this.stopper.active;
  }

  get runningOut(): boolean {
    return this.stopper.mayBeMoving;
  }

  get stopProblem(): string | null {
    return this.stopper.problem;
  }

  ready(nowMs: number): boolean {
    return !this.busy && !this.stopper.sending && nowMs >= this.notBeforeMs;
  }

  send(setPoint: SetPoint, nowMs: number): void {
    const { rotator } = this.device;
    this.stopper.cancel();
    this.busy = true;
    this.setPoint = setPoint;
    this.lost = false;
    this.sentAtMs = nowMs;
    this.notBeforeMs = nowMs + rotator.capabilities.commandMs - TICK_MS / 2;
    rotator.moveTo(setPoint).then(this.delivered, this.failed);
  }

  /** Resolves once the first stop has left. More follow until the axes are at rest. */
  stop(): Promise<void> {
    const wasDriving = this.driving;
    this.forget();
    return this.stopper.begin(wasDriving);
  }

  forget(): void {
    this.setPoint = null;
    this.lost = false;
    this.refusal = null;
    this.notBeforeMs = 0;
  }

  /** Sees a stop through when there are no more ticks. */
  async finishStop(): Promise<void> {
    const { clock, stopper } = this;
    const endMs = clock.monotonicMs() + LAST_STOP_MS;
    while (stopper.mayBeMoving && clock.monotonicMs() < endMs) {
      await sleep(clock, TICK_MS);
      stopper.tick(clock.monotonicMs());
    }
  }

  /** Every position reading, believed or not. A change within `noiseDeg` is no motion. */
  read(axes: AxisAngles, atMs: number, noiseDeg: number): void {
    this.stopper.read(axes, atMs, noiseDeg);
  }

  tick(nowMs: number): void {
    this.stopper.tick(nowMs);
  }

  private readonly delivered = (): void => {
    this.busy = false;
    this.refusal = null;
  };

  private readonly failed = (error: unknown): void => {
    this.busy = false;
    if (!this.driving) return;
    this.lost = true;
    if (!hasCode(error, 'rejected', 'out-of-range')) return;
    this.notBeforeMs = this.clock.monotonicMs() + REFUSED_RETRY_MS;
    this.refusal ??= messageOf(error);
  };
}
