import { clamp } from '../../core/angles.js';
import { CENTRE, type Fix, type MovingSpot } from '../beam.js';
import type { LevelSample, Sensors } from '../sensing/sensors.js';
import { measureGradient } from './gradient.js';
import type { ProbeSize } from './probe-size.js';
import type { Technique } from './technique.js';

const TURN_RAD = 2 * Math.PI;
/** Fading is weaker the faster the scan, but a dish is heavy. */
const SHORTEST_PERIOD_MS = 2400;
const BEATS_A_TURN = 10;
const MOST_SLOWING = 5;

/** Circles the beam about the estimate. Each level is paired with the measured position. */
export class ConicalScan implements Technique {
  readonly trouble = null;
  probe: MovingSpot = CENTRE;
  probing = false;
  private samples: LevelSample[] = [];
  private startMs = 0;
  private periodMs = 0;
  private radius = 0;
  /** 1 or −1: which way it circles. */
  private sense = 1;
  /** Above 1 where the mount has shown that it cannot keep up. */
  private slowing = 1;

  constructor(
    private readonly sensors: Sensors,
    private readonly size: ProbeSize,
    private readonly turnsAFix: number,
    private readonly configuredPeriodS: number | undefined,
  ) {}

  take(sample: LevelSample): void {
    if (this.probing) this.samples.push(sample);
  }

  tick(nowMs: number, wanted: boolean): Fix | null {
    let fix: Fix | null = null;
    const endMs = this.startMs + this.turnsAFix * this.periodMs;
    if (this.probing && nowMs >= endMs) {
      fix = this.measure();
      if (wanted) this.begin(nowMs - endMs < this.periodMs ? endMs : nowMs);
      else this.abandon();
    } else if (!this.probing && wanted) {
      this.begin(nowMs);
    }
    if (this.probing) {
      const angleRad = (this.sense * TURN_RAD * (nowMs - this.startMs)) / this.periodMs;
      const rateRadS = (this.sense * TURN_RAD * 1000) / this.periodMs;
      const x = this.radius * Math.cos(angleRad);
      const y = this.radius * Math.sin(angleRad);
      this.probe = { x, y, xRate: -rateRadS * y, yRate: rateRadS * x };
    }
    return fix;
  }

  abandon(): void {
    this.probing = false;
    this.probe = CENTRE;
    this.samples = [];
  }

  private begin(startMs: number): void {
    const { speed, beatMs, lagMs } = this.sensors;
    this.probing = true;
    this.startMs = startMs;
    // An error in the lag or the play turns each fix aside, and circling back cancels that.
    if (this.turnsAFix > 1) this.sense = -this.sense;
    this.radius = this.size.next();
    const atHalfSpeedMs = (2000 * TURN_RAD * this.radius) / speed;
    const leastMs = Math.max(SHORTEST_PERIOD_MS, BEATS_A_TURN * beatMs, 5 * lagMs, atHalfSpeedMs);
    this.periodMs = this.configuredPeriodS ? 1000 * this.configuredPeriodS : leastMs * this.slowing;
  }

  private measure(): Fix | null {
    const gradient = measureGradient(this.samples, this.sensors);
    this.samples = [];
    // The receiver's filter shrinks the circle that it hears, whatever the mount does.
    const swing =
      gradient.swing * Math.hypot(1, (TURN_RAD * this.sensors.filterMs) / this.periodMs);
    const kept = swing / this.radius;
    const strays = kept < 0.55 || kept > 1.5;
    this.slowing = clamp(this.slowing * (strays ? 1.25 : 0.98), 1, MOST_SLOWING);
    this.size.review({ ...gradient, swing });
    return gradient.fix;
  }
}
