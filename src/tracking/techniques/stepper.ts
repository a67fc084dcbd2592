import { CENTRE, distance, still, type MovingSpot } from '../beam.js';
import type { Sensors } from '../sensing/sensors.js';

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

const SHORTEST_DWELL_MS = 500;

/** Moves the beam through one cycle of steps, at the pace that the mount really keeps. */
export class Stepper {
  probe: MovingSpot = CENTRE;
  running = false;
  private index = 0;
  private radius = 0;
  /** Each cycle mirrors the one before, so that an error in the beamwidth cancels. */
  private side = 1;
  private arrived = false;
  private leaveAtMs = 0;

  constructor(private readonly sensors: Sensors) {}

  start(nowMs: number, radius: number): void {
    this.running = true;
    this.radius = radius;
    this.side = -this.side;
    this.moveTo(0, nowMs);
  }

  stop(): void {
    this.running = false;
    this.probe = CENTRE;
  }

  /** True when the cycle has just ended. */
  tick(nowMs: number): boolean {
    const { sensors } = this;
    if (!this.arrived) {
      const beam = sensors.latestBeam();
      const near = 0.4 * this.radius + 0.7 * sensors.resolution;
      this.arrived = beam !== null && distance(beam, this.probe) < near;
      if (this.arrived) {
        this.leaveAtMs = nowMs + Math.max(SHORTEST_DWELL_MS, 2 * sensors.beatMs, sensors.delayMs);
      }
    }
    if (nowMs < this.leaveAtMs) return false;
    if (this.index + 1 < STEPS.length) this.moveTo(this.index + 1, nowMs);
    else this.stop();
    return !this.running;
  }

  private moveTo(index: number, nowMs: number): void {
    const [x, y] = STEPS[index] ?? [0, 0];
    const reach = this.side * this.radius;
    this.index = index;
    this.probe = still({ x: x * reach, y: y * reach });
    this.arrived = false;
    // A limit or a dead band may keep the beam from ever arriving.
    this.leaveAtMs =
      nowMs + 2500 + 3 * this.sensors.beatMs + (6000 * this.radius) / this.sensors.speed;
  }
}
