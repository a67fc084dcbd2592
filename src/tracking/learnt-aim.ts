import type { Direction, Offset } from '../core/angles.js';
import type { TrackingContext } from './activity.js';
import { CENTRE, lengthOf, type Fix, type MovingSpot, type Spot } from './beam.js';
import * as heading from './deck/heading-error.js'; // deferred
import { createEstimator } from './estimation/create-estimator.js';
import type { Estimator } from './estimation/estimator.js';
import type { LoopStart } from './loop-start.js';
import type { Prediction } from './prediction.js';
import type { PathPoint } from './types.js';

/** How well a proof of the main lobe places its peak, in beamwidths squared. */
export const PROOF_VARIANCE = 0.04 ** 2;

/** What closed-loop tracking has learnt of where the target lies from its prediction. */
export class LearntAim {
  estimator: Estimator;
  /** Until the first lock, searches alternate between what was learnt before and the prediction. */
  spare: Estimator | null = null;
  /** The offset at which the main lobe was last proven; `null` until it has been. */
  proven: Spot | null = null;

  constructor(
    private readonly context: TrackingContext,
    private readonly prediction: Prediction,
    box: number,
    start: LoopStart,
  ) {
    this.estimator = createEstimator(context, prediction, box, start);
    if (lengthOf(this.offset) > 1) {
      this.spare = createEstimator(context, prediction, box, { mode: start.mode });
    }
  }

  get offset(): Spot {
    return this.estimator.offsetAt(this.context.clock.monotonicMs());
  }

  directionOf(from: Direction, offset: Spot, probe: MovingSpot, aheadS: number): Direction {
    const { beamwidthDeg, mount } = this.context;
    return mount.geometry.frame.applyOffset(from, {
      crossElDeg: (offset.x + probe.x + probe.xRate * aheadS) * beamwidthDeg,
      elDeg: (offset.y + probe.y + probe.yRate * aheadS) * beamwidthDeg,
    });
  }

  inBeamwidths({ crossElDeg, elDeg }: Offset): Spot {
    return { x: crossElDeg / this.context.beamwidthDeg, y: elDeg / this.context.beamwidthDeg };
  }

  /** Where the orbit model puts the target, for a prediction that is `aheadMs` from now. */
  orbitAt(predicted: Direction, aheadMs: number): Omit<PathPoint, 'utcMs'> | null {
    const { clock, beamwidthDeg } = this.context;
    const spot = this.estimator.orbitAt(clock.monotonicMs() + aheadMs);
    if (spot === null) return null;
    return {
      ...this.directionOf(predicted, spot, CENTRE, 0),
      uncertaintyDeg: spot.sigma * beamwidthDeg,
    };
  }

  /** An axis that the technique cannot sense follows the prediction, from where it was proven. */
  learn(fix: Fix, certain: boolean): void {
    const { x, y } = this.estimator.offsetAt(fix.atMs);
    const held = { ...(this.proven ?? CENTRE), variance: PROOF_VARIANCE };
    const [xSensed, ySensed] = [fix.xVariance < Infinity, fix.yVariance < Infinity];
    const fromPrediction = {
      atMs: fix.atMs,
      x: xSensed ? x + fix.x : held.x,
      y: ySensed ? y + fix.y : held.y,
      xVariance: xSensed ? fix.xVariance : held.variance,
      yVariance: ySensed ? fix.yVariance : held.variance,
      partial: !(xSensed && ySensed),
    };
    this.estimator.update(fromPrediction, certain);
  }

  /**
   * Hands the offset in azimuth over to the platform's heading, and tells whether it did. A pass learns
   * its own errors, and neither a direction from the config nor a slipped encoder measures the heading.
   */
  learnHeading(): boolean {
    const { mount, status, beamwidthDeg, is } = this.context;
    const { motion } = this.prediction.target;
    if (!mount.platform || !status.prediction || motion === 'orbit' || motion === 'fixed')
      return false;
    if (is('slipped')) return false;
    const { prediction } = status;
    const { offset } = this;
    const found = this.directionOf(prediction, offset, CENTRE, 0);
    const left = heading.learnHeadingError(mount.platform.deck, prediction, found, beamwidthDeg);
    if (left === null) return false;
    const { crossElDeg, elDeg } = mount.geometry.frame.offsetBetween(prediction, left);
    return this.shift({
      crossElDeg: crossElDeg - offset.x * beamwidthDeg,
      elDeg: elDeg - offset.y * beamwidthDeg,
    });
  }

  /** Moves the offset, as the prediction has moved the other way. False if there is none yet. */
  shift(backBy: Offset): boolean {
    if (this.proven === null) return false;
    const by = this.inBeamwidths(backBy);
    this.estimator.shift(by);
    this.proven = { x: this.proven.x + by.x, y: this.proven.y + by.y };
    return true;
  }

  /** A search has failed, so the next one is made at the other place. */
  lookElsewhere(): void {
    if (this.spare !== null) [this.estimator, this.spare] = [this.spare, this.estimator];
    // Both places have been searched, so a model that is still good is the one to wait on.
    if (this.estimator.isTrusted(this.context.clock.monotonicMs())) this.spare = null;
  }
}
