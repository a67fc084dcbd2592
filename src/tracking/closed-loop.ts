import { applyOffset, offsetBetween, type Direction, type Offset } from '../core/angles.js';
import type { Json } from '../core/values.js';
import type { Readings } from '../equipment/device.js';
import type { Demand } from '../mount/types.js';
import { Acquisition } from './acquisition/acquisition.js';
import { searchPath } from './acquisition/search-path.js';
import { isOnDemand, type TrackingContext } from './activity.js';
import { CENTRE, lengthOf, type Fix, type MovingSpot, type Spot } from './beam.js';
import { createEstimator } from './estimation/create-estimator.js';
import type { Estimator } from './estimation/estimator.js';
import { PeakPolicy } from './peak-policy.js';
import type { Prediction } from './prediction.js';
import type { LevelMonitor } from './sensing/level-monitor.js';
import { Sensors, type LevelSample } from './sensing/sensors.js';
import { demandBetween, RATE_SPAN_MS } from './steer.js';
import { chooseTechnique } from './techniques/choose.js';
import type { Technique } from './techniques/technique.js';
import type { TrackingMode } from './types.js';

/** In beamwidths, as are the deviations below. */
const DEFAULT_BOX = 4;
const WIDEST_DEFAULT_BOX_DEG = 45;
const PROOF_VARIANCE = 0.04 ** 2;
/** An estimate this good is still on the main lobe when the beacon comes back. */
const SURE_SIGMA = 0.3;
/** Searches grow rarer as the beacon stays away: the pause is this share of that time. */
const SEARCH_PAUSE_SHARE = 1 / 15;
const LONGEST_SEARCH_PAUSE_MS = 600_000;
const REVIEW_MS = 1000;

const BELOW_THRESHOLD = 'The beacon is below the lock threshold; coasting on the estimate.';
const NOT_FOUND = 'The search found no beacon above the lock threshold.';
const NO_MAIN_LOBE =
  'A signal was heard, but no lobe had the shape of the main one. Check the beamwidth.';

export interface LoopStart {
  readonly mode: TrackingMode;
  readonly learnt?: Json | undefined;
  /** Where the same target was a moment ago. */
  readonly origin?: Spot | undefined;
}

/** Finds the beacon, keeps the beam on it, and rides out its absence. */
export class ClosedLoop {
  /** It has been without a beacon for too long. */
  exhausted = false;

  private readonly sensors: Sensors;
  private readonly technique: Technique;
  private readonly policy: PeakPolicy;
  private readonly box: number;
  private readonly coastMs: number;
  private estimator: Estimator;
  /** Until the first lock, searches alternate between what was learnt before and the prediction. */
  private spare: Estimator | null = null;
  private acquisition: Acquisition | null = null;
  private everLocked = false;
  /** The offset at which the main lobe was last proven. */
  private proven: Spot = CENTRE;
  private lostAtMs: number;
  private searchAtMs = 0;
  private listenAtMs = 0;
  private reviewedAtMs = -Infinity;

  constructor(
    private readonly context: TrackingContext,
    private readonly levels: LevelMonitor,
    private readonly prediction: Prediction,
    start: LoopStart,
  ) {
    const { beamwidthDeg, mount, clock, pointingLimitDeg } = context;
    const { tracking: tuning } = context.config;
    const { feed = 'single', delayMs = 0 } = context.receiver?.receiver.capabilities ?? {};
    const { mode } = start;
    const inPass = prediction.target.motion === 'orbit';
    const boxDeg = Math.min(DEFAULT_BOX * beamwidthDeg, WIDEST_DEFAULT_BOX_DEG);
    this.box = (tuning.searchRadiusDeg ?? boxDeg) / beamwidthDeg;
    this.coastMs = 1000 * (tuning.coastS ?? (inPass ? 10 : 60));
    this.lostAtMs = clock.monotonicMs();
    this.estimator = createEstimator(context, prediction, this.box, start);
    if (lengthOf(this.offset) > 1) {
      this.spare = createEstimator(context, prediction, this.box, { mode });
    }
    this.sensors = new Sensors(mount, beamwidthDeg, levels, delayMs, (atMs) =>
      this.estimator.offsetAt(atMs),
    );
    this.technique = chooseTechnique(
      { mode, feed, inPass, tuning, pointingLimitDeg },
      this.sensors,
    );
    this.policy = new PeakPolicy(mode, inPass, tuning.peakIntervalS, this.sensors);
  }

  get offset(): Spot {
    return this.estimator.offsetAt(this.context.clock.monotonicMs());
  }

  learnt(): Json {
    return this.estimator.learnt();
  }

