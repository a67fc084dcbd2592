import { AT_REST, lengthOf, minus, Observer, plusScaled, type Vector } from './earth.js';
import type { ElementsStatus, Look, Site, Target } from './target.js';

/** Two velocities agree if they differ by no more than this share of the lesser, and this much. */
const AGREEING_SHARE = 0.75;
const AGREEING_KM_S = 0.005;
/** It is carried on for no more than this many of the intervals between its reports. */
const INTERVALS_AHEAD = 2;

export interface PositionReport extends Site {
  readonly utcMs: number;
}

/** A place on or above the ground, as seen from a site. */
export const placeLook = (site: Site, place: Site, utcMs?: number): Look =>
  new Observer(site).look(new Observer(place).position, AT_REST, utcMs);

/** A balloon or an aircraft. Between its reports it goes on as it went, for a short while. */
export class ReportedTarget implements Target {
  readonly motion = 'reported';
  /** Most of the air that bends a satellite's signal lies beyond it. */
  readonly apparent = true;
  last: PositionReport | null = null;
  private readonly observer: Observer;
  private position = AT_REST;
  private velocity = AT_REST;
  /** Over the last interval, whether believed or not. */
  private measured: Vector | null = null;
  private aheadMs = 0;

  constructor(
    readonly name: string,
    site: Site,
    readonly staleAfterS = 30,
  ) {
    this.observer = new Observer(site);
  }

  /** Two reports may be a leap, so it takes three that line up to give a velocity. */
  report(report: PositionReport): void {
    const { position } = new Observer(report);
    const sinceMs = report.utcMs - (this.last?.utcMs ?? -Infinity);
    const repeats = lengthOf(minus(position, this.position)) === 0;
    if (sinceMs === 0 && repeats) return;
    const follows = sinceMs > 0 && sinceMs <= 1000 * this.staleAfterS;
    const before = this.measured;
    const now = follows
      ? plusScaled(AT_REST, minus(position, this.position), 1000 / sinceMs)
      : null;
    const agrees =
      before !== null &&
      now !== null &&
      lengthOf(minus(now, before)) <=
        AGREEING_SHARE * Math.min(lengthOf(now), lengthOf(before)) + AGREEING_KM_S;
    this.velocity = agrees ? now : AT_REST;
    this.aheadMs = agrees ? Math.min(INTERVALS_AHEAD * sinceMs, 1000 * this.staleAfterS) : 0;
    this.measured = now;
    this.position = position;
    this.last = report;
  }

  lookAt(utcMs: number): Look | null {
    if (this.last === null) return null;
    const sinceMs = utcMs - this.last.utcMs;
    const goneMs = Math.max(-this.aheadMs, Math.min(sinceMs, this.aheadMs));
    const position = plusScaled(this.position, this.velocity, goneMs / 1000);
    return this.observer.look(position, goneMs === sinceMs ? this.velocity : AT_REST, utcMs);
  }

  whyUnknown(): string {
    return `${this.name} has no position yet; send one with move-target`;
  }

  elementsAt(utcMs: number): ElementsStatus | null {
    if (this.last === null) return null;
    const isStale = Math.abs(utcMs - this.last.utcMs) > 1000 * this.staleAfterS;
    return { epochUtcMs: this.last.utcMs, health: isStale ? 'stale' : 'fresh' };
  }
}
