import { clamp } from '../../core/angles.js';
import { CENTRE, confined, distance, still, type MovingSpot, type Spot } from '../beam.js';
import type { Sensors } from '../sensing/sensors.js';
import type { Path } from './patterns.js';

/** In beamwidths from one sample to the next. */
const LONGEST_STRIDE = 0.2;
/** In beamwidths within the time constant of the receiver's filter. */
const LONGEST_SMEAR = 0.2;
/** How far the beam may trail before the probe slows down for it. */
const LEASH = 0.2;
const CRAWL = 0.06;

/** Leads the beam along a path, no faster than the mount proves able to follow. */
export class Pacer {
  probe: MovingSpot = CENTRE;
  /** The length walked so far. */
  walked = 0;
  private path: Path | null = null;
  private goal: Spot | null = null;
  private lastMs = NaN;
  private fastest = 0;
  private pace = 0;
  private leash = LEASH;

  constructor(
    private readonly sensors: Sensors,
    /** No path leaves this radius. */
    private readonly box: number,
  ) {}

  get finished(): boolean {
    return this.goal === null;
  }

  /** How far the beam is behind the probe. */
  get lag(): number {
    const beam = this.sensors.latestBeam();
    return beam === null ? Infinity : distance(beam, this.probe);
  }

  /** `fastest` is in beamwidths a second. With `care` above 1 it is slower, and waits sooner. */
  follow(path: Path, fastest: number, care = 1): void {
    this.fastest = fastest / care;
    this.leash = LEASH / care;
    this.path = path;
    this.nextGoal();
  }

  tick(nowMs: number): void {
    const { sensors } = this;
    const stepS = Math.min(nowMs - this.lastMs || 0, 500) / 1000;
    this.lastMs = nowMs;
    const fullSpeed = Math.min(
      this.fastest,
      0.8 * sensors.speed,
      (1000 * LONGEST_STRIDE) / sensors.beatMs,
      (1000 * LONGEST_SMEAR) / sensors.filterMs,
    );
    const sinceReading = (this.pace * fullSpeed * (nowMs - sensors.trail.latestMs)) / 1000;
    const strain =
      (this.lag - sinceReading) /
      (this.leash + Math.max(sensors.resolution, sensors.leastMove / 2));
    // At a limit the beam cannot catch up, and waiting for it would only waste time.
    const pace = sensors.mount.status.limit === null ? clamp(2 - strain, CRAWL, 1) : 1;
    this.pace += Math.min(1, 3 * stepS) * ((pace || CRAWL) - this.pace);
    this.advance(this.pace * fullSpeed, stepS);
  }

  private advance(speed: number, stepS: number): void {
    let at: Spot = this.probe;
    let left = speed * stepS;
    while (this.goal !== null) {
      const length = distance(at, this.goal);
      if (length > left) {
        const x = (this.goal.x - at.x) / length;
        const y = (this.goal.y - at.y) / length;
        this.walked += left;
        this.probe = { x: at.x + x * left, y: at.y + y * left, xRate: x * speed, yRate: y * speed };
        return;
      }
      left -= length;
      this.walked += length;
      at = this.goal;
      this.nextGoal();
    }
    this.probe = still(at);
  }

  private nextGoal(): void {
    const next = this.path?.next();
    if (next === undefined || next.done) this.goal = null;
    else this.goal = this.sensors.aboveLimit(confined(next.value, this.box));
  }
}
