import { applyOffset, type Direction, offsetBetween, separationDeg } from '../core/angles.js';
import type { Clock } from '../core/clock.js';
import type { Target } from '../sky/target.js';

/** Small jumps add up, but over this time they are forgotten: daily elements only correct the aim. */
const MEMORY_MS = 600_000;
/** The two clocks are read apart and in whole milliseconds, which moves a low orbit this far. */
const NOISE_DEG = 0.003;
/** Nothing in orbit crosses the sky faster than this. */
const FASTEST_TARGET_DEG_S = 1.5;
/** Positions further apart than this are separate moves. */
const LONGEST_STREAM_GAP_S = 6;

/** Where something was, by where it is and where it will be as long from now. */
function mirrored(now: Direction | null, later: Direction | null): Direction | null {
  if (now === null || later === null) return null;
  const { crossElDeg, elDeg } = offsetBetween(now, later);
  return applyOffset(now, { crossElDeg: -crossElDeg, elDeg: -elDeg });
}

/**
 * Notices when a prediction jumps, whether by a clock step or by new elements: it asks again where
 * the target was a moment ago.
 */
export class PredictionWatch {
  private last: { look: Direction | null; atMs: number; epochUtcMs?: number } | null = null;
  private sum = { crossElDeg: 0, elDeg: 0 };

  constructor(
    readonly target: Target,
    private readonly clock: Clock,
  ) {}

  /** How far the recent jumps have moved it, if it has just jumped; else 0. */
  jumpedDeg(): number {
    const { target, clock, last } = this;
    const utcMs = clock.utcMs();
    const atMs = clock.monotonicMs();
    const look = target.lookAt(utcMs);
    const epochUtcMs = target.elementsAt(utcMs)?.epochUtcMs;
    this.last = { look, atMs, epochUtcMs };
    if (last === null || target.motion === 'fixed') return 0;
    const agoMs = atMs - last.atMs;
    // A file with several element sets would use the older set for a past time, and so hide a jump.
    const isNextSet =
      epochUtcMs !== last.epochUtcMs && target.motion !== 'reported' && !target.spans;
    const again = isNextSet
      ? mirrored(look, target.lookAt(utcMs + agoMs))
      : target.lookAt(utcMs - agoMs);
    // Data that has just come or gone may put the target anywhere. A table that begins has not jumped.
    if (last.look === null || again === null) return last.look === again ? 0 : Infinity;
    const jump = offsetBetween(last.look, again);
    // Each report corrects a little, and those corrections are the target's own motion.
    const kept = target.motion === 'reported' ? 0 : Math.exp(-agoMs / MEMORY_MS);
    this.sum = {
      crossElDeg: kept * this.sum.crossElDeg + jump.crossElDeg,
      elDeg: kept * this.sum.elDeg + jump.elDeg,
    };
    const jumped = Math.hypot(jump.crossElDeg, jump.elDeg) > NOISE_DEG;
    return jumped ? Math.hypot(this.sum.crossElDeg, this.sum.elDeg) : 0;
  }
}

/** Notices when a stream of positions leaps to another target. */
export class StreamWatch {
  private before: { direction: Direction; atS: number } | null = null;
  private last: { direction: Direction; atS: number } | null = null;

  add(direction: Direction, nowMs: number): void {
    this.before = this.last;
    this.last = { direction, atS: nowMs / 1000 };
  }

  /** How far a position is from where the stream would be, had it rested or gone on as it did. */
  leapDeg(direction: Direction, nowMs: number): number {
    const { before, last } = this;
    const atS = nowMs / 1000;
    if (last === null) return Infinity;
    const stepDeg = separationDeg(last.direction, direction);
    if (before === null) return stepDeg;
    const spanS = last.atS - before.atS;
    const sinceS = atS - last.atS;
    const back = offsetBetween(last.direction, before.direction);
    const backDeg = Math.hypot(back.crossElDeg, back.elDeg);
    const moving = backDeg > 0 && backDeg <= FASTEST_TARGET_DEG_S * spanS;
    if (!moving || Math.max(spanS, sinceS) > LONGEST_STREAM_GAP_S) return stepDeg;
    const share = Math.min(sinceS / spanS, stepDeg / backDeg);
    const ahead = { crossElDeg: -share * back.crossElDeg, elDeg: -share * back.elDeg };
    return Math.min(stepDeg, separationDeg(applyOffset(last.direction, ahead), direction));
  }
}
