import { clamp, wrap180 } from '../core/angles.js';
import type { MountConfig } from './config.js';

type Travel = NonNullable<MountConfig['polarisation']>;

/** A smaller turn gains less than 0.001 dB. */
const STEP_DEG = 0.5;

/** A linear feed is the same half a turn on, so it takes the nearest angle that it can reach. */
function reachableDeg({ minDeg, maxDeg }: Travel, wantedDeg: number, presentDeg?: number): number {
  const nearDeg = presentDeg ?? (minDeg + maxDeg) / 2;
  const nearestDeg = wantedDeg + 180 * Math.round((nearDeg - wantedDeg) / 180);
  const otherDeg = nearestDeg + (nearestDeg < minDeg ? 180 : -180);
  const excess = (deg: number): number => Math.abs(deg - clamp(deg, minDeg, maxDeg));
  const turnsOver = excess(otherDeg) + 4 * STEP_DEG < excess(nearestDeg);
  return clamp(turnsOver ? otherDeg : nearestDeg, minDeg, maxDeg);
}

/** Where a feed rotator is sent, and how far it is from the polarisation that it should have. */
export class FeedAxis {
  /** Goes out with each set-point, once there is one. */
  demandDeg: number | undefined;
  /** The axis angle that someone gave, or `null` while it follows the skew. */
  pointedDeg: number | null = null;
  /** On a rolling deck, how much further the feed is sent than it belongs now. */
  leadDeg = 0;
  private skewDeg: number | null = null;
  private turnDeg = 0;

  constructor(
    readonly travel: Travel,
    readonly measuredDeg: () => number | null,
  ) {}

  /** The axis angle that the skew asks for, give or take half a turn; `null` if there is no skew. */
  get alignedDeg(): number | null {
    return this.skewDeg === null ? null : this.skewDeg + this.turnDeg - this.travel.offsetDeg;
  }

  /** `null` while it cannot be read. With no skew, it belongs wherever it was sent. */
  get errorDeg(): number | null {
    const measuredDeg = this.measuredDeg();
    return measuredDeg === null ? null : this.errorAtDeg(measuredDeg, this.demandDeg);
  }

  errorAtDeg(angleDeg: number, otherwiseDeg = angleDeg): number {
    return Math.abs(wrap180(2 * (angleDeg - (this.alignedDeg ?? otherwiseDeg)))) / 2;
  }

  setSkew(skewDeg: number | null): void {
    this.skewDeg = skewDeg;
    this.steer(STEP_DEG);
  }

  /** Follows the skew, turned further by this much. The smallest change is obeyed. */
  follow(turnDeg: number): void {
    this.turnDeg = turnDeg;
    this.pointedDeg = null;
    this.steer(0);
  }

  point(angleDeg: number): void {
    this.pointedDeg = this.demandDeg = angleDeg;
  }

  private steer(leastDeg: number): void {
    const { alignedDeg, demandDeg } = this;
    if (alignedDeg === null || this.pointedDeg !== null) return;
    const angleDeg = reachableDeg(
      this.travel,
      alignedDeg + this.leadDeg,
      demandDeg ?? this.measuredDeg() ?? undefined,
    );
    if (demandDeg === undefined || Math.abs(angleDeg - demandDeg) >= leastDeg)
      this.demandDeg = angleDeg;
  }
}
