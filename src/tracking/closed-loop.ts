import type { Direction, Offset } from '../core/angles.js';
import type { Readings } from '../equipment/device.js';
import { type Demand, RATE_SPAN_MS } from '../mount/types.js';
import { chooseSearch, type Search } from './acquisition/choose-search.js';
import { isOnDemand, noteArrival, type TrackingContext } from './activity.js';
import { CENTRE, distance, lengthOf, type Spot } from './beam.js';
import { LearntAim, PROOF_VARIANCE } from './learnt-aim.js';
import { LobeWatch } from './lobe-watch.js';
import type { LoopStart } from './loop-start.js';
import { AS_STRONG_DB, PeakPolicy } from './peak-policy.js';
import type { Prediction } from './prediction.js';
import type { LevelMonitor } from './sensing/level-monitor.js';
import { Sensors, type LevelSample } from './sensing/sensors.js';
import { demandBetween } from './steer.js';
import { Surveying } from './survey/surveying.js';
import { chooseTechnique } from './techniques/choose.js';
import type { Technique } from './techniques/technique.js';

/** In beamwidths, as are the deviations below. */
const DEFAULT_BOX = 4;
const WIDEST_DEFAULT_BOX_DEG = 45;
/** An estimate this good is still on the main lobe when the beacon comes back. */
const SURE_SIGMA = 0.3;
const REVIEW_MS = 1000;
/** After a restart the level may be this far below the lobe's, or further if the model agrees. */
const STILL_THERE_DB = 4;
/** The beam is on the peak, or the peak where it was predicted, when they are this near. */
const CENTRED = 0.25;
const FURTHEST_PROBE = 0.5;

const BELOW_THRESHOLD = 'The beacon is below the lock threshold; coasting on the estimate.';
const AS_LOW_AS_A_SIDELOBE = 'The level is as low as a sidelobe.';
const NOT_FOUND = 'The search found no beacon above the lock threshold.';
const NO_MAIN_LOBE =
  'A signal was heard, but no lobe had the shape of the main one. Check the beamwidth.';

/** Finds the beacon, keeps the beam on it, and rides out its absence. */
export class ClosedLoop {
  readonly aim: LearntAim;
  private readonly sensors: Sensors;
  private readonly technique: Technique;
  private readonly policy: PeakPolicy;
  private readonly box: number;
  private readonly lobeWatch = new LobeWatch();
  private readonly formerLobeDbm: number;
  private readonly formerPeak: Spot | null;
  private acquisition: Search | null = null;
  /** Since the last lock. */
  private failedSearches = 0;
  private reviewedAtMs = -Infinity;

  constructor(
    private readonly context: TrackingContext,
    private readonly levels: LevelMonitor,
    private readonly prediction: Prediction,
    start: LoopStart,
  ) {
    const { beamwidthDeg, mount, pointingLimitDeg } = context;
    const { tracking: tuning } = context.config;
    const { feed = 'single', delayMs = 0 } = context.receiver?.receiver.capabilities ?? {};
    const { mode } = start;
    const inPass = prediction.target.motion === 'orbit';
    const boxDeg = Math.min(DEFAULT_BOX * beamwidthDeg, WIDEST_DEFAULT_BOX_DEG);
    this.box = (tuning.searchRadiusDeg ?? boxDeg) / beamwidthDeg;
    this.aim = new LearntAim(context, prediction, this.box, start);
    this.formerLobeDbm = start.lobeDbm ?? Infinity;
    this.formerPeak = start.lobeAt ? this.aim.inBeamwidths(start.lobeAt) : null;
    this.sensors = new Sensors(mount, beamwidthDeg, levels, delayMs, (atMs) =>
      this.aim.estimator.offsetAt(atMs),
    );
    this.technique = chooseTechnique(
      { mode, feed, inPass, tuning, pointingLimitDeg },
      this.sensors,
    );
    this.policy = new PeakPolicy(mode, inPass, tuning.peakIntervalS, this.sensors);
  }

  get lobeDbm(): number | null {
    return this.context.is('holdsLobe') ? this.policy.referenceDbm : null;
  }

  take(sample: LevelSample, readings: Readonly<Readings>): void {
    if (this.acquisition !== null) this.acquisition.take(sample);
    else if (this.context.is('holdsLobe')) this.technique.take(sample, readings);
  }

  /** New elements have moved the prediction, and not the satellite. */
  keepAim(backBy: Offset): void {
    if (this.aim.shift(backBy)) this.technique.abandon();
  }

