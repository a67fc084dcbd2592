import { clamp } from '../core/angles.js';
import type { RotatorCapabilities } from '../equipment/rotator.js';
import type { Positioner } from './positioner.js';
import type { Travel } from './travel.js';
import { TICK_MS } from './types.js';

const LONGEST_LEAD_S = 3;
/** A swell cannot be foreseen for longer. */
const LONGEST_SWELL_LEAD_S = 1;
/** Slower motion of a deck is mostly the noise of its sensor. */
const CALM_DEG_S = 0.5;
/** The time constant with which the lead follows the measured lag. */
const LEARNING_S = 4;
/** Over about this time a probe's rate averages out of the target's. */
const TREND_S = 3;
/** A rate is cut so that a set-point left to run this long would still be inside the limits. */
const BRAKING_S = 3;
/** A slow target is not waited for further ahead than it moves in this time. */
const LONGEST_WAIT_S = 60;
/** Wider beams are those of Yagis on relay-driven rotators, where each start wears. */
const WIDE_BEAM_DEG = 10;

/** In beamwidths a second. So fast a target keeps any drive moving, and its rate is of use. */
const FAST_TARGET = 0.15;

/**
 * `sparing` saves motor starts, and `literal` sends the angle as it is. `fine` puts the beam on the
 * angle, by what has been learnt of the axis.
 */
export type Care = 'sparing' | 'literal' | 'fine';

/** Turns where one axis should be into set-points: led, spaced out, and inside the limits. */
export class AxisDrive {
  /** The next set-point. */
  positionDeg = 0;
  rateDegS = 0;
  /** How far apart set-points are at present. */
  stepDeg = 0;
  /** The demand's rate, with the probes averaged out. */
  trendDegS = 0;
  /** The deck under it moves, so the demand swings to and fro, and all of its rate is led. */
  carried = false;
  /** The lead that any drive of this kind needs, and what this one has been measured to need. */
  private readonly usualLeadS: number;
  leadS: number;
  private sentDeg = NaN;
  private sentRateDegS = 0;
  private sentAtMs = 0;
  private steadyS = 0;
  private meanSquareRate = 0;
  private readonly deadBandDeg: number;
  private readonly driftDeg: number;

  constructor(
    private readonly travel: Travel,
    private readonly capabilities: RotatorCapabilities,
    private readonly beamwidthDeg: number,
    private readonly positioner: Positioner,
  ) {
    const { takesRate, commandMs, resolutionDeg } = capabilities;
    this.leadS = this.usualLeadS = takesRate ? 0 : 0.1 + commandMs / 2000;
    const byBeamDeg = Math.min(beamwidthDeg / (beamwidthDeg >= WIDE_BEAM_DEG ? 8 : 30), 5);
    this.deadBandDeg = travel.config.deadBandDeg ?? byBeamDeg;
    this.driftDeg = Math.max(resolutionDeg, Math.min(beamwidthDeg / 200, 0.02));
  }

  /** Works out the next set-point, and tells whether it is worth sending. */
  shape(wantedDeg: number, rateDegS: number, care: Care, nowMs: number): boolean {
    const { positioner, capabilities } = this;
    const precise = care !== 'sparing';
    const { speedDegS } = this.travel;
    const rate = clamp(rateDegS, -speedDegS, speedDegS);
    // The lead for lag is kept short while probing, or it would make each probe larger than asked.
    this.trendDegS +=
      (precise && !this.carried ? TICK_MS / 1000 / TREND_S : 1) * (rate - this.trendDegS);
    const leadDeg = rate * this.usualLeadS + this.trendDegS * (this.leadS - this.usualLeadS);
    const ledDeg = wantedDeg + leadDeg;
    if (care === 'fine' && capabilities.hasFeedback && !this.travel.fixed) {
      const fast = Math.abs(this.trendDegS) > FAST_TARGET * this.beamwidthDeg;
      const glides = capabilities.takesRate && (fast || !positioner.isCoarse);
      if (glides) return this.shapeRate(positioner.glide(ledDeg), rate, nowMs);
      this.positionDeg = positioner.step(ledDeg);
      this.rateDegS = 0;
      this.stepDeg = positioner.leastMoveDeg;
      return this.positionDeg !== this.sentDeg || this.sentRateDegS !== 0;
    }
    positioner.forget();
    return capabilities.takesRate
      ? this.shapeRate(ledDeg, rate, nowMs)
      : this.shapeStep(ledDeg, rate, precise);
  }

  sent(nowMs: number): void {
    this.sentDeg = this.positionDeg;
    this.sentRateDegS = this.rateDegS;
    this.sentAtMs = nowMs;
  }

