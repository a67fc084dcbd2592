import { clamp } from '../../core/angles.js';
import { STATES, SwingFilter, transition, wander } from './swing-filter.js';

/** In rad/s: from a ship at its berth to a boat that is thrown about. */
const BANDWIDTHS = [0.5, 0.9, 1.6, 2.8, 5, 9];
/** Swings of 30 s to 3 s. */
const SLOWEST_SWING = 0.2;
const FASTEST_SWING = 2;
const USUAL_SWING = 0.75;
const SWING_MEMORY_S = 10;
/** The filters are judged on this much of their past, and on no fewer readings than this. */
const SCORE_MEMORY_S = 3;
const SCORE_READINGS = 20;
/** Below any sensor's resolution. It keeps ratios finite when readings are exact. */
const LEAST_VARIANCE = 1e-6;
const KEPT_MS = 11_000;

const step = new Float64Array(STATES * STATES);
const noise = new Float64Array(STATES * STATES);

interface Knot {
  readonly atMs: number;
  readonly deg: number;
  readonly rateDegS: number;
}

/** A mean that forgets twice over, so that a swing leaves no ripple in it. */
class SlowMean {
  value = 0;
  private first = 0;

  add(value: number, share: number): void {
    this.first += share * (value - this.first);
    this.value += share * (this.first - this.value);
  }
}

/**
 * Smooths and predicts one angle, which must not wrap. Neither the sensor's noise nor the sea is
 * known, so filters of several bandwidths run side by side, and count by how well each has predicted.
 */
export class AngleTrack {
  private readonly filters = BANDWIDTHS.map((bandwidth) => new SwingFilter(bandwidth));
  private readonly scores = new Float64Array(BANDWIDTHS.length);
  private readonly state = new Float64Array(STATES);
  private readonly meanRate = new SlowMean();
  private readonly rateSquared = new SlowMean();
  private readonly accelerationSquared = new SlowMean();
  private omega = USUAL_SWING;
  private past: Knot[] = [];
  private lastMs = 0;
  private readings = 0;
  private bestScore = LEAST_VARIANCE;

  get rateDegS(): number {
    return this.state[1]!;
  }

  /** The RMS by which a reading is missed. */
  get missDeg(): number {
    return Math.sqrt(this.bestScore);
  }

  get rmsAccelerationDegS2(): number {
    return Math.sqrt(this.accelerationSquared.value);
  }

  /** Forgets the motion, and keeps what it has learnt of the sea. */
  restart(atMs: number, deg: number): void {
    for (const filter of this.filters) filter.restart(deg);
    this.state.fill(0);
    this.state[0] = deg;
    this.lastMs = atMs;
    this.readings = 0;
    this.past = [{ atMs, deg, rateDegS: 0 }];
  }

  /** `doubtMs` is how far off the reading's time may be. */
  add(atMs: number, deg: number, periodMs: number, doubtMs: number): void {
    const stepS = (atMs - this.lastMs) / 1000;
    const periodS = periodMs / 1000;
    const variance = 1 + ((this.rateDegS * doubtMs) / 1000) ** 2 / this.bestScore;
    const memory = Math.max(SCORE_READINGS, SCORE_MEMORY_S / periodS);
    this.readings++;
    // The first misses show only that the motion was unknown.
    const scored = clamp(this.readings - STATES, 1, memory);
    transition(this.omega, stepS, step);
    wander(stepS, noise);
    this.bestScore = Infinity;
    for (let at = 0; at < this.filters.length; at++) {
      const filter = this.filters[at]!;
      filter.advance(step, noise, periodS);
      const square = filter.correct(deg, variance) ** 2 / variance + LEAST_VARIANCE;
      this.scores[at]! += (square - this.scores[at]!) / scored;
      this.bestScore = Math.min(this.bestScore, this.scores[at]!);
    }
    this.blend(scored);
    if (this.readings > STATES && this.readings * periodS > 1) this.learnSwing(stepS);
    this.lastMs = atMs;
    this.past.push({ atMs, deg: this.state[0]!, rateDegS: this.rateDegS });
    if (atMs - this.past[0]!.atMs > 2 * KEPT_MS) {
      this.past = this.past.filter((knot) => atMs - knot.atMs <= KEPT_MS);
    }
  }

  at(atMs: number): number {
    if (atMs < this.lastMs) return this.recalled(atMs);
    const { state } = this;
    transition(this.omega, (atMs - this.lastMs) / 1000, step);
    return state[0]! + step[1]! * state[1]! + step[2]! * state[2]! + step[3]! * state[3]!;
  }

  /** Each filter counts by the likelihood of its recent misses. */
  private blend(scored: number): void {
    const { state, filters } = this;
    let total = 0;
    state.fill(0);
    for (let at = 0; at < filters.length; at++) {
      const weight = (this.bestScore / this.scores[at]!) ** (scored / 2);
      total += weight;
      for (let k = 0; k < STATES; k++) state[k]! += weight * filters[at]!.state[k]!;
    }
    for (let k = 0; k < STATES; k++) state[k]! /= total;
  }

  /** In a swing, acceleration is the frequency times the rate, RMS for RMS. */
  private learnSwing(stepS: number): void {
    const share = Math.min(1, stepS / SWING_MEMORY_S);
    this.meanRate.add(this.rateDegS, share);
    this.rateSquared.add((this.rateDegS - this.meanRate.value) ** 2, share);
    this.accelerationSquared.add(this.state[2]! ** 2, share);
    const squared =
      (this.accelerationSquared.value + LEAST_VARIANCE * USUAL_SWING ** 2) /
      (this.rateSquared.value + LEAST_VARIANCE);
    const found = clamp(Math.sqrt(squared), SLOWEST_SWING, FASTEST_SWING);
    this.omega += Math.min(1, 3 * share) * (found - this.omega);
  }

  /** A cubic between the two estimates around that time. */
  private recalled(atMs: number): number {
    const after = this.past.findLastIndex((knot) => knot.atMs <= atMs) + 1;
    const to = this.past[after]!;
    const from = this.past[after - 1];
    if (!from) return to.deg;
    const spanS = (to.atMs - from.atMs) / 1000;
    const part = (atMs - from.atMs) / (to.atMs - from.atMs);
    const riseDeg = to.deg - from.deg;
    const bendDeg =
      (1 - part) * (from.rateDegS * spanS - riseDeg) - part * (to.rateDegS * spanS - riseDeg);
    return from.deg + part * riseDeg + part * (1 - part) * bendDeg;
  }
}
