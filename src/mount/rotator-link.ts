import type { Clock } from '../core/clock.js';
import { hasCode, messageOf } from '../core/errors.js';
import type { DeviceWith } from '../equipment/device.js';
import type { SetPoint } from '../equipment/rotator.js';
import { TICK_MS } from './types.js';

const RETRY_MS = 1000;
/** A device that stays away is not pestered: its stop waits for its return. */
const STOPS_WHILE_OFFLINE = 5;

/** Gets set-points and stops to the rotator: paced, one at a time, and again when one is lost. */
export class RotatorLink {
  /** The latest to go out since the last stop. */
  setPoint: SetPoint | null = null;
  /** The controller's reason for refusing the latest set-point, or `null`. */
  refusal: string | null = null;
  /** The latest set-point did not get through. */
  lost = false;
  sentAtMs = -Infinity;
  stoppedAtMs = -Infinity;
  private busy = false;
  private notBeforeMs = 0;
  private stopOwed = false;
  private stopsInFlight = 0;
  private stopTries = 0;

  constructor(
    private readonly device: DeviceWith<'rotator'>,
    private readonly clock: Clock,
  ) {}

  get driving(): boolean {
    return this.setPoint !== null;
  }

  ready(nowMs: number): boolean {
    return !this.busy && this.stopsInFlight === 0 && nowMs >= this.notBeforeMs;
  }

  send(setPoint: SetPoint, nowMs: number): void {
    const { rotator } = this.device;
    this.busy = true;
    this.setPoint = setPoint;
    this.lost = this.stopOwed = false;
    this.sentAtMs = nowMs;
    this.notBeforeMs = nowMs + rotator.capabilities.commandMs - TICK_MS / 2;
    rotator.moveTo(setPoint).then(this.delivered, this.failed);
  }

  stop(): Promise<void> {
    this.setPoint = null;
    this.lost = false;
    this.refusal = null;
    this.stopTries = this.notBeforeMs = 0;
    return this.sendStop();
  }

  tick(nowMs: number): void {
    if (!this.stopOwed || this.stopsInFlight > 0 || nowMs - this.stoppedAtMs < RETRY_MS / 2) return;
    if (this.device.online || this.stopTries < STOPS_WHILE_OFFLINE) void this.sendStop();
  }

  private async sendStop(): Promise<void> {
    this.stopOwed = false;
    this.stopsInFlight++;
    this.stopTries++;
    this.stoppedAtMs = this.clock.monotonicMs();
    try {
      await this.device.rotator.stop();
    } catch (error) {
      this.stopOwed = !hasCode(error, 'superseded', 'unsupported');
    } finally {
      this.stopsInFlight--;
    }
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
    this.notBeforeMs = this.clock.monotonicMs() + RETRY_MS;
    this.refusal ??= messageOf(error);
  };
}
