import { clamp } from '../core/angles.js';

/** Where a motor stands in the play of its gear: from −1, pressing down, to 1, pressing up. */
export function sideAfter(side: number, movedDeg: number, playDeg: number): number {
  return movedDeg === 0 ? side : clamp(side + (2 * movedDeg) / Math.abs(playDeg), -1, 1);
}

/** Follows the play between one axis's sensor and the beam. */
export class GearPlay {
  /** The sensor's motion so far, without its noise. */
  travelDeg = 0;
  side = 0;
  /** How far the sensor is ahead of the beam. */
  slackDeg = 0;
  private lastDeg = NaN;

  restart(): void {
    this.lastDeg = NaN;
  }

  /** With a noisy sensor, only motion the `onlyWay` that the axis is driven counts; else it is 0. */
  read(deg: number, playDeg: number, onlyWay: number): void {
    const movedDeg = deg - this.lastDeg || 0;
    if (movedDeg * onlyWay >= 0) {
      this.lastDeg = deg;
      this.travelDeg += movedDeg;
      this.side = sideAfter(this.side, movedDeg, playDeg);
    }
    this.slackDeg = (this.side * playDeg) / 2;
  }
}
