import { clamp } from '../../core/angles.js';
import type { Fix, MovingSpot } from '../beam.js';
import type { LevelSample, Sensors } from '../sensing/sensors.js';
import { measureGradient } from './gradient.js';
import type { ProbeSize } from './probe-size.js';
import { Stepper } from './stepper.js';
import type { Technique } from './technique.js';

const USUAL_REST_MS = 30_000;

/** Steps to either side of the estimate on each axis, and fits the beam's parabola. */
export class StepTrack implements Technique {
  readonly trouble = null;
  private readonly stepper: Stepper;
  private samples: LevelSample[] = [];
  private endedAtMs = Infinity;

  constructor(
    private readonly sensors: Sensors,
    private readonly size: ProbeSize,
  ) {
    this.stepper = new Stepper(sensors);
  }

  get probe(): MovingSpot {
    return this.stepper.probe;
  }

  get probing(): boolean {
    return this.stepper.running;
  }

  take(sample: LevelSample): void {
    if (this.probing) this.samples.push(sample);
  }

  tick(nowMs: number, wanted: boolean): Fix | null {
    if (!this.probing) {
      if (wanted) this.stepper.start(nowMs, this.size.next(this.emphasis(nowMs)));
      return null;
    }
    if (!this.stepper.tick(nowMs)) return null;
    this.endedAtMs = nowMs;
    const gradient = measureGradient(this.samples, this.sensors);
    this.samples = [];
    this.size.review(gradient);
    return gradient.fix;
  }

  abandon(): void {
    this.stepper.stop();
    this.samples = [];
    this.endedAtMs = Infinity;
  }

  private emphasis(nowMs: number): number {
    return Math.sqrt(clamp((nowMs - this.endedAtMs) / USUAL_REST_MS, 1, 4));
  }
}
