import { wrap180 } from '../core/angles.js';
import type { Clock } from '../core/clock.js';
import { hasCode, messageOf } from '../core/errors.js';
import type { DeviceWith } from '../equipment/device.js';
import type { AxisAngles } from '../equipment/rotator.js';

/** From the end of one stop to the next. */
const REPEAT_MS = 250;
/** Readings that agree for this long show rest. */
const REST_MS = 800;
/** On a slower line a stop waits for a reading, which stops would otherwise crowd out. */
const QUICK_POLL_MS = 500;
/** A rotator that stays unread is not pestered: further stops wait for its next reading. */
const MOST_UNREAD_STOPS = 12;
const STOPS_WITHOUT_FEEDBACK = 3;

/**
 * A stop is a state to reach. Most protocols do not answer it and noise can take it, so it is sent
 * again until it has been delivered and the readings show rest.
 */
export class Stopper {
  active = false;
  private delivered = false;
  private failure: string | null = null;
  private inFlight = 0;
  private sentAtMs = -Infinity;
  /** Stops sent since the last reading. */
  private unread = 0;
  /** Where the readings have stood since `restSinceMs`. */
  private rest: AxisAngles = { azDeg: NaN, elDeg: NaN };
  private restSinceMs = 0;
  private readAtMs = 0;
  /** The axes were driven or moving when the stop began. */
  private fromMotion = false;

  constructor(
    private readonly device: DeviceWith<'rotator'>,
    private readonly clock: Clock,
  ) {}

  get sending(): boolean {
    return this.inFlight > 0;
  }

  /** Why the stop under way has not got through, or `null`. */
  get problem(): string | null {
    return this.active && !this.delivered ? this.failure : null;
  }

  get mayBeMoving(): boolean {
    return this.active && this.fromMotion;
  }

  begin(wasDriving: boolean): Promise<void> {
    const { hasFeedback } = this.device.rotator.capabilities;
    const moved = hasFeedback && this.device.online && !this.showsRest;
    this.fromMotion = this.mayBeMoving || wasDriving || moved;
    // A set-point that has just left may not show in the readings yet.
    if (wasDriving) this.restSinceMs = this.clock.monotonicMs();
    this.active = true;
    this.delivered = false;
    this.unread = 0;
    return this.send();
  }

  /** A new set-point takes the stop's place. */
  cancel(): void {
    this.active = false;
  }

  read(axes: AxisAngles, atMs: number, noiseDeg: number): void {
    const { rest } = this;
    const stands =
      Math.abs(wrap180(axes.azDeg - rest.azDeg)) <= noiseDeg &&
      Math.abs(axes.elDeg - rest.elDeg) <= noiseDeg;
    if (!stands) {
      this.rest = axes;
      this.restSinceMs = Math.max(this.restSinceMs, atMs);
    }
    this.readAtMs = atMs;
    this.unread = 0;
  }

  tick(nowMs: number): void {
    if (!this.active || this.sending) return;
    if (this.reached) this.active = false;
    else if (nowMs >= this.dueAtMs) void this.send();
  }

  private get showsRest(): boolean {
    return this.readAtMs - this.restSinceMs >= REST_MS;
  }

  private get reached(): boolean {
    if (!this.delivered) return false;
    if (!this.device.rotator.capabilities.hasFeedback) return this.unread >= STOPS_WITHOUT_FEEDBACK;
    return this.showsRest && this.device.online;
  }

  private get dueAtMs(): number {
    const { pollMs } = this.device.rotator.capabilities;
    const owed = !this.delivered && this.device.online;
    if (this.unread >= MOST_UNREAD_STOPS && !owed) return Infinity;
    const waitsForReading = this.delivered && this.unread > 0 && pollMs > QUICK_POLL_MS;
    return this.sentAtMs + (waitsForReading ? pollMs : REPEAT_MS);
  }

  private async send(): Promise<void> {
    this.inFlight++;
    this.unread++;
    this.sentAtMs = this.clock.monotonicMs();
    try {
      await this.device.rotator.stop();
      this.delivered = true;
      this.failure = null;
    } catch (error) {
      if (hasCode(error, 'unsupported')) this.active = false;
      else this.failure = messageOf(error);
    } finally {
      this.inFlight--;
      // A first failure is tried again at once. Later stops leave room for a reading between them.
      if (this.delivered || this.unread > 1) this.sentAtMs = this.clock.monotonicMs();
    }
  }
}
