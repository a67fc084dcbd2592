import { PauseWatch } from '../../core/pause-watch.js';
import { distance, LOSS_DB, type Spot } from '../beam.js';

const SHORTEST_SILENCE_MS = 2000;
/** Until two levels have come, a receiver is given this long for each. */
const SLOWEST_SAMPLE_MS = 5000;
const RATE_SHARE = 0.1;
const QUICK_MS = 400;
const SLOW_MS = 3000;
const LOST_AFTER_MS = 1500;
const HEARD_AFTER_MS = 1000;
const HYSTERESIS_DB = 0.5;
/** A receiver whose noise spans several of its steps never repeats itself this often. */
const FROZEN_REPEATS = 30;
const FROZEN_MS = 3000;
const NOISY_SHARE = 0.15;
/** A level is frozen when it stays although the beam's own motion must have cost this much. */
const FROZEN_LOSS_DB = 1.2;
/** For a level that used to be noisy, this many beamwidths of any motion are proof enough. */
const SUSPECT_TRAVEL = 0.05;
/** The time that a receiver is given to show that the beam has moved. */
const ANSWER_MS = 2000;

const MISSING = 'The receiver gives no valid level: it is offline, saturated or out of lock.';
const FROZEN = 'The level is frozen or saturated: it does not change when it must.';

/** Judges a receiver's levels: whether they can be used, and whether there is a beacon in them. */
export class LevelMonitor {
  /** The measured time between samples. */
  sampleMs: number;
  /** How far that may be out. */
  sampleSigmaMs = 0;
  /** Smoothed over a few samples. */
  recentDbm = NaN;
  /** Smoothed over a few seconds. */
  meanDbm = NaN;
  /** The beacon is above the threshold, with hysteresis. */
  heard = false;
  /** The receiver's step: the smallest change seen. */
  quantumDb = Infinity;
  distrust: string | null = null;
  /** Why the beam cannot see the beacon from the deck just now, or `null`. */
  hidden: string | null = null;

  private readonly pauses = new PauseWatch();
  private gaps = 0;
  private lastDbm = NaN;
  private lastAtMs: number;
  private agreedAtMs = 0;
  private lastChangeDb = 0;
  /** The share of samples that turn back by more than one step. */
  private noisyShare = 0;
  private repeats = 0;
  private changedAtMs = 0;
  private flat: { from: Spot; leastDb: number; mostDb: number } | null = null;
  private travelledAtMs = Infinity;
  private frozen = false;

  constructor(
    readonly thresholdDbm: number,
    nominalSampleMs: number,
    nowMs: number,
  ) {
    this.sampleMs = nominalSampleMs;
    this.lastAtMs = nowMs;
  }

  /** Below the threshold a constant is only how many receivers say that they hear nothing. */
  get isRepeating(): boolean {
    return this.repeats >= 3 && this.lastDbm >= this.thresholdDbm;
  }

  /** It has stopped changing although it used to be noisy. Moving the dish will tell. */
  get isSuspect(): boolean {
    const tooLong = this.repeats >= FROZEN_REPEATS && this.lastAtMs - this.changedAtMs >= FROZEN_MS;
    return tooLong && this.noisyShare > NOISY_SHARE;
  }

  /** `null` while the level cannot be used. */
  hearsBeacon(nowMs: number): boolean | null {
    return this.problem(nowMs) === null && !Number.isNaN(this.lastDbm) ? this.heard : null;
  }

  add(levelDbm: number, atMs: number): void {
    const gapMs = atMs - this.lastAtMs;
    const changeDb = levelDbm - this.lastDbm;
    if (Number.isNaN(changeDb) || gapMs > this.silenceMs() || (this.frozen && changeDb !== 0)) {
      this.recentDbm = this.meanDbm = levelDbm;
      this.agreedAtMs = atMs;
    }
    if (!Number.isNaN(changeDb)) this.learnRate(gapMs);
    this.lastDbm = levelDbm;
    this.lastAtMs = atMs;
    this.recentDbm += (levelDbm - this.recentDbm) * (this.sampleMs / (this.sampleMs + QUICK_MS));
    this.meanDbm += (levelDbm - this.meanDbm) * (this.sampleMs / (this.sampleMs + SLOW_MS));
    this.judgeBeacon(atMs);
    if (changeDb === 0) this.repeats++;
    else this.noteChange(changeDb, atMs);
  }

  /**
   * A quiet receiver may repeat itself while the dish is still or circles the peak, but not while
   * the beam moves toward or away from it.
   */
  noteBeam(beam: Spot, peak: Spot): void {
    const lossDb = LOSS_DB * distance(beam, peak) ** 2;
    const flat = (this.flat ??= { from: beam, leastDb: lossDb, mostDb: lossDb });
    flat.leastDb = Math.min(flat.leastDb, lossDb);
    flat.mostDb = Math.max(flat.mostDb, lossDb);
    const moved = this.isSuspect && distance(flat.from, beam) > SUSPECT_TRAVEL;
    if (moved || flat.mostDb - flat.leastDb > FROZEN_LOSS_DB) {
      this.travelledAtMs = Math.min(this.travelledAtMs, this.lastAtMs);
    }
    if (this.lastAtMs - this.travelledAtMs > ANSWER_MS) this.frozen = true;
  }

  /** Why levels must not steer, or `null`. */
  problem(nowMs: number): string | null {
    if (this.pauses.listenedMs(this.lastAtMs, nowMs) > this.silenceMs()) return MISSING;
    return this.distrust ?? this.hidden ?? (this.frozen ? FROZEN : null);
  }

  /** The nominal rate counts for little, since most configs leave it at its default. */
  private learnRate(gapMs: number): void {
    this.gaps++;
    const share = Math.max(1 / (this.gaps + 0.25), RATE_SHARE);
    const longestMs = Math.max(10 * this.sampleMs, this.gaps > 1 ? 0 : SLOWEST_SAMPLE_MS);
    const changeMs = share * (Math.min(gapMs, longestMs) - this.sampleMs);
    this.sampleMs += changeMs;
    this.sampleSigmaMs = Math.sqrt((1 - share) ** 2 * this.sampleSigmaMs ** 2 + changeMs ** 2);
  }

  private silenceMs(): number {
    if (this.gaps === 0) return Math.max(SLOWEST_SAMPLE_MS, 4 * this.sampleMs);
    return Math.max(SHORTEST_SILENCE_MS, 4 * this.sampleMs);
  }

  private judgeBeacon(atMs: number): void {
    const above = this.recentDbm >= this.thresholdDbm + (this.heard ? 0 : HYSTERESIS_DB);
    if (above !== this.heard) {
      if (atMs - this.agreedAtMs < (above ? HEARD_AFTER_MS : LOST_AFTER_MS)) return;
      this.heard = above;
    }
    this.agreedAtMs = atMs;
  }

  private noteChange(changeDb: number, atMs: number): void {
    const sizeDb = Math.abs(changeDb);
    if (sizeDb < this.quantumDb) this.quantumDb = sizeDb;
    if (this.repeats > 0 && !this.frozen) this.noisyShare *= 0.99 ** this.repeats;
    const noisy = changeDb * this.lastChangeDb < 0 && sizeDb > 1.5 * this.quantumDb;
    this.noisyShare += 0.01 * ((noisy ? 1 : 0) - this.noisyShare);
    this.lastChangeDb = changeDb;
    this.changedAtMs = atMs;
    this.repeats = 0;
    this.flat = null;
    this.travelledAtMs = Infinity;
    this.frozen = false;
  }
}
