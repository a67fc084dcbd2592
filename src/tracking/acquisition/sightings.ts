import type { Spot } from '../beam.js';
import type { LevelSample, Sensors } from '../sensing/sensors.js';

export interface Sighting extends Spot {
  readonly levelDbm: number;
}

/** The levels heard along one path, and where the strongest of them was. */
export class Sightings {
  readonly samples: LevelSample[] = [];
  best: Sighting | null = null;
  private paired = 0;

  constructor(
    private readonly sensors: Sensors,
    /** Nothing weaker is a sighting. */
    private readonly leastDbm: number,
  ) {}

  /** Pairs the new levels with their positions. True if one of them is the best so far. */
  update(): boolean {
    const { sensors, samples, best: before } = this;
    for (; this.paired < samples.length; this.paired++) {
      const sample = samples[this.paired] as LevelSample;
      if (sample.atMs - sensors.lagMs > sensors.trail.latestMs) break;
      // The weaker of two samples in a row, so that one spike is not a sighting.
      const levelDbm = Math.min(sample.levelDbm, samples[this.paired - 1]?.levelDbm ?? -Infinity);
      if (levelDbm <= (this.best?.levelDbm ?? this.leastDbm)) continue;
      const beam = sensors.beamFor(sample);
      if (beam !== null) this.best = { ...beam, levelDbm };
    }
    return this.best !== before;
  }

  /** The best of all the levels above the threshold, paired afresh by the lag as it is now known. */
  bestAfresh(): Sighting | null {
    const afresh = new Sightings(this.sensors, this.sensors.levels.thresholdDbm);
    afresh.samples.push(...this.samples);
    afresh.update();
    return afresh.best;
  }
}
