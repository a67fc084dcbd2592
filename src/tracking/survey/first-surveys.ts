import type { Spot } from '../beam.js';
import type { Sensors } from '../sensing/sensors.js';
import { isUrgent } from './doubt.js';
import { Survey } from './survey.js';

/** In beamwidths. Nothing is on the air before the lock, so it may go wider than in service. */
const REACH = 0.4;

/** Surveys between the proof and the lock, for an antenna that may make none once it is locked. */
export class FirstSurveys {
  present: Survey | null = null;
  private made = 0;

  constructor(private readonly sensors: Sensors) {}

  get isDue(): boolean {
    return this.sensors.mount.hasFeedback && isUrgent(this.sensors, this.made);
  }

  begin(centre: Spot, nowMs: number): void {
    this.made++;
    this.present = new Survey(this.sensors, centre, REACH, nowMs);
  }
}
