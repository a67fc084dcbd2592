import type { Travel } from './travel.js';

const SWINGS = 4;
/** A swing counts if it left a healthy axis the time to move this many steps. */
const STEPS_A_SWING = 15;

/**
 * Finds a jam under a set-point that goes to and fro. Probes grow while the axis ignores them, so
 * they come to be wider than any dead band that leaves tracking possible.
 */
export class SwingWatch {
  private restDeg = NaN;
  private lowDeg = Infinity;
  private highDeg = -Infinity;
  private way = 0;
  private swings = 0;
  /** How long the set-point has been far enough to move it. */
  private pushedMs = 0;
  private readAtMs = 0;
  private swungAtMs = 0;

  constructor(
    private readonly travel: Travel,
    private readonly spanDeg: number,
    private readonly stallMs: number,
  ) {}

  restart(): void {
    this.restDeg = NaN;
  }

  isJammed(deg: number, orderDeg: number, atMs: number): boolean {
    const { resolutionDeg, speedDegS } = this.travel;
    // One step either way may be a reading that flickers.
    if (!(Math.abs(deg - this.restDeg) < 1.5 * resolutionDeg)) {
      this.restDeg = deg;
      this.lowDeg = this.highDeg = orderDeg;
      this.way = this.swings = this.pushedMs = 0;
    } else if (Math.abs(orderDeg - deg) >= this.spanDeg / 2) {
      this.pushedMs += atMs - this.readAtMs;
    }
    this.readAtMs = atMs;
    this.lowDeg = Math.min(this.lowDeg, orderDeg);
    this.highDeg = Math.max(this.highDeg, orderDeg);
    const up = this.way <= 0 && orderDeg - this.lowDeg >= this.spanDeg;
    const down = this.way >= 0 && this.highDeg - orderDeg >= this.spanDeg;
    if (!up && !down) return false;
    this.way = up ? 1 : -1;
    this.lowDeg = this.highDeg = orderDeg;
    if (atMs - this.swungAtMs >= (1000 * STEPS_A_SWING * resolutionDeg) / speedDegS) this.swings++;
    this.swungAtMs = atMs;
    return this.swings >= SWINGS && this.pushedMs >= this.stallMs;
  }
}
