import { clamp } from '../../core/angles.js';
import { AngleFilter } from './angle-filter.js';
import { AnglePast } from './angle-past.js';
import { manoeuvre, type MotionModel, seaway, turnAndSwing } from './motion-model.js';
import { SwellForecast } from './swell-forecast.js';
import { Swing } from './swing.js';

/** The filters are judged on this much of their past, and on no fewer readings than this. */
const SCORE_MEMORY_S = 3;
const SCORE_READINGS = 20;
/** The first misses show only that the motion was unknown. */
const UNSCORED_READINGS = 4;
/** Below any sensor's resolution. It keeps ratios finite when readings are exact. */
const LEAST_VARIANCE = 1e-6;
/** A prediction is a Taylor series of this many terms, which holds this far for the fastest swing. */
const TERMS = 36;
const FURTHEST_S = 4;
/** With readings this far apart, a forecast that learns the swell can beat the filters. */
const SLOW_PERIOD_S = 0.4;

interface Bank {
  readonly model: MotionModel;
  readonly filters: readonly AngleFilter[];
}

const bankOf = (model: MotionModel, bandwidths: number[]): Bank => ({
  model,
  filters: bandwidths.map((bandwidth) => new AngleFilter(model, bandwidth)),
});

const ofBank = new Float64Array(TERMS);

/**
 * Smooths and predicts one angle, which must not wrap. Neither the sensor's noise nor the sea is
 * known, so several filters run side by side, and count by how well each has predicted.
 */
export class AngleTrack {
  readonly swing = new Swing();
  private readonly banks = [
    bankOf(turnAndSwing(), [0.6, 1.2, 2.2, 4]),
    bankOf(seaway(), [1.25, 1.65, 2.2]),
    bankOf(manoeuvre(), [5, 12]),
  ];
  /** The angle at the last reading, its rate, and so on. */
  private readonly derivatives = new Float64Array(TERMS);
  private readonly forecast = new SwellForecast();
  /** As a filter's; `Infinity` while it has forecast nothing. */
  private forecastScore = Infinity;
  private periodS = 1;
  private forecastShare = 0;
  private past = new AnglePast(0, 0);
  private lastMs = 0;
  private readings = 0;
  private bestScore = LEAST_VARIANCE;

  get rateDegS(): number {
    return this.derivatives[1] as number;
  }

  /** The RMS by which a reading is missed. */
  get missDeg(): number {
    return Math.sqrt(Math.min(this.bestScore, this.forecastScore));
  }

  /** Forgets the motion, and keeps what it has learnt of the sea. */
  restart(atMs: number, deg: number): void {
    for (const { filters } of this.banks) for (const filter of filters) filter.restart(deg);
    this.derivatives.fill(0);
    this.derivatives[0] = deg;
    this.lastMs = atMs;
    this.readings = 0;
    this.past = new AnglePast(atMs, deg);
    this.dropForecast();
  }

  /** `doubtMs` is how far off the reading's time may be. */
  add(atMs: number, deg: number, periodMs: number, doubtMs: number): void {
    const stepS = (atMs - this.lastMs) / 1000;
    const periodS = periodMs / 1000;
    const variance = 1 + ((this.rateDegS * doubtMs) / 1000) ** 2 / this.bestScore;
    const memory = Math.max(SCORE_READINGS, SCORE_MEMORY_S / periodS);
    this.readings++;
    const scored = clamp(this.readings - UNSCORED_READINGS, 1, memory);
    this.bestScore = Infinity;
    for (const { model, filters } of this.banks) {
      model.prepare(this.swing.omega, stepS);
      for (const filter of filters) {
        filter.advance(periodS);
        const square = filter.correct(deg, variance) ** 2 / variance + LEAST_VARIANCE;
        filter.score += (square - filter.score) / scored;
        this.bestScore = Math.min(this.bestScore, filter.score);
      }
    }
    this.blend(scored);
    this.periodS = periodS;
    if (periodS < SLOW_PERIOD_S) this.dropForecast();
    else this.scoreForecast(deg, Math.round(stepS / periodS), scored);
    if (scored > 1 && this.readings * periodS > 1) {
      this.swing.learn(this.rateDegS, this.derivatives[2] as number, stepS);
    }
    this.lastMs = atMs;
    this.past.add(atMs, this.derivatives[0] as number, this.rateDegS);
  }

  at(atMs: number): number {
    if (atMs < this.lastMs) return this.past.at(atMs);
    const aheadS = Math.min(FURTHEST_S, (atMs - this.lastMs) / 1000);
    let deg = 0;
    for (let order = TERMS - 1; order >= 0; order--) {
      deg = (this.derivatives[order] as number) + (deg * aheadS) / (order + 1);
    }
    if (this.forecastShare === 0) return deg;
    return deg + this.forecastShare * (this.forecast.at(aheadS / this.periodS) - deg);
  }

  private dropForecast(): void {
    this.forecast.restart();
    this.forecastScore = Infinity;
    this.forecastShare = 0;
  }

  private scoreForecast(deg: number, periods: number, scored: number): void {
    const { forecast, bestScore } = this;
    if (forecast.isReady) {
      const square = (deg - forecast.at(periods)) ** 2 + LEAST_VARIANCE;
      // It begins well behind, and has to earn its place.
      const score = this.forecastScore === Infinity ? 2 * bestScore : this.forecastScore;
      this.forecastScore = score + (square - score) / scored;
      this.forecastShare = 1 / (1 + (this.forecastScore / bestScore) ** (scored / 2));
    }
    forecast.add(deg, periods);
  }

  /** Each filter counts by the likelihood of its recent misses. */
  private blend(scored: number): void {
    const { derivatives } = this;
    let total = 0;
    derivatives.fill(0);
    for (const { model, filters } of this.banks) {
      ofBank.fill(0);
      for (const { score, state } of filters) {
        const weight = (this.bestScore / score) ** (scored / 2);
        total += weight;
        addScaled(ofBank, state, weight);
      }
      model.extend(ofBank);
      addScaled(derivatives, ofBank, 1);
    }
    for (let k = 0; k < TERMS; k++) derivatives[k] = (derivatives[k] as number) / total;
  }
}

function addScaled(sum: Float64Array, values: Float64Array, scale: number): void {
  for (let k = 0; k < values.length; k++) {
    sum[k] = (sum[k] as number) + scale * (values[k] as number);
  }
}
