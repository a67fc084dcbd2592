import {
  applyOffset,
  DEG_PER_RAD,
  type Direction,
  offsetBetween,
  wrap180,
} from '../../core/angles.js';
import { type Attitude, LEVEL_AND_NORTH, toDeck, toSky } from '../../core/attitude.js';
import { Listeners } from '../../core/listeners.js';
import type { AttitudeSource } from '../attitude-source.js';

/** Far enough above the beam to show which way is up. */
const UPWARD = { crossElDeg: 0, elDeg: 1 };

const placementOf = (source: AttitudeSource): string | null => {
  const attitude = source.moves ? null : source.attitudeAt(0);
  return attitude && JSON.stringify([attitude, source.hasHeading]);
};

/** The platform as one antenna knows it: the sensor's attitude, less the heading error that it has found. */
export class DeckFrame {
  readonly moves: boolean;
  /** The attitude is lost or back, or a parked vehicle stands otherwise. */
  readonly changes = new Listeners();
  /** The heading error has changed. */
  readonly corrections = new Listeners();
  /** Changes whenever a parked vehicle is said to stand otherwise. */
  placement: string;
  private errorDeg = 0;
  private lastKnown = LEVEL_AND_NORTH;
  private lastProblem: string | null;

  constructor(private readonly source: AttitudeSource) {
    this.moves = source.moves;
    this.lastProblem = source.problem;
    this.placement = placementOf(source) ?? '';
    source.onChange(() => {
      if (this.moves && source.problem === this.lastProblem) return;
      this.lastProblem = source.problem;
      const placement = placementOf(source) ?? this.placement;
      if (placement !== this.placement && this.placement !== '') this.errorDeg = 0;
      this.placement = placement;
      this.changes.emit();
    });
  }

  get hasHeading(): boolean {
    return this.source.hasHeading;
  }

  /** Why the attitude is not believed, or `null`. */
  get problem(): string | null {
    return this.source.problem;
  }

  /** How much more the sensor's heading is than the true one. */
  get headingErrorDeg(): number {
    return this.errorDeg;
  }

  set headingErrorDeg(errorDeg: number) {
    this.errorDeg = wrap180(errorDeg);
    this.corrections.emit();
  }

  /** While the attitude is not believed, the last that was. Check `problem` before moving by it. */
  attitudeAt(atMs: number): Attitude {
    this.lastKnown = this.source.attitudeAt(atMs) ?? this.lastKnown;
    const { headingDeg, pitchDeg, rollDeg } = this.lastKnown;
    return { headingDeg: headingDeg - this.errorDeg, pitchDeg, rollDeg };
  }

  /** Without the swell, for what must not depend on the moment: plans, and whether a target is in reach. */
  meanAttitudeAt(atMs: number): Attitude {
    const attitude = this.attitudeAt(atMs);
    return this.moves ? { ...LEVEL_AND_NORTH, headingDeg: attitude.headingDeg } : attitude;
  }

  /** How far the deck's vertical leans from the sky's, seen along a beam. Clockwise from behind the dish. */
  leanDeg(sky: Direction, atMs: number): number {
    const attitude = this.attitudeAt(atMs);
    const above = toSky(attitude, applyOffset(toDeck(attitude, sky), UPWARD));
    const { crossElDeg, elDeg } = offsetBetween(sky, above);
    return DEG_PER_RAD * Math.atan2(crossElDeg, elDeg);
  }
}
