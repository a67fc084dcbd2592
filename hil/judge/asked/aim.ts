import { type Direction, separationDeg } from '../../../src/core/angles.js';
import { createTarget } from '../../../src/sky/create-target.js';
import type { Target } from '../../../src/sky/target.js';
import type { TargetSpec } from '../../../src/sky/target-spec.js';
import type { Evidence } from '../evidence.js';

/** What someone meant an antenna to point at. */
export interface Aim {
  /** The target's id, or `null` for a bare direction. */
  readonly target: string | null;
  /** Where it is, by what the station was told and by its clock. */
  direction(): Direction | null;
  /** How loosely it was given. */
  readonly looseDeg: number;
}

export const fixedAim = (direction: Direction, looseDeg = 0): Aim => ({
  target: null,
  direction: () => direction,
  looseDeg,
});

/** A slow target moves less than 0.005° in this time. */
const SLOW_STEP_MS = 1000;

export class TargetAim implements Aim {
  readonly looseDeg = 0;
  private readonly told: Target;
  private lookedAtUtcMs = -Infinity;
  private look: Direction | null = null;

  constructor(
    readonly target: string,
    spec: TargetSpec,
    private readonly evidence: Evidence,
  ) {
    this.told = createTarget(target, spec, evidence.config.station, evidence.baseDir);
  }

  /** Where it is depends on the date. */
  get moves(): boolean {
    return this.shiftDeg(3_600_000) > 0.1;
  }

  direction(): Direction | null {
    const utcMs = this.evidence.stationUtcMs;
    const stepMs = this.told.motion === 'orbit' ? 1 : SLOW_STEP_MS;
    if (Math.abs(utcMs - this.lookedAtUtcMs) >= stepMs) {
      this.lookedAtUtcMs = utcMs;
      this.look = this.told.lookAt(utcMs);
    }
    return this.look;
  }

  /** How far a step of the clock would carry it. */
  shiftDeg(byMs: number): number {
    const [from, to] = [this.direction(), this.told.lookAt(this.evidence.stationUtcMs + byMs)];
    return from && to ? separationDeg(from, to) : 180;
  }
}

/** Nothing in orbit crosses the sky faster than this. */
const FASTEST_DEG_S = 1.5;

/** A stream of positions from another program. */
export class StreamAim implements Aim {
  readonly target = null;
  looseDeg = 0;
  private rateDegS = FASTEST_DEG_S;

  constructor(
    private last: Direction,
    private lastMs: number,
  ) {}

  direction(): Direction {
    return this.last;
  }

  /** Takes the next position. It gives the size of the step, and how much of it no motion explains. */
  add(next: Direction, nowMs: number): { stepDeg: number; leapDeg: number } {
    const gapS = Math.max(nowMs - this.lastMs, 1) / 1000;
    const stepDeg = separationDeg(this.last, next);
    const leapDeg = stepDeg - 2 * this.rateDegS * gapS;
    this.rateDegS = Math.min(stepDeg / gapS, FASTEST_DEG_S);
    // The dish may lag by a step, and may run on for an interval and a half.
    this.looseDeg = Math.max(this.looseDeg / 2, 1.5 * this.rateDegS * gapS);
    this.last = next;
    this.lastMs = nowMs;
    return { stepDeg, leapDeg };
  }
}

/** A target whose positions are sent to the station. */
export class ReportedAim implements Aim {
  constructor(
    readonly target: string,
    private readonly reported: ReadonlyMap<string, StreamAim>,
  ) {}

  get looseDeg(): number {
    return this.reported.get(this.target)?.looseDeg ?? 0;
  }

  direction(): Direction | null {
    return this.reported.get(this.target)?.direction() ?? null;
  }
}