  forget(): void {
    this.sentDeg = NaN;
    this.steadyS = 0;
    this.positioner.forget();
  }

  /** Takes the lag from one reading, made `sinceS` after the last, while the axis keeps pace. */
  learn(behindDeg: number, rateDegS: number, sinceS: number): void {
    const { resolutionDeg, speedDegS } = this.travel;
    const pace = Math.abs(rateDegS);
    if (this.carried) return this.learnInSwell(behindDeg, rateDegS, sinceS);
    const telling = pace > Math.max(resolutionDeg / 2, this.stepDeg / 2, 0.02) && pace < speedDegS;
    const keepingUp = Math.abs(behindDeg) < pace * LONGEST_LEAD_S + this.stepDeg + resolutionDeg;
    const even = Math.abs(rateDegS - this.trendDegS) < Math.abs(this.trendDegS) / 3;
    this.steadyS = telling && keepingUp && even ? this.steadyS + sinceS : 0;
    if (this.steadyS < 2) return;
    const share = Math.min(sinceS / LEARNING_S, 0.25);
    this.leadS = clamp(this.leadS + (share * behindDeg) / rateDegS, 0, LONGEST_LEAD_S);
  }

  /** The lag is the part of the error that goes with the rate. A calm sea teaches nothing. */
  private learnInSwell(behindDeg: number, rateDegS: number, sinceS: number): void {
    const { resolutionDeg, speedDegS } = this.travel;
    const share = Math.min(sinceS / LEARNING_S, 0.25);
    this.meanSquareRate += share * (rateDegS ** 2 - this.meanSquareRate);
    const usualDegS = Math.sqrt(this.meanSquareRate);
    const keepingUp = Math.abs(behindDeg) < usualDegS + this.stepDeg + resolutionDeg;
    this.steadyS = keepingUp && Math.abs(rateDegS) < speedDegS ? this.steadyS + sinceS : 0;
    if (this.steadyS < 2) return;
    const missS = (behindDeg * rateDegS) / (this.meanSquareRate + CALM_DEG_S ** 2);
    this.leadS = clamp(this.leadS + (share / 2) * missS, 0, LONGEST_SWELL_LEAD_S);
  }

  private shapeRate(ledDeg: number, rateDegS: number, nowMs: number): boolean {
    const { travel, sentRateDegS } = this;
    const positionDeg = travel.clamp(ledDeg);
    this.stepDeg = 0;
    this.positionDeg = positionDeg;
    const slowest = (travel.minDeg - positionDeg) / BRAKING_S;
    const fastest = (travel.maxDeg - positionDeg) / BRAKING_S;
    this.rateDegS = positionDeg === ledDeg ? clamp(rateDegS, slowest, fastest) : 0;
    const runningDeg = this.sentDeg + (sentRateDegS * (nowMs - this.sentAtMs)) / 1000;
    if (rateDegS === 0) return sentRateDegS !== 0 || runningDeg !== positionDeg;
    const driftDeg =
      Math.abs(runningDeg - positionDeg) + Math.abs(sentRateDegS - this.rateDegS) / 4;
    return !(driftDeg < this.driftDeg) || travel.excessDeg(runningDeg + sentRateDegS * 2) > 0;
  }

  /** Each step goes half a step past the target, so that the error has no mean. */
  private shapeStep(ledDeg: number, rateDegS: number, precise: boolean): boolean {
    const { travel, sentDeg } = this;
    const { resolutionDeg, commandMs } = this.capabilities;
    const pace = Math.abs(rateDegS);
    // A fast target on a fine rotator is better followed without stopping at all.
    const streams =
      travel.config.deadBandDeg === undefined &&
      pace > travel.speedDegS / 5 &&
      (pace * commandMs) / 1000 >= resolutionDeg;
    const stepDeg = precise || streams ? 0 : this.deadBandDeg;
    this.stepDeg = stepDeg;
    const aheadDeg = clamp(rateDegS * LONGEST_WAIT_S, -stepDeg / 2, stepDeg / 2);
    const idealDeg = ledDeg + aheadDeg;
    const nextDeg = travel.clamp(resolutionDeg * Math.round(idealDeg / resolutionDeg));
    const worthDeg = Math.max(stepDeg / 2 + Math.abs(aheadDeg), precise ? 0 : 0.6 * resolutionDeg);
    const stays = Math.abs(idealDeg - sentDeg) < worthDeg && travel.excessDeg(sentDeg) === 0;
    this.positionDeg = stays ? sentDeg : nextDeg;
    return this.positionDeg !== sentDeg;
  }
}
