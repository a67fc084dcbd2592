import type { Clock } from '../core/clock.js';
import type { Device } from '../equipment/device.js';
import type { GnssReadings } from '../equipment/gnss.js';
import type { Site } from '../sky/target.js';
import { distanceM, watchTravel } from '../sky/travel.js';
import { DeadReckoning } from './dead-reckoning.js';
import type { StationSite } from './site.js';

/** What a fix may miss by: its scatter, and an airliner's way since the receiver last gave one. */
const SCATTER_M = 200;
const FASTEST_MS = 400;
/** How fast dead reckoning may go wrong. */
const DRIFT_MS = 20;
/** A receiver that has just started may be wrong for a moment. */
const FIRST_FIXES = 2;
/** Leaping fixes are ridden over for this long, however long silence would be. */
const LONGEST_LEAP_MS = 10_000;

export interface PositionSetup {
  readonly clock: Clock;
  readonly receiver: Device;
  readonly site: StationSite;
  /** For how long the position is known without a fix. */
  readonly maxAgeMs: number;
  /** A parked vehicle stays where it was last fixed, for as long as there is no other fix. */
  readonly isParked: boolean;
  readonly trustJumpAfterMs: number;
}

/** Moves the site with the fixes that can be believed. */
export class Position {
  private believed: DeadReckoning | undefined;
  /** Fixes that agree with each other, but not with what is believed. */
  private rival: { readonly track: DeadReckoning; readonly sinceMs: number } | undefined;
  private leapingSinceMs = Infinity;
  private heardAtMs = 0;
  private readonly hasTravelled: () => boolean;

  constructor(private readonly setup: PositionSetup) {
    const { receiver, site } = setup;
    this.hasTravelled = watchTravel(site);
    receiver.onReading((readings, atMs) => {
      const { latitudeDeg, longitudeDeg } = readings as Partial<GnssReadings>;
      if (latitudeDeg == null || longitudeDeg == null) return;
      const altitudeM = (receiver.values as Partial<GnssReadings>).altitudeM ?? site.altitudeM;
      this.judge({ latitudeDeg, longitudeDeg, altitudeM }, atMs);
    });
  }

  get problem(): string | null {
    const { believed, rival } = this;
    const { clock, receiver, maxAgeMs, isParked } = this.setup;
    if (believed === undefined) return `${receiver.id} has given no position yet`;
    const nowMs = clock.monotonicMs();
    const isOld = !isParked && nowMs - believed.atMs > maxAgeMs;
    if (rival && (isOld || this.heardAtMs - this.leapingSinceMs > LONGEST_LEAP_MS)) {
      return `the position from ${receiver.id} has leapt`;
    }
    return isOld ? `${receiver.id} has given no position for ${maxAgeMs / 1000} s` : null;
  }

  /** A leap that stands. */
  get doubt(): string | null {
    return this.believed && this.rival ? this.problem : null;
  }

  /** Brings the site up to the present. */
  advance(): void {
    const { believed } = this;
    if (believed === undefined) return;
    const { clock, site, maxAgeMs, isParked } = this.setup;
    const nowMs = clock.monotonicMs();
    const untilMs = believed.atMs + (isParked ? 0 : maxAgeMs);
    const goesOn = nowMs < untilMs;
    site.moveTo(believed.placeAt(Math.min(nowMs, untilMs)), {
      utcMs: clock.utcMs(),
      northMS: goesOn ? believed.northMS : 0,
      eastMS: goesOn ? believed.eastMS : 0,
    });
    if (this.hasTravelled()) void site.save();
  }

  /** Takes the latest fixes for the truth. */
  trust(): void {
    if (this.rival === undefined) return;
    this.believed = this.rival.track;
    this.dropRival();
  }

  private judge(fix: Site, atMs: number): void {
    const { believed, rival } = this;
    const silenceS = (atMs - this.heardAtMs) / 1000;
    this.heardAtMs = atMs;
    const fits = (track: DeadReckoning): boolean =>
      distanceM(track.placeAt(atMs), fix) <=
      SCATTER_M + FASTEST_MS * silenceS + (DRIFT_MS * (atMs - track.atMs)) / 1000;
    if (believed && fits(believed)) {
      believed.add(fix, atMs);
      return this.dropRival();
    }
    this.leapingSinceMs = Math.min(this.leapingSinceMs, atMs);
    if (!rival || !fits(rival.track)) {
      this.rival = { track: new DeadReckoning(fix, atMs), sinceMs: atMs };
      return;
    }
    rival.track.add(fix, atMs);
    const isProven = believed
      ? atMs - rival.sinceMs >= this.setup.trustJumpAfterMs
      : rival.track.fixes >= FIRST_FIXES;
    if (isProven) this.trust();
  }

  private dropRival(): void {
    this.rival = undefined;
    this.leapingSinceMs = Infinity;
  }
}
