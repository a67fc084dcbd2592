import type { Spot } from '../beam.js';
import type { Sensors } from '../sensing/sensors.js';
import { doubtOf } from './doubt.js';
import { Survey, surveyMs } from './survey.js';

/** In beamwidths. Nothing is on the air before the lock, so it may go wider than in service. */
const REACH = 0.4;
/** Surveys may put off the lock by this much. On a slower mount they are made after it. */
const LONGEST_MS = 45_000;

/** The surveys between the proof of the lobe and the lock, on an antenna that has had none. */
export class FirstSurveys {
  present: Survey | null = null;
  private fromMs = NaN;

  constructor(private readonly sensors: Sensors) {}

  isDue(nowMs: number): boolean {
    const doubt = doubtOf(this.sensors);
    if (this.present !== null) return doubt !== 'none' && nowMs - this.fromMs < LONGEST_MS / 2;
    return doubt === 'unknown' && surveyMs(this.sensors, REACH) < LONGEST_MS;
  }

  begin(centre: Spot, nowMs: number): void {
    if (this.present === null) this.fromMs = nowMs;
    this.present = new Survey(this.sensors, centre, REACH, nowMs);
  }
}
