import { clamp } from '../../../src/core/angles.js';

export interface TurnSpec {
  /** Positive to starboard. */
  readonly byDeg: number;
  readonly rateDegS: number;
  readonly accelerationDegS2: number;
}

/** A change of course: the rate of turn builds up, holds, and falls again. */
export class Turn {
  readonly endMs: number;
  private readonly rateDegS: number;
  private readonly buildS: number;

  constructor(
    readonly spec: TurnSpec,
    private readonly fromMs: number,
  ) {
    const sizeDeg = Math.abs(spec.byDeg);
    this.rateDegS = Math.min(spec.rateDegS, Math.sqrt(sizeDeg * spec.accelerationDegS2));
    this.buildS = this.rateDegS / spec.accelerationDegS2;
    this.endMs = fromMs + 1000 * (this.buildS + (sizeDeg && sizeDeg / this.rateDegS));
  }

  turnedDeg(elapsedMs: number): number {
    const { byDeg, accelerationDegS2 } = this.spec;
    const sinceS = (clamp(elapsedMs, this.fromMs, this.endMs) - this.fromMs) / 1000;
    const leftS = (this.endMs - this.fromMs) / 1000 - sinceS;
    const way = Math.sign(byDeg);
    if (sinceS < this.buildS) return (way * accelerationDegS2 * sinceS ** 2) / 2;
    if (leftS < this.buildS) return byDeg - (way * accelerationDegS2 * leftS ** 2) / 2;
    return way * this.rateDegS * (sinceS - this.buildS / 2);
  }
}
