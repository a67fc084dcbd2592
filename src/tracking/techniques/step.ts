import { clamp } from '../../core/angles.js';
import type { Fix, MovingSpot, Spot } from '../beam.js';
import type { LevelSample, Sensors } from '../sensing/sensors.js';
import { measureGradient } from './gradient.js';
import type { ProbeSize } from './probe-size.js';
import { Stepper } from './stepper.js';
import type { Technique } from './technique.js';

/** A probe grows after a rest that is longer than both of these. */
const USUAL_REST_MS = 30_000;
const REST_IN_CYCLES = 6;
/** In beamwidths. */
const NOTABLE_PLAY = 0.025;

/** Out, across and back on each axis: symmetric in time, so that a fade does not look like slope. */
const STEPS = [
  [1, 0],
  [-1, 0],
  [1, 0],
  [0, 1],
  [0, -1],
  [0, 1],
  [0, 0],
] as const;

/** Steps to either side of the estimate on each axis, and fits the beam's parabola. */
export class StepTrack implements Technique {
  readonly trouble = null;
  private readonly stepper: Stepper;
  private samples: LevelSample[] = [];
  private endedAtMs = Infinity;
  private side = 1;

  constructor(
    private readonly sensors: Sensors,
    private readonly size: ProbeSize,
  ) {
    this.stepper = new Stepper(sensors, 'near');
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
      if (wanted) this.stepper.start(nowMs, this.stops(this.size.next(this.emphasis(nowMs))));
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

  /**
   * Each cycle mirrors the one before, so that an error in the beamwidth cancels. But an axis with
   * play always returns the way that the target moves, and so keeps pressing on the same flank.
   */
  private stops(radius: number): Spot[] {
    const { play } = this.sensors;
    const trend = this.sensors.onSky('trendDegS');
    this.side = -this.side;
    const reach = (axis: 'x' | 'y'): number =>
      radius * (play[axis] < NOTABLE_PLAY ? this.side : trend[axis] < 0 ? 1 : -1);
    const steps = this.sensors.hasOneAxis ? STEPS.filter(([, y]) => y === 0) : STEPS;
    return steps.map(([x, y]) => ({ x: x * reach('x'), y: y * reach('y') }));
  }

  private emphasis(nowMs: number): number {
    const cycleMs = this.endedAtMs - this.sensors.lastProbe.fromMs;
    const usualMs = Math.max(USUAL_REST_MS, REST_IN_CYCLES * cycleMs);
    return Math.sqrt(clamp((nowMs - this.endedAtMs) / usualMs || 1, 1, 4));
  }
}
