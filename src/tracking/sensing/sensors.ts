import { cosDeg } from '../../core/angles.js';
import type { Mount } from '../../mount/types.js';
import type { Spot } from '../beam.js';
import type { LevelMonitor } from './level-monitor.js';
import { LevelNoise } from './level-noise.js';
import { BeamHistory } from './beam-history.js';

export interface LevelSample {
  /** When it was reported. */
  readonly atMs: number;
  readonly levelDbm: number;
}

/** What searches and techniques know of the antenna. Its spots count from the estimate. */
export class Sensors {
  readonly trail = new BeamHistory();
  readonly noise = new LevelNoise();
  /** The encoders' step, in beamwidths. */
  readonly resolution: number;

  constructor(
    readonly mount: Mount,
    readonly beamwidthDeg: number,
    readonly levels: LevelMonitor,
    /** How old a sample is when it is reported: nominal at first, then measured. */
    public delayMs: number,
    private readonly estimateAt: (atMs: number) => Spot,
  ) {
    this.resolution = mount.resolutionDeg / beamwidthDeg;
  }

  /** What the slower axis can do on the sky, in beamwidths a second. */
  get speed(): number {
    const { config, status } = this.mount;
    const narrowing = Math.max(0.2, Math.abs(cosDeg(status.direction?.elDeg ?? 0)));
    const degS = Math.min(config.azimuth.speedDegS * narrowing, config.elevation.speedDegS);
    return degS / this.beamwidthDeg;
  }

  /** The time in which both a level and a position come. */
  get beatMs(): number {
    return Math.max(this.levels.sampleMs, this.trail.readingMs);
  }

  beamAt(atMs: number): Spot | null {
    const beam = this.trail.at(atMs);
    if (beam === null) return null;
    const estimate = this.estimateAt(atMs);
    return { x: beam.x - estimate.x, y: beam.y - estimate.y };
  }

  latestBeam(): Spot | null {
    return this.beamAt(this.trail.latestMs);
  }

  /** Where the beam was when a sample was taken. */
  beamFor(sample: { readonly atMs: number }): Spot | null {
    return this.beamAt(sample.atMs - this.delayMs);
  }
}
