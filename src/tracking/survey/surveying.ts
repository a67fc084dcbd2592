import type { Readings } from '../../equipment/device.js';
import { CENTRE, type Fix, type MovingSpot } from '../beam.js';
import type { LevelSample, Sensors } from '../sensing/sensors.js';
import type { Technique } from '../techniques/technique.js';
import { doubtOf } from './doubt.js';
import { Survey } from './survey.js';

/** While the play is in doubt, the pause after a survey begins at this, and grows. */
const FIRST_PAUSE_MS = 330_000;

/** Adds a survey now and then to a technique, so that what is known of the mount follows its wear. */
export class Surveying implements Technique {
  private survey: Survey | null = null;
  private lastAtMs = NaN;
  private pauseMs = FIRST_PAUSE_MS;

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
    const { survey, technique } = this;
    if (survey !== null) {
      if (!survey.tick(nowMs)) return null;
      this.survey = null;
      return survey.peak;
    }
    const fix = technique.tick(nowMs, wanted);
    // It follows a measurement, when the estimate is at its best.
    if (fix !== null && this.isDue(nowMs)) {
      technique.abandon();
      this.survey = new Survey(this.sensors, CENTRE, this.reach, nowMs);
      const doubt = doubtOf(this.sensors);
      if (doubt === 'none') this.pauseMs = FIRST_PAUSE_MS;
      else this.pauseMs *= doubt === 'suspected' ? 1.2 : 1.7;
      this.lastAtMs = nowMs;
    }
    return fix;
  }

  abandon(): void {
    this.survey = null;
    this.technique.abandon();
  }

  private isDue(nowMs: number): boolean {
    const doubt = doubtOf(this.sensors);
    if (Number.isNaN(this.lastAtMs)) {
      this.lastAtMs = nowMs;
      return doubt === 'unknown';
    }
    const sinceMs = nowMs - this.lastAtMs;
    return sinceMs >= this.intervalMs || (doubt !== 'none' && sinceMs >= this.pauseMs);
  }
}
