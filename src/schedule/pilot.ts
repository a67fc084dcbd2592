import type { Alarm } from '../station/types.js';
import { type Antenna, type Context, SOURCE } from './context.js';
import type { Slot } from './slots.js';
import { scheduleOf } from './timetable.js';

const RETRY_MS = 10_000;

/** Gives one antenna the schedule's orders, one at a time. */
export class Pilot {
  /** An order has yet to be answered. */
  private busy = false;
  /** Why the order to track is being refused, or `null`. */
  refusal: string | null = null;
  private readonly refused: Alarm;
  private retryAtMs = 0;
  private parkTried = false;

  constructor(
    private readonly context: Context,
    private readonly antenna: Antenna,
    private readonly onDone: () => void,
  ) {
    this.refused = context.alarms.define({
      id: `${antenna.id}.schedule`,
      severity: 'minor',
      action: 'Remove the cause. The schedule keeps trying while the pass lasts.',
    });
    antenna.onOrder(() => {
      this.parkTried = false;
    });
  }

  /** No order waits for a mute. The schedule's would come after it, and undo an operator's. */
  get isClear(): boolean {
    return !this.busy && !this.antenna.aboutToMove;
  }

  /** The last order was refused, and is not yet to be tried again. */
  get waits(): boolean {
    return this.context.clock.monotonicMs() < this.retryAtMs;
  }

  tryAgain(): void {
    this.retryAtMs = 0;
  }

  forgetRefusal(): void {
    this.refusal = null;
    this.refused.set(null);
  }

  tracks({ pass }: Slot): boolean {
    const { order } = this.antenna;
    return order.kind === 'track' && order.targetId === pass.target;
  }

  track({ pass: { target, mode } }: Slot): void {
    const { order } = this.antenna;
    const isDone = order.kind === 'track' && order.targetId === target && order.mode === mode;
    if (!isDone) this.submit({ type: 'track', target, mode });
  }

  stop(): void {
    this.submit({ type: 'stop' });
  }

  /** After a pass, a start or a hold the antenna may stand anywhere. */
  park(hasPasses: boolean): void {
    const { id, order, orderSource, mount } = this.antenna;
    const parks = scheduleOf(this.context, id).park && mount.stowAxes !== null;
    const unattended = orderSource === null ? hasPasses : orderSource === SOURCE;
    const adrift = order.kind === 'stop' && unattended && !this.parkTried;
    if (!parks || !mount.status.axes || !adrift || this.busy) return;
    this.parkTried = true;
    this.submit({ type: 'stow' });
  }

  private submit(command: { type: string; target?: string; mode?: string }): void {
    const { gate, clock } = this.context;
    if (this.busy) return;
    this.busy = true;
    void gate.submit({ ...command, antenna: this.antenna.id }, SOURCE).then((result) => {
      this.busy = false;
      if (!result.ok) this.retryAtMs = clock.monotonicMs() + RETRY_MS;
      if (command.type === 'track') {
        this.refusal = result.ok ? null : `Cannot track ${command.target}: ${result.error.message}`;
        this.refused.set(this.refusal);
      }
      // A stop only clears the way for what comes next.
      if (command.type === 'stop') this.onDone();
    });
  }
}