  /** Gives the demand, from the prediction now and {@link RATE_SPAN_MS} later; `null` to stay still. */
  tick(now: Direction, soon: Direction, utcMs: number): Demand | null {
    const { context } = this;
    const { status } = context;
    const nowMs = context.clock.monotonicMs();
    this.recordBeam(utcMs - nowMs);
    const problem = this.levels.problem(nowMs);
    status.levelUnusable = problem;
    if (context.is('confirming')) return this.confirm(nowMs, problem);
    if (context.is('acquiring')) this.acquire(nowMs, problem);
    else if (context.is('coasting')) this.coast(nowMs, problem);
    else if (this.context.is('holdsLobe')) this.hold(nowMs, problem);
    else if (status.estimate && this.mayBegin(status.estimate)) this.seek(true);
    if (!context.is('closedLoop')) return null;
    if (nowMs - this.reviewedAtMs >= REVIEW_MS) this.review(nowMs);

    const probe = this.acquisition?.probe ?? this.technique.probe;
    const offset = this.aim.estimator.offsetAt(nowMs);
    const later = this.aim.estimator.offsetAt(nowMs + RATE_SPAN_MS);
    status.locked = this.context.is('holdsLobe');
    status.probing = this.acquisition !== null || this.technique.probing;
    status.estimate = this.aim.directionOf(now, offset, CENTRE, 0);
    const demand = probe === CENTRE ? status.estimate : this.aim.directionOf(now, offset, probe, 0);
    return demandBetween(
      demand,
      this.aim.directionOf(soon, later, probe, RATE_SPAN_MS / 1000),
      true,
    );
  }

  /** A search for the heading begins wherever the dish is. A blockage is waited out. */
  private mayBegin(estimate: Direction): boolean {
    const { context } = this;
    const { status, platform } = context.mount;
    if (context.is('headingUnknown')) return status.direction !== null;
    return isOnDemand(context, estimate) && !platform?.status.hidden;
  }

  private recordBeam(toUtcMs: number): void {
    const { direction, measuredAtMs } = this.context.mount.status;
    const { trail } = this.sensors;
    if (direction === null || measuredAtMs <= trail.latestMs) return;
    const predicted = this.prediction.at(measuredAtMs + toUtcMs);
    if (predicted === null) return;
    const { frame } = this.context.mount.geometry;
    const { x, y } = this.aim.inBeamwidths(frame.offsetBetween(predicted, direction));
    trail.add(measuredAtMs, x, y);
    const beam = this.levels.isRepeating ? this.sensors.latestBeam() : null;
    if (beam !== null) this.levels.noteBeam(beam, this.acquisition?.candidate ?? CENTRE);
  }

  private review(nowMs: number): void {
    this.aim.estimator.review();
    const sigma = this.aim.estimator.sigmaAt(nowMs);
    this.reviewedAtMs = nowMs;
    this.context.status.uncertaintyDeg = sigma && sigma * this.context.beamwidthDeg;
    if (!this.context.is('holdsLobe')) return;
    this.policy.review(nowMs, sigma ?? Infinity, this.aim.estimator);
    if (!this.policy.doubtsLobe) return;
    this.context.report('lobe-doubted', `${AS_LOW_AS_A_SIDELOBE} Proving the lobe again.`);
    this.context.send({ type: 'DOUBT', reason: AS_LOW_AS_A_SIDELOBE });
    this.seek(false);
  }

  private seek(wide: boolean): void {
    const { context, prediction, box } = this;
    this.technique.abandon();
    if (context.status.levelUnusable !== null) return context.send({ type: 'INTERRUPTED' });
    const { sensors, failedSearches } = this;
    const sigma = this.aim.proven && this.aim.estimator.sigmaAt(context.clock.monotonicMs());
    const isSurveyed = this.technique instanceof Surveying;
    const search = { wide, box, sigma: sigma ?? Infinity, failedSearches, isSurveyed };
    this.acquisition = chooseSearch(context, sensors, prediction, search);
    context.send({ type: 'SEEK' });
  }

  private acquire(nowMs: number, problem: string | null): void {
    const { acquisition, context } = this;
    if (acquisition === null || problem !== null || context.mount.status.direction === null) {
      this.acquisition = null;
      return context.send({ type: 'INTERRUPTED' });
    }
    acquisition.tick(nowMs);
    const { lobe, sidelobes, stage } = acquisition;
    if (stage === 'failed') return this.giveUpSearch(sidelobes > 0, acquisition.failure);
    if (lobe === null) return;
    const variance = PROOF_VARIANCE + (this.sensors.resolution / 2) ** 2;
    this.takeAsProven(lobe.peak, variance, lobe.peakDbm, nowMs);
    // A weak beacon is under the threshold during its proof, and the monitor would lag behind.
    this.levels.heard = true;
    const left = sidelobes > 0 ? ', after leaving a sidelobe' : '';
    this.lock(`On the main lobe at ${lobe.peakDbm.toFixed(1)} dBm${left}.`);
  }

