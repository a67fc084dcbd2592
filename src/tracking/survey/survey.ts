import { still, type Fix, type MovingSpot, type Spot } from '../beam.js';
import type { LevelSample, Sensors } from '../sensing/sensors.js';
import { Stepper } from '../techniques/stepper.js';
import { fitSurvey, type Work } from './fit.js';
import type { TrackPoint } from './model.js';

/**
 * As shares of the reach. Each flank is met from inside and from outside, which shows the play. The
 * last step is so short that a dead band will show.
 */
const STOPS = [
  [-0.35, -0.35],
  [0.5, 0],
  [1, 0],
  [0.5, 0],
  [0, 0.5],
  [0, 1],
  [0, 0.5],
  [-0.5, 0],
  [-1, 0],
  [-0.5, 0],
  [-0.08, -0.5],
  [-0.08, -1],
  [-0.08, -0.5],
  [-0.08, -0.08],
  [0, 0],
] as const;

/** The whole fit is too long for one tick. At this pace it takes about four seconds. */
const PIECES_A_TICK = 3;

/** Steps over the flanks of the main lobe, to measure the play, the lag and the beam's widths. */
export class Survey {
  /** Where the peak was at the end; `null` until then, and if the levels made no sense. */
  peak: Fix | null = null;
  private readonly stepper: Stepper;
  private readonly samples: LevelSample[] = [];
  private readonly track: TrackPoint[] = [];
  private fitting: Work<Fix | null> | null = null;

  constructor(
    private readonly sensors: Sensors,
    private readonly centre: Spot,
    reach: number,
    nowMs: number,
  ) {
    this.stepper = new Stepper(sensors, 'settled');
    this.stepper.start(
      nowMs,
      STOPS.map(([x, y]) => ({ x: centre.x + x * reach, y: centre.y + y * reach })),
    );
  }

  get probe(): MovingSpot {
    return this.fitting === null ? this.stepper.probe : still(this.centre);
  }

  take(sample: LevelSample): void {
    // The first move only takes up the play, which may lie anywhere before it.
    if (this.stepper.running && this.stepper.index > 0) this.samples.push(sample);
  }

  /** True once it has ended, and the mount has been told what it found. */
  tick(nowMs: number): boolean {
    if (this.fitting !== null) return this.fitOn(this.fitting);
    this.record();
    if (this.stepper.tick(nowMs))
      this.fitting = fitSurvey(this.samples, this.track, this.centre, this.sensors);
    return false;
  }

  private fitOn(fitting: Work<Fix | null>): boolean {
    for (let piece = 0; piece < PIECES_A_TICK; piece++) {
      const step = fitting.next();
      if (!step.done) continue;
      this.peak = step.value;
      return true;
    }
    return false;
  }

  private record(): void {
    const { sensors, track } = this;
    const atMs = sensors.trail.latestMs;
    const beam = atMs === track.at(-1)?.atMs ? null : sensors.latestBeam();
    if (beam === null) return;
    const slack = sensors.onSky('slackDeg');
    const { az, el } = sensors.mount.gearing;
    track.push({
      atMs,
      x: beam.x + slack.x,
      y: beam.y + slack.y,
      azTravelDeg: az.travelDeg,
      elTravelDeg: el.travelDeg,
    });
  }
}
