import { clamp, cosDeg, sinDeg, wrap180 } from '../../../src/core/angles.js';
import type { Site } from '../../../src/sky/target.js';

const METRES_PER_DEG = 111_195;
const STEP_MS = 1000;
const HIGHEST_LATITUDE_DEG = 89.9;

/** Dead reckoning: a position that runs along a course. It is asked in order of time. */
export class Reckoning {
  constructor(
    private site: Site,
    private atMs: number,
    private readonly speedMS: number,
    private readonly courseDeg: (elapsedMs: number) => number,
  ) {}

  at(elapsedMs: number): Site {
    if (this.speedMS === 0) return this.site;
    for (; this.atMs + STEP_MS <= elapsedMs; this.atMs += STEP_MS) this.site = this.after(STEP_MS);
    return this.after(elapsedMs - this.atMs);
  }

  private after(spanMs: number): Site {
    const { latitudeDeg, longitudeDeg, altitudeM } = this.site;
    const runDeg = (this.speedMS * spanMs) / 1000 / METRES_PER_DEG;
    const courseDeg = this.courseDeg(this.atMs + spanMs / 2);
    const northDeg = latitudeDeg + runDeg * cosDeg(courseDeg);
    return {
      latitudeDeg: clamp(northDeg, -HIGHEST_LATITUDE_DEG, HIGHEST_LATITUDE_DEG),
      longitudeDeg: wrap180(longitudeDeg + (runDeg * sinDeg(courseDeg)) / cosDeg(latitudeDeg)),
      altitudeM,
    };
  }
}