  /** Where the orbit model puts the target, for a prediction that is `aheadMs` from now. */
  orbitAt(predicted: Direction, aheadMs: number): Direction | null {
    const offset = this.estimator.orbitAt(this.context.clock.monotonicMs() + aheadMs);
    return offset && this.aim(predicted, offset, CENTRE, 0);
  }

  take(sample: LevelSample, readings: Readonly<Readings>): void {
    if (this.acquisition !== null) this.acquisition.take(sample);
    else if (this.isLocked()) this.technique.take(sample, readings);
  }

  /** New elements have moved the prediction, and not the satellite. */
  keepAim(backBy: Offset): void {
    if (!this.everLocked) return;
    const by = this.inBeamwidths(backBy);
    this.estimator.shift(by);
    this.proven = { x: this.proven.x + by.x, y: this.proven.y + by.y };
    this.technique.abandon();
  }

  /** Gives the demand, from the prediction now and {@link RATE_SPAN_MS} later. */
  tick(now: Direction, soon: Direction, utcMs: number): Demand {
    const { context } = this;
    const { status } = context;
    const nowMs = context.clock.monotonicMs();
    this.recordBeam(utcMs - nowMs);
    const problem = (status.levelUnusable = this.levels.problem(nowMs));
    if (context.state === 'acquiring') this.acquire(nowMs, problem);
    else if (context.state === 'coasting') this.coast(nowMs, problem);
    else if (this.isLocked()) this.hold(nowMs, problem);
    else if (status.estimate && isOnDemand(context, status.estimate)) this.seek(true);
    if (nowMs - this.reviewedAtMs >= REVIEW_MS) this.review(nowMs);

    const probe = this.acquisition?.probe ?? this.technique.probe;
    const offset = this.estimator.offsetAt(nowMs);
    const later = this.estimator.offsetAt(nowMs + RATE_SPAN_MS);
    status.locked = this.isLocked();
    status.probing = this.acquisition !== null || this.technique.probing;
    status.estimate = this.aim(now, offset, CENTRE, 0);
    const demand = probe === CENTRE ? status.estimate : this.aim(now, offset, probe, 0);
    return demandBetween(demand, this.aim(soon, later, probe, RATE_SPAN_MS / 1000), true);
  }

  private isLocked(): boolean {
    return this.context.state === 'locked' || this.context.state === 'hindered';
  }

  private aim(from: Direction, offset: Spot, probe: MovingSpot, aheadS: number): Direction {
    const { beamwidthDeg } = this.context;
    return applyOffset(from, {
      crossElDeg: (offset.x + probe.x + probe.xRate * aheadS) * beamwidthDeg,
      elDeg: (offset.y + probe.y + probe.yRate * aheadS) * beamwidthDeg,
    });
  }

  private inBeamwidths({ crossElDeg, elDeg }: Offset): Spot {
    return { x: crossElDeg / this.context.beamwidthDeg, y: elDeg / this.context.beamwidthDeg };
  }

  private recordBeam(toUtcMs: number): void {
    const { direction, measuredAtMs } = this.context.mount.status;
    const { trail } = this.sensors;
    if (direction === null || measuredAtMs <= trail.latestMs) return;
    const predicted = this.prediction.at(measuredAtMs + toUtcMs);
    if (predicted === null) return;
    const { x, y } = this.inBeamwidths(offsetBetween(predicted, direction));
    trail.add(measuredAtMs, x, y);
    const beam = this.levels.isRepeating ? this.sensors.latestBeam() : null;
    if (beam !== null) this.levels.noteBeam(beam, this.acquisition?.candidate ?? CENTRE);
  }

  private review(nowMs: number): void {
    const sigma = this.estimator.sigmaAt(nowMs);
    this.reviewedAtMs = nowMs;
    this.context.status.uncertaintyDeg = sigma && sigma * this.context.beamwidthDeg;
    if (!this.isLocked()) return;
    this.policy.review(nowMs, sigma ?? Infinity, this.estimator);
    if (!this.policy.doubtsLobe) return;
    this.context.report(
      'lobe-doubted',
      'The level is as low as a sidelobe; proving the lobe again.',
    );
    this.seek(false);
  }

  /** A search that is not `wide` tests only the lobe that the beam is on, and its neighbours. */
  private seek(wide: boolean): void {
    const { context, prediction, box } = this;
    this.technique.abandon();
    if (context.status.levelUnusable !== null) return context.send({ type: 'LOST' });
    const path = wide ? searchPath(context, prediction, box) : [].values();
    this.acquisition = new Acquisition(this.sensors, box, path);
    context.send({ type: 'SEEK' });
  }