  /** A dish that was left on the main lobe needs no search, which would cost its carrier. */
  private confirm(nowMs: number, problem: string | null): null {
    const { context, levels, formerLobeDbm } = this;
    const beam = this.sensors.latestBeam();
    context.status.locked = false;
    context.status.estimate = context.mount.status.direction;
    if (beam === null || problem !== null || !levels.heard) return null;
    const belowDb = formerLobeDbm - levels.meanDbm;
    const there = belowDb < (lengthOf(beam) < CENTRED ? AS_STRONG_DB : STILL_THERE_DB);
    if (!there || lengthOf(beam) > this.box) {
      context.send({ type: 'INTERRUPTED' });
      return null;
    }
    // The dish may have been stopped in mid-probe, and that spot is not the peak.
    const { formerPeak } = this;
    const { offset } = this.aim;
    const left = formerPeak && { x: formerPeak.x - offset.x, y: formerPeak.y - offset.y };
    const wasProbing = left !== null && distance(left, beam) < FURTHEST_PROBE;
    this.takeAsProven(wasProbing ? left : beam, CENTRED ** 2, formerLobeDbm, nowMs);
    // No proof has looked for play, so an antenna that has had no survey makes one at once.
    this.sensors.signsOfPlay = true;
    this.lock(`Still on the main lobe, at ${levels.meanDbm.toFixed(1)} dBm.`);
    context.status.locked = true;
    return null;
  }

  private takeAsProven(peak: Spot, variance: number, peakDbm: number, nowMs: number): void {
    const yVariance = this.sensors.hasOneAxis ? Infinity : variance;
    this.aim.learn({ ...peak, atMs: nowMs, xVariance: variance, yVariance }, true);
    this.aim.proven = this.aim.estimator.offsetAt(nowMs);
    this.policy.anchor(peakDbm);
    this.aim.learnHeading();
  }

  private giveUpSearch(metSidelobes: boolean, failure?: string | null): void {
    this.acquisition = null;
    this.failedSearches++;
    this.aim.lookElsewhere();
    const reason = failure ?? (metSidelobes ? NO_MAIN_LOBE : NOT_FOUND);
    // With no compass, the likeliest cause is that the platform has turned.
    if (this.context.mount.platform?.deck.hasHeading === false)
      this.context.send({ type: 'HEADING_LOST' });
    this.context.send({ type: 'SEARCH_FAILED', reason, metSidelobes });
  }

  private lock(message: string): void {
    const { context } = this;
    this.acquisition = this.aim.spare = null;
    this.failedSearches = 0;
    this.policy.wanted = true;
    this.lobeWatch.anchor(this.levels.recentDbm);
    context.report('locked', message);
    context.send({ type: 'LOCKED', offPrediction: lengthOf(this.aim.offset) > CENTRED });
    if (this.policy.mayBeSidelobe(this.levels.recentDbm)) context.send({ type: 'WEAK' });
  }

  private hold(nowMs: number, problem: string | null): void {
    const { context, technique, policy, levels } = this;
    if (problem !== null || !levels.heard) {
      technique.abandon();
      return context.send({ type: 'LOST', reason: problem ?? BELOW_THRESHOLD });
    }
    const { direction, limit } = context.mount.status;
    noteArrival(context, direction !== null && limit === null);
    if (direction === null) return technique.abandon();
    const wasWeak = context.is('weak');
    const mayBeSidelobe = policy.mayBeSidelobe(levels.recentDbm);
    const weak = this.lobeWatch.isWeak(levels.recentDbm, wasWeak, nowMs) || mayBeSidelobe;
    if (weak !== wasWeak) context.send({ type: weak ? 'WEAK' : 'STRONG' });
    const fix = technique.tick(nowMs, policy.wanted || weak);
    context.status.fellBack = technique.trouble;
    if (fix === null || mayBeSidelobe) return;
    if (weak && lengthOf(fix) < CENTRED / 2) this.lobeWatch.anchor(levels.recentDbm);
    this.aim.learn(fix, false);
    if (context.mount.platform?.deck.moves && this.aim.learnHeading()) technique.abandon();
    policy.peaked(nowMs);
    this.reviewedAtMs = -Infinity;
  }

  private coast(nowMs: number, problem: string | null): void {
    const { context, levels } = this;
    const { estimator } = this.aim;
    const taught = this.aim.proven !== null;
    if (context.mount.status.direction === null) return;
    if (problem === null && levels.heard && context.is('mayRelock')) {
      const sure = taught && (estimator.sigmaAt(nowMs) ?? Infinity) < SURE_SIGMA;
      const same = sure && (this.policy.isAsStrong(levels.recentDbm) || estimator.isTrusted(nowMs));
      return same ? this.lock('The beacon is back.') : this.seek(!taught);
    }
    if (nowMs - this.reviewedAtMs < REVIEW_MS) return;
    // A trusted model needs no search, and one that beats the prediction is not left for it.
    const trusted = this.aim.spare === null && estimator.isTrusted(nowMs);
    const isBest = trusted || estimator.beatsPrediction(nowMs);
    if (isBest !== context.is('modelTrusted')) {
      context.send({ type: isBest ? 'MODEL_TRUSTED' : 'MODEL_LAPSED' });
    }
    const wanted = !trusted || context.config.tracking.coastS !== undefined;
    if (context.is('searchDue') && wanted && problem === null) this.seek(true);
  }
}
