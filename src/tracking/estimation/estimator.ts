import type { Json } from '../../core/values.js';
import { CENTRE, type Spot } from '../beam.js';
import {
  AngleLog,
  type FixFrame,
  type LoopFix,
  type Measurement,
  measurementOf,
} from './angle-log.js';
import { ModelFilter, type MotionModel } from './model-filter.js';
import type { Solution } from './numerical/solution.js';

/** A whole pass, at up to two measurements a second. */
const PASS_MEASUREMENTS = 2000;
/** The part of a fix's deviation that is allowed for errors that no averaging of fixes removes. */
const SHARED_ERROR = 0.2;

/** What tracking has found out about a target, for others to use. */
export interface Findings {
  readonly measurements: readonly Measurement[];
  /** `null` while no geosynchronous orbit fits them. */
  readonly orbit: Solution | null;
}

/** An offset by the orbit model, with its standard deviation. */
export interface OrbitSpot extends Spot {
  readonly sigma: number;
}

/** Turns fixes into the learnt offset from the prediction. */
export interface Estimator {
  offsetAt(atMs: number): Spot;
  /** One standard deviation, both axes together; `null` until it knows something. */
  sigmaAt(atMs: number): number | null;
  /** A fix that is `certain` comes from a proof of the main lobe. */
  update(fix: LoopFix, certain: boolean): void;
  /** Called about once a second. Long work starts here, and runs between the ticks. */
  review(): void;
  /** The last fixes did not fit, so another is wanted at once. */
  readonly suspicious: boolean;
  /** Since when the model that steers has held, without a surprise. */
  readonly settledAtMs: number;
  /** Its orbit model is a better guide than a search would be. */
  isTrusted(atMs: number): boolean;
  /** Its orbit model shows that the prediction is further off than the model itself can be. */
  beatsPrediction(atMs: number): boolean;
  /** The prediction has jumped, and the offset must move this much to stay on the target. */
  shift(by: Spot): void;
  /** The offset by the orbit model, at any time; `null` while there is none that fits. */
  orbitAt(atMs: number): OrbitSpot | null;
  learnt(): Json;
  findings(): Findings;
}

/** Learns the errors of one pass. */
export class PassEstimator implements Estimator {
  settledAtMs = Infinity;
  private filter: ModelFilter | null = null;
  private sharedSigma = 0;
  private readonly log = new AngleLog(PASS_MEASUREMENTS);

  constructor(
    private readonly model: MotionModel,
    private readonly frame: FixFrame,
  ) {}

  get suspicious(): boolean {
    return this.filter?.suspicious ?? false;
  }

  offsetAt(atMs: number): Spot {
    return this.filter?.offsetAt(atMs) ?? CENTRE;
  }

  sigmaAt(atMs: number): number | null {
    return this.filter && Math.hypot(this.filter.sigmaAt(atMs), this.sharedSigma);
  }

  update(fix: LoopFix, certain: boolean): void {
    const first = this.filter === null;
    this.filter ??= new ModelFilter(this.model, fix.atMs);
    this.filter.update(fix, certain);
    if (first || this.filter.surprise > 0) this.settledAtMs = fix.atMs;
    this.sharedSigma = SHARED_ERROR * Math.sqrt(fix.xVariance + fix.yVariance);
    const measurement = measurementOf(fix, this.frame);
    if (measurement !== null) this.log.add(measurement, 500);
  }

  review(): void {}

  beatsPrediction(): boolean {
    return false;
  }

  isTrusted(): boolean {
    return false;
  }

  shift(by: Spot): void {
    this.filter?.shift(by);
  }

  orbitAt(): null {
    return null;
  }

  learnt(): Json {
    return null;
  }

  findings(): Findings {
    return { measurements: this.log.measurements, orbit: null };
  }
}