  private acquire(nowMs: number, problem: string | null): void {
    const { acquisition, context } = this;
    if (acquisition === null || problem !== null || context.mount.status.direction === null) {
      this.acquisition = null;
      return context.send({ type: 'LOST' });
    }
    acquisition.tick(nowMs);
    const { lobe, sidelobes, stage } = acquisition;
    if (stage === 'failed') return this.giveUpSearch(nowMs, sidelobes > 0);
    if (lobe === null) return;
    const variance = PROOF_VARIANCE + (this.sensors.resolution / 2) ** 2;
    this.learn({ ...lobe.peak, atMs: nowMs, xVariance: variance, yVariance: variance }, true);
    this.proven = this.estimator.offsetAt(nowMs);
    this.policy.anchor(lobe.peakDbm);
    // A weak beacon is under the threshold during its proof, and the monitor would lag behind.
    this.levels.heard = true;
    const left = sidelobes > 0 ? ', after leaving a sidelobe' : '';
    this.lock(`On the main lobe at ${lobe.peakDbm.toFixed(1)} dBm${left}.`);
  }

  private giveUpSearch(nowMs: number, heardSomething: boolean): void {
    const { context, coastMs } = this;
    const pauseMs = Math.min(SEARCH_PAUSE_SHARE * (nowMs - this.lostAtMs), LONGEST_SEARCH_PAUSE_MS);
    this.searchAtMs = nowMs + Math.max(coastMs, pauseMs);
    this.listenAtMs = heardSomething ? nowMs + coastMs : nowMs;
    this.acquisition = null;
    if (this.spare !== null) [this.estimator, this.spare] = [this.spare, this.estimator];
    context.status.beaconLost = heardSomething ? NO_MAIN_LOBE : NOT_FOUND;
    context.send({ type: 'LOST' });
  }

  private lock(message: string): void {
    const { context } = this;
    this.acquisition = this.spare = context.status.beaconLost = null;
    this.everLocked = true;
    this.policy.wanted = true;
    context.report('locked', message);
    context.send({ type: 'LOCKED' });
  }

  private hold(nowMs: number, problem: string | null): void {
    const { context, technique, policy } = this;
    const { status, state } = context;
    this.lostAtMs = nowMs;
    if (problem !== null || !this.levels.heard) {
      technique.abandon();
      status.beaconLost = problem ?? BELOW_THRESHOLD;
      this.searchAtMs = nowMs + this.coastMs;
      this.listenAtMs = nowMs;
      return context.send({ type: 'LOST' });
    }
    const { direction, limit } = context.mount.status;
    const hindered = direction === null || limit !== null;
    if (hindered !== (state === 'hindered')) {
      context.send({ type: hindered ? 'DISPLACED' : 'ARRIVED' });
    }
    if (direction === null) return technique.abandon();
    const fix = technique.tick(nowMs, policy.wanted);
    status.fellBack = technique.trouble;
    if (fix === null || policy.mayBeSidelobe(this.levels.recentDbm)) return;
    this.learn(fix, false);
    policy.peaked(nowMs);
    this.reviewedAtMs = -Infinity;
  }

  /** An axis that the technique cannot sense follows the prediction, from where it was proven. */
  private learn(fix: Fix, certain: boolean): void {
    const { x, y } = this.estimator.offsetAt(fix.atMs);
    const held = { ...this.proven, variance: PROOF_VARIANCE };
    const [xSensed, ySensed] = [fix.xVariance < Infinity, fix.yVariance < Infinity];
    const fromPrediction = {
      atMs: fix.atMs,
      x: xSensed ? x + fix.x : held.x,
      y: ySensed ? y + fix.y : held.y,
      xVariance: xSensed ? fix.xVariance : held.variance,
      yVariance: ySensed ? fix.yVariance : held.variance,
    };
    this.estimator.update(fromPrediction, certain);
  }

  private coast(nowMs: number, problem: string | null): void {
    const { context, estimator, levels } = this;
    if (context.mount.status.direction === null) return;
    if (problem === null && levels.heard && nowMs >= this.listenAtMs) {
      const sure = this.everLocked && (estimator.sigmaAt(nowMs) ?? Infinity) < SURE_SIGMA;
      const same = sure && (this.policy.isAsStrong(levels.recentDbm) || estimator.isTrusted(nowMs));
      return same ? this.lock('The beacon is back.') : this.seek(!this.everLocked);
    }
    if (nowMs - this.reviewedAtMs < REVIEW_MS) return;
    const { coastS, fallBackS } = context.config.tracking;
    // A trusted model points better than program track would, or a search that nobody asked for.
    const trusted = this.everLocked && estimator.isTrusted(nowMs);
    if (trusted) this.lostAtMs = nowMs;
    this.exhausted = nowMs - this.lostAtMs > 1000 * fallBackS;
    const due = nowMs >= this.searchAtMs && (!trusted || coastS !== undefined);
    if (due && problem === null) this.seek(true);
  }
}
