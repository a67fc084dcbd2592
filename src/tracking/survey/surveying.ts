import type { Readings } from '../../equipment/device.js';
import { CENTRE, type Fix, type MovingSpot } from '../beam.js';
import type { LevelSample, Sensors } from '../sensing/sensors.js';
import type { Technique } from '../techniques/technique.js';
import { doubtOf, isUrgent } from './doubt.js';
import { Survey } from './survey.js';

/** While the play is in doubt, the pause before a survey begins at this, and grows. */
const FIRST_PAUSE_MS = 600_000;
/** Play that seems to be there is measured sooner, and a mount with no sign of any later. */
const PAUSE_SHARE = { suspected: 0.6, vague: 1, none: 1, unknown: 2 };
/** A level that stays down by this much for this long may be that of a beam which play has led off. */
const SAG_DB = [1, 4] as const;
const SAG_MS = 25_000;
/** In beamwidths. Only an urgent survey goes as far as it may. */
const USUAL_REACH = 0.3;

/** Adds a survey now and then to a technique, so that what is known of the mount follows its wear. */
export class Surveying implements Technique {
  private survey: Survey | null = null;
  private made = 0;
  private lastAtMs = NaN;
  private pauseMs = FIRST_PAUSE_MS;
  /** A survey begins from a fresh measurement: the proof of the lobe, or a fix. */
  private isFresh = true;
  private bestDbm = -Infinity;
  private saggedFromMs = Infinity;

  constructor(
    private readonly technique: Technique,
    private readonly sensors: Sensors,
    private readonly reach: number,
    private readonly intervalMs: number,
  ) {}

  get probe(): MovingSpot {
    return (this.survey ?? this.technique).probe;
  }

  get probing(): boolean {
    return this.survey !== null || this.technique.probing;
  }

  get trouble(): string | null {
    return this.technique.trouble;
  }

  take(sample: LevelSample, readings: Readonly<Readings>): void {
    if (this.survey !== null) this.survey.take(sample);
    else this.technique.take(sample, readings);
  }

  tick(nowMs: number, wanted: boolean): Fix | null {
    if (Number.isNaN(this.lastAtMs)) this.lastAtMs = nowMs;
    if (this.isFresh && this.isDue(nowMs)) this.begin(nowMs);
    const { survey } = this;
    let fix: Fix | null = null;
    if (survey === null) {
      fix = this.technique.tick(nowMs, wanted);
    } else if (survey.tick(nowMs)) {
      this.survey = null;
      fix = survey.peak;
    }
    this.isFresh = fix !== null;
    if (fix !== null && this.made === 0) this.watchForSag(nowMs);
    return fix;
  }

  abandon(): void {
    this.survey = null;
    this.isFresh = this.made === 0;
    this.technique.abandon();
  }

  private watchForSag(nowMs: number): void {
    const { sensors } = this;
    const { meanDbm } = sensors.levels;
    this.bestDbm = Math.max(this.bestDbm, meanDbm);
    const sagDb = this.bestDbm - meanDbm;
    const sags = sagDb > SAG_DB[0] && sagDb < SAG_DB[1];
    this.saggedFromMs = sags ? Math.min(this.saggedFromMs, nowMs) : Infinity;
    if (nowMs - this.saggedFromMs >= SAG_MS) sensors.signsOfPlay = true;
  }

  private isDue(nowMs: number): boolean {
    const doubt = doubtOf(this.sensors);
    const pauseMs = this.pauseMs * PAUSE_SHARE[doubt];
    const dueMs = doubt === 'none' ? this.intervalMs : Math.min(pauseMs, this.intervalMs);
    return isUrgent(this.sensors, this.made) || nowMs - this.lastAtMs >= dueMs;
  }

  private begin(nowMs: number): void {
    const doubt = doubtOf(this.sensors);
    if (doubt === 'none') this.pauseMs = FIRST_PAUSE_MS;
    else if (this.made > 1) this.pauseMs *= doubt === 'suspected' ? 1.25 : 1.7;
    const reach = Math.min(this.reach, isUrgent(this.sensors, this.made) ? Infinity : USUAL_REACH);
    this.made++;
    this.lastAtMs = nowMs;
    this.technique.abandon();
    this.survey = new Survey(this.sensors, CENTRE, reach, nowMs);
  }
}
