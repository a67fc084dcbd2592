import { CENTRE, lengthOf, type Fix, type Spot } from '../beam.js';
import type { Sensors } from '../sensing/sensors.js';
import type { Gradient } from './gradient.js';

/** Levels and fixes are averaged over about this much probing. */
const AVERAGING_MS = 20_000;
/** A level has sagged when it is down by this much, and by this many times its noise density. */
const SAG_DB = 0.3;
const SAG_NOISES = 2;
/** A level that is this far from its average changes too fast for a drift. */
const FAST_DB = 1;
/** A drift would have been looked into before it cost this much. */
const DEEPEST_DB = 6;
/** Each sag that proves to be weather doubles the next that is looked into, for about this long. */
const PATIENCE_MS = 900_000;
const MOST_PATIENCE = 4;
/** In beamwidths: an offset that the usual probes ought to have found, and the play that hides it. */
const OVERLOOKED = 0.1;
const HIDING_PLAY = 0.15;
const DEVIATIONS = 2.5;

/**
 * Tells rain from a beam that drifts off its peak. Play can swallow a small probe, which then finds
 * no slope wherever the beam is. So when the level sags, one probe is made too wide to be swallowed.
 */
export class SagWatch {
  /** The next probe should be a wide one. */
  sags = false;
  private heardMs = 0;
  private levelDbm = 0;
  private bestDbm = -Infinity;
  /** What the usual probes have been finding. */
  private offset: Spot = CENTRE;
  private patience = 1;
  private patientFromMs = 0;

  constructor(private readonly sensors: Sensors) {}

  review({ fix, levelDbm, spanMs }: Gradient): void {
    if (fix === null) return;
    this.heardMs = Math.min(this.heardMs + spanMs, AVERAGING_MS + spanMs);
    const share = spanMs / this.heardMs;
    this.levelDbm += share * (levelDbm - this.levelDbm);
    if (this.sags) return this.judge(fix, levelDbm);
    const { x, y } = this.offset;
    this.offset = { x: x + share * (fix.x - x), y: y + share * (fix.y - y) };
    if (this.heardMs >= AVERAGING_MS) this.bestDbm = Math.max(this.bestDbm, this.levelDbm);
    const sagDb = SAG_DB + SAG_NOISES * this.sensors.noise.densityDb;
    const belowDb = this.bestDbm - Math.max(this.levelDbm, levelDbm);
    const isSlow = Math.abs(levelDbm - this.levelDbm) < FAST_DB;
    this.sags = isSlow && belowDb > sagDb * this.patienceAt(fix.atMs) && belowDb < DEEPEST_DB;
  }

  private patienceAt(atMs: number): number {
    return Math.max(1, this.patience * Math.exp((this.patientFromMs - atMs) / PATIENCE_MS));
  }

  private judge(fix: Fix, levelDbm: number): void {
    const off = lengthOf(fix);
    const sigma = Math.sqrt((fix.xVariance + fix.yVariance) / 2);
    if (off < Math.max(OVERLOOKED, DEVIATIONS * sigma)) {
      this.patience = Math.min(2 * this.patienceAt(fix.atMs), MOST_PATIENCE);
      this.patientFromMs = fix.atMs;
    } else if (lengthOf(this.offset) < 0.75 * off) {
      this.sensors.doubtPlay(HIDING_PLAY);
    }
    this.sags = false;
    this.levelDbm = levelDbm;
    this.bestDbm = levelDbm;
  }
}
