import { CENTRE, distance, still, type MovingSpot, type Spot } from '../beam.js';
import type { Sensors } from '../sensing/sensors.js';

const SHORTEST_DWELL_MS = 500;
/** The mount takes this long to hear of a new stop, and to say that it is no longer settled. */
const NOTICE_MS = 300;

/**
 * In beamwidths a second. An axis that overshoots by half its play ends where one with no play
 * would, so the second half of a survey leads it too gently for that. The first half still jumps,
 * because at one steady speed play cannot be told from a late receiver.
 */
const GENTLE_SPEED = 0.08;

/** `near` leaves the dwell to finish a move; `settled` waits until the axes have come to rest. */
export type Arrival = 'near' | 'settled';

/** Moves the beam from stop to stop, at the pace that the mount really keeps. */
export class Stepper {
  probe: MovingSpot = CENTRE;
  running = false;
  /** The stop that it is on, or on its way to. */
  index = 0;
  private stops: readonly Spot[] = [];
  private from: Spot = CENTRE;
  private to: Spot = CENTRE;
  private stride = 0;
  /** How long the probe takes to reach the stop; 0 if it jumps there. */
  private glideMs = 0;
  private arrived = false;
  private leftAtMs = 0;
  private leaveAtMs = 0;

  constructor(
    private readonly sensors: Sensors,
    private readonly arrival: Arrival,
  ) {}

  start(nowMs: number, stops: readonly Spot[]): void {
    this.running = true;
    this.stops = stops;
    this.moveTo(0, nowMs);
  }

  stop(): void {
    this.running = false;
    this.probe = CENTRE;
  }

  /** True when it has just left the last stop. */
  tick(nowMs: number): boolean {
    if (this.glideMs > 0) this.glide(nowMs);
    if (!this.arrived && this.hasArrived(nowMs)) {
      this.arrived = true;
      this.leaveAtMs = nowMs + this.dwellMs();
    }
    if (nowMs < this.leaveAtMs) return false;
    if (this.index + 1 < this.stops.length) this.moveTo(this.index + 1, nowMs);
    else this.stop();
    return !this.running;
  }

  private glide(nowMs: number): void {
    const { from, to, glideMs } = this;
    const leftS = (this.leftAtMs + glideMs - nowMs) / 1000;
    const xRate = (1000 * (to.x - from.x)) / glideMs;
    const yRate = (1000 * (to.y - from.y)) / glideMs;
    const gliding = { x: to.x - xRate * leftS, y: to.y - yRate * leftS, xRate, yRate };
    this.probe = leftS > 0 ? gliding : still(to);
  }

  private hasArrived(nowMs: number): boolean {
    const { sensors } = this;
    const dueAtMs = this.leftAtMs + this.glideMs + NOTICE_MS + sensors.trail.readingMs;
    if (sensors.isSettled && nowMs > dueAtMs) return true;
    const beam = this.arrival === 'near' ? sensors.latestBeam() : null;
    return (
      beam !== null && distance(beam, this.probe) < 0.25 * this.stride + 0.7 * sensors.resolution
    );
  }

  private dwellMs(): number {
    const { levels, delayMs, filterMs, beatMs } = this.sensors;
    if (this.arrival === 'settled') return Math.max(200, 1.5 * levels.sampleMs, filterMs);
    return Math.max(SHORTEST_DWELL_MS, 2 * beatMs, delayMs, 1.5 * filterMs);
  }

  private moveTo(index: number, nowMs: number): void {
    const { speed, beatMs, rings } = this.sensors;
    const to = this.sensors.aboveLimit(this.stops[index] ?? CENTRE);
    this.stride = distance(this.probe, to);
    this.index = index;
    this.from = this.probe;
    this.to = to;
    const glides = this.arrival === 'settled' && rings && 2 * (index + 1) > this.stops.length;
    this.glideMs = glides ? (1000 * this.stride) / GENTLE_SPEED : 0;
    if (this.glideMs === 0) this.probe = still(to);
    this.arrived = false;
    this.leftAtMs = nowMs;
    // A limit or a jam may keep the beam from ever arriving.
    this.leaveAtMs = nowMs + this.glideMs + 8000 + 3 * beatMs + (3000 * this.stride) / speed;
  }
}
