import { clamp } from '../../core/angles.js';
import type { Fix, Spot } from '../beam.js';
import { Kalman } from './kalman.js';
import { logLikelihood, outlierVariance, SurpriseWatch } from './surprise-watch.js';

/** One unknown of a model. Each figure is a standard deviation. */
export interface Term {
  readonly prior: number;
  /** How far it wanders in one second; that grows as the square root of time. */
  readonly wander: number;
  /** How far it may have jumped when the measurements stop fitting. */
  readonly jump: number;
}

/** A target's offset from its prediction: a position, a rate, and terms of known shape. */
export interface MotionModel {
  readonly position: Omit<Term, 'jump'>;
  readonly rate: Term;
  readonly terms: readonly Term[];
  /** Its rates take whatever size a surprise suggests, and wander more for a while after one. */
  readonly agile: boolean;
  /** Without surprises, the variance of the rates' wander falls to this share. By default 1. */
  readonly leastAgility?: number;
  /** The offset that one unit of each term makes at a time. */
  shapes(atMs: number): readonly Spot[];
}

/** States 0 and 1 are the position, 2 and 3 its rates. */
const FIRST_TERM = 4;
const SURPRISE_SPAN_S = 60;
const FASTEST_JUMP = 0.01;
const MOST_AGILITY = 1e4;
const CALMING_S = 600;

/** Learns a motion model from fixes, and notices when they stop fitting it. */
export class ModelFilter {
  readonly kalman: Kalman;
  /** By how much the last fix showed the model to be wrong, or 0. */
  surprise = 0;
  private readonly rows: readonly [Float64Array, Float64Array];
  private readonly watch = new SurpriseWatch();
  private agility = 1;
  /** The time between the last two fixes. */
  private gapS = 0;

  constructor(
    private readonly model: MotionModel,
    /** The time that its position and rates are for. */
    public atMs: number,
  ) {
    const { position, rate, terms } = model;
    const size = FIRST_TERM + terms.length;
    this.kalman = new Kalman(size);
    this.rows = [new Float64Array(size), new Float64Array(size)];
    [position, position, rate, rate, ...terms].forEach(({ prior }, i) => {
      this.kalman.addCovariance(i, i, prior ** 2);
    });
  }

  get suspicious(): boolean {
    return this.watch.suspicious;
  }

  offsetAt(atMs: number): Spot {
    const [x, y] = this.rowsAt(atMs);
    return { x: this.kalman.expect(x), y: this.kalman.expect(y) };
  }

  /** The standard deviation of that offset, both axes together. */
  sigmaAt(atMs: number): number {
    const { position, rate, terms } = this.model;
    const aheadS = Math.max(0, atMs - this.atMs) / 1000;
    let variance = 0;
    for (const row of this.rowsAt(atMs)) {
      let wander = position.wander ** 2 + (this.agility * (rate.wander * aheadS) ** 2) / 3;
      terms.forEach((term, k) => (wander += (term.wander * (row[FIRST_TERM + k] as number)) ** 2));
      variance += this.kalman.variance(row) + wander * aheadS;
    }
    return Math.sqrt(variance);
  }

  /** Moves the offset, as when the prediction that it counts from has moved the other way. */
  shift({ x, y }: Spot): void {
    const { state } = this.kalman;
    state[0] = (state[0] as number) + x;
    state[1] = (state[1] as number) + y;
  }

  /** Gives the fix's log-likelihood. A fix that is `certain` is never taken for an outlier. */
  update(fix: Fix, certain: boolean): number {
    this.advance(fix.atMs);
    const [xRow, yRow] = this.rowsAt(fix.atMs);
    this.watch.nextFix();
    this.surprise = 0;
    return (
      this.measure(0, xRow, fix.x, fix.xVariance, certain) +
      this.measure(1, yRow, fix.y, fix.yVariance, certain)
    );
  }

  private measure(
    axis: 0 | 1,
    row: Float64Array,
    measured: number,
    variance: number,
    certain: boolean,
  ): number {
    if (!Number.isFinite(variance + measured)) return 0;
    const { kalman } = this;
    const innovation = measured - kalman.expect(row);
    const sigma = Math.sqrt(kalman.variance(row) + variance);
    const surprised = this.watch.isSurprised(axis, innovation / sigma, certain);
    if (surprised) this.doubt(axis, Math.abs(innovation));
    kalman.update(row, measured, variance + (surprised ? 0 : outlierVariance(innovation, sigma)));
    return logLikelihood(innovation, sigma);
  }

  private doubt(axis: 0 | 1, miss: number): void {
    const { kalman, model } = this;
    const spanS = Math.max(SURPRISE_SPAN_S, this.gapS);
    const rateJump = model.agile ? Math.min(miss / spanS, FASTEST_JUMP) : 0;
    kalman.addCovariance(axis, axis, miss ** 2);
    kalman.addCovariance(axis + 2, axis + 2, model.rate.jump ** 2 + rateJump ** 2);
    model.terms.forEach(({ jump }, k) => {
      kalman.addCovariance(FIRST_TERM + k, FIRST_TERM + k, jump ** 2);
    });
    if (model.agile) this.agility = clamp(4 * this.agility, 1, MOST_AGILITY);
    this.surprise = Math.max(this.surprise, miss);
  }

  private advance(toMs: number): void {
    const { kalman, model } = this;
    const stepS = Math.max(0, toMs - this.atMs) / 1000;
    const rateVariance = this.agility * model.rate.wander ** 2 * stepS;
    const positionVariance = model.position.wander ** 2 * stepS + (rateVariance * stepS ** 2) / 3;
    for (const axis of [0, 1]) {
      kalman.integrate(axis, axis + 2, stepS);
      kalman.addCovariance(axis, axis, positionVariance);
      kalman.addCovariance(axis, axis + 2, (rateVariance * stepS) / 2);
      kalman.addCovariance(axis + 2, axis + 2, rateVariance);
    }
    model.terms.forEach(({ wander }, k) => {
      kalman.addCovariance(FIRST_TERM + k, FIRST_TERM + k, wander ** 2 * stepS);
    });
    this.agility = Math.max(model.leastAgility ?? 1, this.agility * Math.exp(-stepS / CALMING_S));
    this.atMs += 1000 * stepS;
    this.gapS = stepS;
  }

  private rowsAt(atMs: number): readonly [Float64Array, Float64Array] {
    const [x, y] = this.rows;
    x[0] = y[1] = 1;
    x[2] = y[3] = (atMs - this.atMs) / 1000;
    this.model.shapes(atMs).forEach((shape, k) => {
      x[FIRST_TERM + k] = shape.x;
      y[FIRST_TERM + k] = shape.y;
    });
    return this.rows;
  }
}
