import { separationDeg, wrap180, wrap360, type Direction } from '../core/angles.js';
import { refractionDeg } from '../sky/refraction.js';
import type { Target } from '../sky/target.js';

/** The Moon strays from a straight line by less than 0.00001° in this time. */
const SLOW_NODE_MS = 5000;
const SMALLEST_JUMP_DEG = 0.001;

/** Where the antenna sees a target. A slow target is computed every few seconds and interpolated. */
export class Prediction {
  private nodeUtcMs = NaN;
  private from: Direction | null = null;
  private to: Direction | null = null;

  constructor(
    readonly target: Target,
    private readonly refracts: boolean,
    /** Told when new elements move a slow target. */
    private readonly onJump?: (from: Direction, to: Direction) => void,
  ) {}

  readonly exactlyAt = (utcMs: number): Direction | null => {
    const look = this.target.lookAt(utcMs);
    if (look === null) return null;
    const liftDeg = this.refracts && !this.target.apparent ? refractionDeg(look.elDeg) : 0;
    return { azDeg: look.azDeg, elDeg: look.elDeg + liftDeg };
  };

  at(utcMs: number): Direction | null {
    const { motion } = this.target;
    if (motion === 'orbit' || motion === 'reported') return this.exactlyAt(utcMs);
    const part = (utcMs - this.nodeUtcMs) / SLOW_NODE_MS;
    // Readings lie a little in the past and rates look ahead, so a node serves beyond its span.
    if (part > -0.5 && part < 1.5) return this.between(part) ?? this.exactlyAt(utcMs);
    const expected = part > 0 && part < 2 ? this.between(part) : null;
    const from = this.exactlyAt(utcMs);
    this.from = from;
    this.to = this.exactlyAt(utcMs + SLOW_NODE_MS);
    this.nodeUtcMs = utcMs;
    if (expected && from && separationDeg(expected, from) > SMALLEST_JUMP_DEG) {
      this.onJump?.(expected, from);
    }
    return from;
  }

  /** The site has leapt, so what was computed for it is dropped. That is no jump of the target. */
  forget(): void {
    this.nodeUtcMs = NaN;
  }

  /** Near the present it agrees with {@link at}, even while new elements have not yet been noticed. */
  readonly heldAt = (utcMs: number): Direction | null => {
    const part = (utcMs - this.nodeUtcMs) / SLOW_NODE_MS;
    return (part > -4 && part < 4 ? this.between(part) : null) ?? this.exactlyAt(utcMs);
  };

  private between(part: number): Direction | null {
    const { from, to } = this;
    if (from === null || to === null) return null;
    return {
      azDeg: wrap360(from.azDeg + part * wrap180(to.azDeg - from.azDeg)),
      elDeg: from.elDeg + part * (to.elDeg - from.elDeg),
    };
  }
}
