import type { Antenna } from '../../antenna/interface.js';
import { type Direction, separationDeg } from '../../core/angles.js';
import type { Clock } from '../../core/clock.js';

/** Another program's positions are a pass while each is this near to the last, and this soon after. */
const LARGEST_STEP_DEG = 15;
const LONGEST_PAUSE_MS = 180_000;
/** How long its AOS waits for the satellite to be recognised. */
const RECOGNITION_MS = 10_000;

export interface TrackedPass {
  /** `null` when another program steers after something that is not recognised. */
  readonly targetId: string | null;
  readonly aosUtcMs: number;
}

/** Tells when an antenna is on a pass, whoever ordered it: the schedule, a person or another program. */
export class PassWatch {
  private pass: TrackedPass | null = null;
  private streamed: (Direction & { atMs: number; isMoving: boolean }) | null = null;
  private streamingSinceMs: number | null = null;

  constructor(
    private readonly antenna: Antenna,
    private readonly clock: Clock,
  ) {}

  /** The same object for as long as the pass lasts. */
  current(): TrackedPass | null {
    const targetId = this.subjectNow();
    if (targetId === undefined) this.pass = null;
    else if (this.pass?.targetId !== targetId)
      this.pass = { targetId, aosUtcMs: this.clock.utcMs() };
    return this.pass;
  }

  /** `undefined` when there is no pass. */
  private subjectNow(): string | null | undefined {
    const { order, heldBy, mount, controller } = this.antenna;
    if (order.kind === 'follow' && !order.alone) {
      return this.subjectOfStream(
        order.sky ?? mount.directionOf(order.axes),
        order.guide?.targetId ?? null,
      );
    }
    this.streamingSinceMs = null;
    this.streamed = null;
    if (order.kind !== 'track' || heldBy === 'procedure') return undefined;
    const { target, targetId } = order;
    if (target.motion === 'fixed' || target.motion === 'geosynchronous') return undefined;
    const isUp = (target.lookAt(this.clock.utcMs())?.elDeg ?? -90) >= 0;
    // A pass that has begun is not broken in two by a mast that the antenna has to wait behind.
    const hasBegun = this.pass?.targetId === targetId || controller.status.phase !== 'waiting';
    return isUp && hasBegun ? targetId : undefined;
  }

  private subjectOfStream(
    direction: Direction,
    recognised: string | null,
  ): string | null | undefined {
    if (!this.isStreaming(direction)) {
      this.streamingSinceMs = null;
      return undefined;
    }
    const nowMs = this.clock.monotonicMs();
    // A pass keeps the name that it began with, or its hooks would run twice.
    if (this.streamingSinceMs !== null && this.pass) return this.pass.targetId;
    this.streamingSinceMs ??= nowMs;
    return recognised ?? (nowMs - this.streamingSinceMs < RECOGNITION_MS ? undefined : null);
  }

  private isStreaming({ azDeg, elDeg }: Direction): boolean {
    const nowMs = this.clock.monotonicMs();
    let last = this.streamed;
    if (last?.azDeg !== azDeg || last.elDeg !== elDeg) {
      const isNear = last !== null && separationDeg(last, { azDeg, elDeg }) <= LARGEST_STEP_DEG;
      last = { azDeg, elDeg, atMs: nowMs, isMoving: isNear };
      this.streamed = last;
    }
    return last.isMoving && elDeg > 0 && nowMs - last.atMs < LONGEST_PAUSE_MS;
  }
}
