import { createActor, type Actor } from 'xstate';
import { distance, lengthOf, type MovingSpot, type Spot } from '../beam.js';
import type { LevelSample, Sensors } from '../sensing/sensors.js';
import { FirstSurveys } from '../survey/first-surveys.js';
import type { Survey } from '../survey/survey.js';
import { fitLobe, PROOF_RADIUS, type Lobe } from './lobe-fit.js';
import { acquisitionMachine, type Stage } from './machine.js';
import { Pacer } from './pacer.js';
import { circle, type Path } from './patterns.js';
import { adoptLag, forgetLag, LagEvidence } from './proof-lag.js';
import { type Sighting, Sightings } from './sightings.js';

/** The first sidelobe lies this far from the main lobe, so a circle of this size finds it. */
const SIDELOBE_RADIUS = 1.6;
/** Something is worth a test when it beats the last lobe that failed by this much. */
const STRONGER_DB = 3;
/** A dome this near to the threshold may be where the sidelobes of two satellites cross. */
const FAINT_DB = 9;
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
/** After this many failed proofs, the fault may lie with the lag that was learnt. */
const MOST_SIDELOBES = 3;
/** In beamwidths a second. A heavy dish cannot take the proof's tight circle at full speed. */
const SEARCH_SPEED = 0.75;
const PROOF_SPEED = 0.5;
/** How well one proof tells the beam's width, in beamwidths. */
const ROUGH_WIDTH = 0.2;
const LONGEST_SETTLING_MS = 4000;

export interface AcquisitionSetting {
  /** The radius of the search box. */
  readonly box: number;
  /** A pass leaves time for nothing but the search and the proof. */
  readonly inPass: boolean;
  /** Signs of play are looked into before the lock. */
  readonly surveys: boolean;
}

/** Searches the box for the beacon, and proves by its shape that the lobe found is the main one. */
export class Acquisition {
  stage: Stage = 'listening';
  /** Set once the stage is `found`. */
  lobe: Pick<Lobe, 'peak' | 'peakDbm'> | null = null;
  /** Lobes that were heard and failed the proof. */
  sidelobes = 0;
  /** Where it last took a peak to be. */
  candidate: Sighting = { x: 0, y: 0, levelDbm: -Infinity };

  private readonly actor: Actor<typeof acquisitionMachine>;
  private readonly pacer: Pacer;
  private readonly surveys: FirstSurveys;
  private readonly lags: LagEvidence;
  private sightings: Sightings;
  private nowMs = 0;
  private walkedAtBest = 0;
  private failedDbm = -Infinity;
  /** The level of the last faint dome whose surroundings were looked at. */
  private circledDbm = -Infinity;
  private climbs = 0;
  private repeats = 0;
  private finishedAtMs = NaN;
  private settledAtMs = NaN;

  constructor(
    private readonly sensors: Sensors,
    pattern: Path,
    private readonly setting: AcquisitionSetting,
  ) {
    // A lobe on the edge of the box still needs room for its proof.
    this.pacer = new Pacer(sensors, setting.box + PROOF_RADIUS);
    this.surveys = new FirstSurveys(sensors);
    this.lags = new LagEvidence(sensors);
    this.sightings = new Sightings(sensors, sensors.levels.thresholdDbm);
    const actions = {
      search: () => this.walk(pattern, SEARCH_SPEED, this.failedDbm),
      prove: () => {
        const path = [this.candidate, ...this.ring(PROOF_RADIUS), this.candidate];
        this.walk(path.values(), PROOF_SPEED, this.failedDbm, 1 + this.repeats);
      },
      lookAround: () =>
        this.walk(this.ring(SIDELOBE_RADIUS).values(), SEARCH_SPEED, this.candidate.levelDbm),
      noteCircled: () => void (this.circledDbm = this.candidate.levelDbm),
      survey: () => this.surveys.begin(this.candidate, this.nowMs),
    };
    const guards = {
      isFaint: () => !setting.inPass && this.isFaint(),
      needsSurvey: () => !setting.inPass && setting.surveys && this.surveys.isDue,
    };
    this.actor = createActor(acquisitionMachine.provide({ actions, guards }));
    this.actor.subscribe(({ value }) => {
      this.stage = value;
      const { x, y, levelDbm } = this.candidate;
      if (value === 'found') this.lobe = { peak: { x, y }, peakDbm: levelDbm };
    });
    this.actor.start();
  }

  get probe(): MovingSpot {
    return (this.surveys.present ?? this.pacer).probe;
  }

  take(sample: LevelSample): void {
    if (this.surveys.present !== null) this.surveys.present.take(sample);
    else this.sightings.samples.push(sample);
  }

