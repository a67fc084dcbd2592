import { cosDeg, wrap180 } from '../core/angles.js';
import type { Site } from '../sky/target.js';
import { METRES_PER_DEG, shifted } from '../sky/travel.js';

/** Fixes scatter by metres, and are smoothed over about this time. */
const SMOOTHING_S = 2;

/** Position and velocity from a run of fixes, and dead reckoning from the last. */
export class DeadReckoning {
  northMS = 0;
  eastMS = 0;
  fixes = 1;

  constructor(
    private place: Site,
    /** The time of the last fix. */
    public atMs: number,
  ) {}

  placeAt(atMs: number): Site {
    const seconds = (atMs - this.atMs) / 1000;
    return shifted(this.place, this.northMS * seconds, this.eastMS * seconds);
  }

  add(fix: Site, atMs: number): void {
    const seconds = (atMs - this.atMs) / 1000;
    this.fixes++;
    if (seconds <= 0) return;
    const due = this.placeAt(atMs);
    const northM = (fix.latitudeDeg - due.latitudeDeg) * METRES_PER_DEG;
    const eastM =
      wrap180(fix.longitudeDeg - due.longitudeDeg) * METRES_PER_DEG * cosDeg(fix.latitudeDeg);
    // An alpha-beta filter that is critically damped, at any interval.
    const kept = Math.exp(-seconds / SMOOTHING_S);
    const left = kept ** 2;
    const ratePerS = (1 - kept) ** 2 / seconds;
    this.northMS += ratePerS * northM;
    this.eastMS += ratePerS * eastM;
    const altitudeM = fix.altitudeM + left * (due.altitudeM - fix.altitudeM);
    this.place = shifted({ ...fix, altitudeM }, -left * northM, -left * eastM);
    this.atMs = atMs;
  }
}
