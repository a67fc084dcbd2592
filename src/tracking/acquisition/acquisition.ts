import { createActor, type Actor } from 'xstate';
import { distance, lengthOf, type MovingSpot, type Spot } from '../beam.js';
import type { Lag } from '../sensing/lag.js';
import type { LevelSample, Sensors } from '../sensing/sensors.js';
import { doubtOf, ROUGH_LAG_MS } from '../survey/doubt.js';
import { Survey, surveyMs } from '../survey/survey.js';
import { fitLobe, PROOF_RADIUS, trailsBeam, type Lobe } from './lobe-fit.js';
import { acquisitionMachine, type Stage } from './machine.js';
import { Pacer } from './pacer.js';
import { circle, type Path } from './patterns.js';

/** The first sidelobe lies this far from the main lobe, so a circle of this size finds it. */
const SIDELOBE_RADIUS = 1.6;
/** Something is worth a test when it beats the last lobe that failed by this much. */
const STRONGER_DB = 3;
/** The beam goes on for this far past its best level, in case that is only a flank or a sidelobe. */
const SEARCH_ON = 2;
const LOOK_ON = 0.5;
/** A proof counts when the peak lies this near to the centre of its circle. */
const CENTRED = 0.3;
/** It moves to a spot that beats the centre of a failed proof by this much, but only so often. */
const CLIMB_DB = 1.5;
const MOST_CLIMBS = 4;
/** A proof that fails for want of a fair test is made again, more slowly. */
const MOST_REPEATS = 2;
/** In beamwidths a second. A heavy dish cannot take the proof's tight circle at full speed. */
const SEARCH_SPEED = 0.75;
const PROOF_SPEED = 0.5;
const LONGEST_SETTLING_MS = 4000;
const SURVEY_REACH = 0.4;
/** Surveys may put off the lock by this much. On a slower mount they are made after it. */
const SURVEYING_MS = 45_000;

interface Sighting extends Spot {
  readonly levelDbm: number;
}

/** Searches the box for the beacon, and proves by its shape that the lobe found is the main one. */
export class Acquisition {
  stage: Stage = 'listening';
  /** Set once the stage is `found`. */
  lobe: Lobe | null = null;
  /** Lobes that were heard and failed the proof. */
  sidelobes = 0;
  /** Where it last took a peak to be. */
  candidate: Sighting = { x: 0, y: 0, levelDbm: -Infinity };

  private readonly actor: Actor<typeof acquisitionMachine>;
  private readonly pacer: Pacer;
  private survey: Survey | null = null;
  private surveyedFromMs = NaN;
  private proven: Lobe | null = null;
  private nowMs = 0;
  private samples: LevelSample[] = [];
  private paired = 0;
  private best: Sighting | null = null;
  private walkedAtBest = 0;
  private failedDbm = -Infinity;
  private climbs = 0;
  private repeats = 0;
  private finishedAtMs = NaN;
  private settledAtMs = NaN;

  constructor(
    private readonly sensors: Sensors,
    private readonly box: number,
    pattern: Path,
    /** A pass leaves no time for a survey. */
    maySurvey: boolean,
  ) {
    // A lobe on the edge of the box still needs room for its proof.
    this.pacer = new Pacer(sensors, box + PROOF_RADIUS);
    const actions = {
      search: () => this.walk(pattern, SEARCH_SPEED),
      prove: () => {
        const { candidate } = this;
        this.walk(
          [candidate, ...this.ring(PROOF_RADIUS), candidate].values(),
          PROOF_SPEED, 1 + this.repeats,
        );
      },
      lookAround: () => this.walk(this.ring(SIDELOBE_RADIUS).values(), SEARCH_SPEED),
      survey: () => {
        if (this.survey === null) this.surveyedFromMs = this.nowMs;
        this.survey = new Survey(sensors, this.candidate, SURVEY_REACH, this.nowMs);
      },
    };
    const guards = { needsSurvey: () => maySurvey && this.needsSurvey() };
    this.actor = createActor(acquisitionMachine.provide({ actions, guards }));
    this.actor.subscribe(({ value }) => {
      this.stage = value;
      if (value === 'found') this.lobe = this.proven;
    });
    this.actor.start();
  }

  get probe(): MovingSpot {
    return (this.survey ?? this.pacer).probe;
  }

  take(sample: LevelSample): void {
    if (this.survey !== null) this.survey.take(sample);
    else this.samples.push(sample);
  }

  tick(nowMs: number): void {
    this.nowMs = nowMs;
    if (this.survey !== null) return this.carryOn(this.survey);
    this.pacer.tick(nowMs);
    this.noteBest();
    const { stage, best } = this;
    const settled = this.hasSettled(nowMs);
    if (stage === 'proving') return settled ? this.judge() : undefined;
    const past = best === null ? 0 : this.pacer.walked - this.walkedAtBest;
    if (!settled && past < (stage === 'searching' ? SEARCH_ON : LOOK_ON)) return;
    this.climbs = 0;
    this.repeats = 0;
    if (best !== null) return this.prove(best);
    if (stage !== 'lookingAround') return this.actor.send({ type: 'NOTHING' });
    // Nothing near is stronger, so perhaps it was the main lobe and a fade spoilt its proof.
    this.prove(this.candidate);
  }