  tick(nowMs: number): void {
    const { stage, pacer, sightings, surveys } = this;
    this.nowMs = nowMs;
    if (surveys.present !== null) return this.carryOn(surveys.present);
    pacer.tick(nowMs);
    if (sightings.update()) this.walkedAtBest = pacer.walked;
    const { best } = sightings;
    const settled = this.hasSettled(nowMs);
    if (stage === 'proving') return settled ? this.judge() : undefined;
    const past = best === null ? 0 : pacer.walked - this.walkedAtBest;
    if (!settled && past < (stage === 'searching' ? SEARCH_ON : LOOK_ON)) return;
    this.climbs = 0;
    this.repeats = 0;
    if (best !== null) return this.prove(best);
    if (stage !== 'lookingAround') return this.actor.send({ type: 'NOTHING' });
    // Nothing near is stronger, so perhaps it was the main lobe and a fade spoilt its proof.
    this.prove(this.candidate);
  }

  private isFaint(): boolean {
    const { levelDbm } = this.candidate;
    const isNew = levelDbm > this.circledDbm + STRONGER_DB;
    return isNew && levelDbm < this.sensors.levels.thresholdDbm + FAINT_DB;
  }

  private carryOn(survey: Survey): void {
    if (!survey.tick(this.nowMs)) return;
    const { x, y } = survey.peak ?? this.candidate;
    this.candidate = { ...this.candidate, x, y };
    this.actor.send({ type: 'SURVEYED' });
  }

  private walk(path: Path, speed: number, toBeatDbm: number, care = 1): void {
    const { sensors } = this;
    this.pacer.follow(path, speed, care);
    this.sightings = new Sightings(
      sensors,
      Math.max(sensors.levels.thresholdDbm, toBeatDbm + STRONGER_DB),
    );
    this.finishedAtMs = NaN;
    this.settledAtMs = NaN;
  }

  /** Begins on the side toward the prediction, where the main lobe is likeliest. */
  private ring(radius: number): Spot[] {
    return circle(this.candidate, radius, Math.atan2(-this.candidate.y, -this.candidate.x) - 1);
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

  /** The beam's width as an uncalibrated actuator counts it differs from satellite to satellite. */
  private keepRoughWidth({ width }: Lobe): void {
    const { mount, beamwidthDeg } = this.sensors;
    if (!mount.geometry.arc?.isRough) return;
    mount.wear.beamAcrossDeg.learn(width * beamwidthDeg, ROUGH_WIDTH * beamwidthDeg);
  }

  private judge(): void {
    const { sensors, candidate, sightings } = this;
    const { samples, best } = sightings;
    const lobe = fitLobe(samples, candidate, sensors);
    const off = lobe?.isMain ? distance(lobe.peak, candidate) : Infinity;
    const mayClimb = this.climbs++ < MOST_CLIMBS;
    if (lobe && off < 2 * PROOF_RADIUS && lengthOf(lobe.peak) < this.setting.box + CENTRED) {
      const peak = { ...lobe.peak, levelDbm: lobe.peakDbm };
      sensors.signsOfPlay ||= lobe.hintsAtPlay;
      if (lobe.lag !== null) adoptLag(lobe.lag, sensors);
      if (off < CENTRED && lobe.peakDbm >= sensors.levels.thresholdDbm) {
        sensors.keepSampleRate();
        this.keepRoughWidth(lobe);
        this.candidate = peak;
        return this.actor.send({ type: 'MAIN_LOBE' });
      }
      if (mayClimb) return this.prove(peak);
    }
    const lag = this.lags.believed(lobe?.lag ?? null, samples);
    if (mayClimb && lag !== null) {
      // Every sighting was put in the wrong place, so no lobe has had a fair test.
      adoptLag(lag, sensors);
      sensors.signsOfPlay = true;
      this.failedDbm = -Infinity;
      return this.prove(sightings.bestAfresh() ?? candidate);
    }
    if (best && best.levelDbm > candidate.levelDbm + CLIMB_DB && mayClimb) return this.prove(best);
    // A faint lobe is probably a sidelobe, so a look around comes before any slower proof.
    const faintDbm = sensors.levels.thresholdDbm + FAINT_DB;
    const isWorthIt = best === null ? this.sidelobes > 0 : best.levelDbm >= faintDbm;
    if (isWorthIt && lobe?.deservesRepeat && this.repeats++ < MOST_REPEATS) {
      return this.prove(candidate);
    }
    // Without a sighting the beacon has gone, or this lobe has failed before.
    if (best === null) return this.actor.send({ type: 'NOTHING' });
    if (++this.sidelobes === MOST_SIDELOBES) forgetLag(sensors);
    this.candidate = best;
    this.failedDbm = best.levelDbm;
    this.actor.send({ type: 'SIDELOBE' });
  }
}