  /** What is known already is made surer in service, where it does not hold up the lock. */
  private needsSurvey(): boolean {
    const { sensors } = this;
    const doubt = doubtOf(sensors);
    if (this.survey !== null)
      return doubt !== 'none' && this.nowMs - this.surveyedFromMs < SURVEYING_MS / 2;
    return doubt === 'unknown' && surveyMs(sensors, SURVEY_REACH) < SURVEYING_MS;
  }

  private carryOn(survey: Survey): void {
    if (!survey.tick(this.nowMs)) return;
    const { peak } = survey;
    if (peak !== null) {
      this.candidate = { ...this.candidate, x: peak.x, y: peak.y };
      this.proven &&= { ...this.proven, peak: this.candidate };
    }
    this.actor.send({ type: 'SURVEYED' });
  }

  private walk(path: Path, speed: number, care = 1): void {
    this.pacer.follow(path, speed, care);
    this.samples = [];
    this.paired = 0;
    this.best = null;
    this.finishedAtMs = this.settledAtMs = NaN;
  }

  /** Begins on the side toward the prediction, where the main lobe is likeliest. */
  private ring(radius: number): Spot[] {
    return circle(this.candidate, radius, Math.atan2(-this.candidate.y, -this.candidate.x) - 1);
  }

  private noteBest(): void {
    const { sensors, samples } = this;
    const leastDbm = Math.max(sensors.levels.thresholdDbm, this.failedDbm + STRONGER_DB);
    for (; this.paired < samples.length; this.paired++) {
      const sample = samples[this.paired] as LevelSample;
      if (sample.atMs - sensors.lagMs > sensors.trail.latestMs) break;
      // The weaker of two samples in a row, so that one spike is not a sighting.
      const levelDbm = Math.min(sample.levelDbm, samples[this.paired - 1]?.levelDbm ?? -Infinity);
      if (levelDbm <= (this.best?.levelDbm ?? leastDbm)) continue;
      const beam = sensors.beamFor(sample);
      if (beam === null) continue;
      this.best = { ...beam, levelDbm };
      this.walkedAtBest = this.pacer.walked;
    }
  }

  /** The path has ended, the beam has caught up, and the levels from there have come in. */
  private hasSettled(nowMs: number): boolean {
    const { pacer, sensors } = this;
    if (!pacer.finished) return false;
    if (Number.isNaN(this.finishedAtMs)) this.finishedAtMs = nowMs;
    if (Number.isNaN(this.settledAtMs)) {
      const there = pacer.lag < 0.1 + sensors.resolution;
      if (there || nowMs - this.finishedAtMs > LONGEST_SETTLING_MS) this.settledAtMs = nowMs;
    }
    return nowMs - this.settledAtMs > Math.max(800, 3 * sensors.beatMs) + sensors.lagMs;
  }

  private prove(candidate: Sighting): void {
    this.candidate = candidate;
    this.actor.send({ type: 'CANDIDATE' });
  }

  private adopt({ delayMs, filterMs }: Lag): void {
    const { wear } = this.sensors.mount;
    // A target that moves during the proof mimics some lag, so a survey's figure gives way only to a
    // very different one.
    const isSurveyed = wear.levelDelayMs.sigma < ROUGH_LAG_MS;
    if (isSurveyed && Math.abs(delayMs + filterMs - this.sensors.lagMs) < ROUGH_LAG_MS / 2) return;
    wear.levelDelayMs.learn(delayMs, ROUGH_LAG_MS);
    wear.levelFilterMs.learn(filterMs, ROUGH_LAG_MS);
  }

  private judge(): void {
    const { sensors, candidate, best } = this;
    const lobe = fitLobe(this.samples, candidate, sensors);
    const off = lobe?.isMain ? distance(lobe.peak, candidate) : Infinity;
    const mayClimb = this.climbs++ < MOST_CLIMBS;
    if (lobe !== null && off < 2 * PROOF_RADIUS && lengthOf(lobe.peak) < this.box + CENTRED) {
      if (lobe.lag !== null) this.adopt(lobe.lag);
      if (off < CENTRED && lobe.peakDbm >= sensors.levels.thresholdDbm) {
        sensors.keepSampleRate();
        this.proven = lobe;
        this.candidate = { ...lobe.peak, levelDbm: lobe.peakDbm };
        return this.actor.send({ type: 'MAIN_LOBE' });
      }
      if (mayClimb) return this.prove({ ...lobe.peak, levelDbm: lobe.peakDbm });
    }
    if (
      mayClimb &&
      lobe?.lag &&
      lobe.lag.delayMs + lobe.lag.filterMs > sensors.lagMs &&
      trailsBeam(this.samples, sensors)
    ) {
      // Every sighting was put in the wrong place, so the lobe has not had a fair test.
      this.adopt(lobe.lag);
      this.paired = 0;
      this.best = null;
      this.failedDbm = -Infinity;
      this.noteBest();
      return this.prove(this.best ?? candidate);
    }
    // Without a sighting the beacon has gone, or this lobe has failed before.
    if (best === null) return this.actor.send({ type: 'NOTHING' });
    if (best.levelDbm > candidate.levelDbm + CLIMB_DB && mayClimb) return this.prove(best);
    if (lobe?.deservesRepeat && this.repeats < MOST_REPEATS) {
      this.repeats++;
      return this.prove(candidate);
    }
    this.sidelobes++;
    this.candidate = best;
    this.failedDbm = best.levelDbm;
    this.actor.send({ type: 'SIDELOBE' });
  }
}
