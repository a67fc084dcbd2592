import { clamp } from '../core/angles.js';
import type { AxisAngles, RotatorCapabilities } from '../equipment/rotator.js';
import type { Geometry } from './geometry/geometry.js';
import { shownDeg, type Travel, turnNearest } from './travel.js';

/** A speed in a config may be a guess, so only a step well beyond it is called impossible. */
const SPEED_FACTOR = 3.5;
const NOISE_DEG = 2.5;
const TIMING_SLACK_S = 0.5;
/** A position that jumped and then holds is real: the mount was pushed, or its controller homed. */
const LEAST_CONVINCING_S = 2;
const MOST_CONVINCING_S = 10;

/** Decides which position readings to believe, and on which wrap they are. */
export class Feedback {
  /** The last reading that was believed. */
  axes: AxisAngles | null = null;
  atMs = -Infinity;
  /** Why the latest reading was not believed, or `null`. */
  doubt: string | null = null;
  /** How many readings in a row were not. */
  doubted = 0;
  /** The jump by which the latest reading was reached, if it was believed because it held. */
  heldJump: string | null = null;
  /** A jump that two readings have shown, until one is believed again. It outlasts a loss of contact. */
  suspectJump: string | null = null;
  private modulo360: boolean;
  private wrapKnown = false;
  private believed = 0;
  private suspect: AxisAngles | null = null;
  private suspectAtMs = 0;
  private suspectSinceMs = 0;
  private firstDoubtAtMs = 0;

  constructor(
    private readonly geometry: Geometry,
    capabilities: RotatorCapabilities,
  ) {
    this.modulo360 = capabilities.reportsAzModulo360 ?? false;
  }

  /** True if it is believed. `setPoint` is where the axes are being driven to, if anywhere. */
  take(rawAzDeg: number, elDeg: number, atMs: number, setPoint: AxisAngles | null): boolean {
    const { az, el } = this.geometry;
    this.heldJump = null;
    const sinceS = ((this.doubted > 0 ? this.firstDoubtAtMs : atMs) - this.atMs) / 1000;
    const axes = { azDeg: this.unwrap(rawAzDeg, sinceS), elDeg };
    const absurd = outOfTravel(az, axes.azDeg, -185, 455) ?? outOfTravel(el, elDeg, -25, 185);
    const jump = absurd ?? (this.axes && this.jump(this.axes, axes, sinceS));
    if (jump !== null && (absurd !== null || !this.convinces(axes, atMs, setPoint))) {
      if (this.doubted++ === 0) this.firstDoubtAtMs = atMs;
      // One wording while it lasts, so that the alarm does not change with every reading.
      this.doubt ??= jump;
      if (absurd === null && this.doubted > 1) this.suspectJump ??= jump;
      return false;
    }
    // After a loss of contact any position is within reach, but a jump seen before it still counts.
    const stayedAway = this.doubted === 0 && this.axes && this.jump(this.axes, axes, 0) !== null;
    if (stayedAway) this.heldJump ??= this.suspectJump;
    this.axes = axes;
    this.atMs = atMs;
    this.believed++;
    this.suspectJump = null;
    this.doubt = this.suspect = null;
    this.doubted = 0;
    if (this.modulo360 && !this.wrapKnown) this.wrapKnown = this.otherWrapDeg() === null;
    return true;
  }

  /** While the device is away, anything may move the mount. */
  interrupt(): void {
    this.doubt = this.suspect = null;
    this.doubted = 0;
  }

  /**
   * A controller that reports azimuth modulo 360 does not say which end of the overlap it is at.
   * This is the other end, for as long as that is in doubt.
   */
  get alternativeDeg(): number | null {
    return this.modulo360 && !this.wrapKnown ? this.otherWrapDeg() : null;
  }

  settleWrap(azDeg: number): void {
    this.axes &&= { azDeg, elDeg: this.axes.elDeg };
    this.wrapKnown = true;
  }

  private otherWrapDeg(): number | null {
    const { az } = this.geometry;
    const azDeg = this.axes?.azDeg ?? NaN;
    return [azDeg + 360, azDeg - 360].find((deg) => az.excessDeg(deg) <= NOISE_DEG) ?? null;
  }

  private unwrap(rawDeg: number, sinceS: number): number {
    const { az } = this.geometry;
    if (rawDeg < 0 || rawDeg > 360) return rawDeg;
    const lastDeg = this.axes?.azDeg ?? rawDeg;
    const nearDeg = turnNearest(rawDeg, lastDeg);
    const continuous = this.axes !== null && reachDeg(az, sinceS) < 180;
    if (continuous && Math.abs(nearDeg - lastDeg) <= reachDeg(az, sinceS)) {
      if (nearDeg === rawDeg) return rawDeg;
      if (az.excessDeg(nearDeg) > 3 * NOISE_DEG && az.excessDeg(rawDeg) === 0 && this.modulo360) {
        // The azimuth would now be past an end stop, so the guess at its wrap was wrong.
        this.axes = { azDeg: lastDeg + rawDeg - nearDeg, elDeg: this.axes?.elDeg ?? 0 };
        return rawDeg;
      }
      this.modulo360 = true;
      return nearDeg;
    }
    this.wrapKnown = false;
    const mayWrap = this.modulo360 || az.excessDeg(rawDeg) > NOISE_DEG;
    const wrappedDeg = mayWrap ? az.wrap(rawDeg, lastDeg) : rawDeg;
    return az.excessDeg(wrappedDeg) <= NOISE_DEG ? wrappedDeg : rawDeg;
  }

  private jump(from: AxisAngles, to: AxisAngles, sinceS: number): string | null {
    const { az, el } = this.geometry;
    return jumpOf(az, from.azDeg, to.azDeg, sinceS) ?? jumpOf(el, from.elDeg, to.elDeg, sinceS);
  }

  private convinces(axes: AxisAngles, atMs: number, setPoint: AxisAngles | null): boolean {
    const { geometry, suspect } = this;
    const last = this.axes as AxisAngles;
    const sinceS = (atMs - this.suspectAtMs) / 1000;
    this.suspect = axes;
    this.suspectAtMs = atMs;
    if (suspect && setPoint) {
      const races = (travel: Travel, key: 'azDeg' | 'elDeg'): boolean =>
        jumpOf(travel, last[key], axes[key], sinceS) === null ||
        isRacing(travel, suspect[key], axes[key], setPoint[key], sinceS);
      if (races(geometry.az, 'azDeg') && races(geometry.el, 'elDeg')) return true;
    }
    if (!suspect || this.jump(suspect, axes, 0) !== null) this.suspectSinceMs = atMs;
    // A controller that has just started may say 0 once, so a lone reading gives way to two.
    if (this.believed === 1) return atMs > this.suspectSinceMs;
    const neededS = clamp(geometry.slewS(last, axes), LEAST_CONVINCING_S, MOST_CONVINCING_S);
    if (atMs - this.suspectSinceMs < 1000 * neededS) return false;
    this.heldJump = this.doubt;
    return true;
  }
}

/** A sensor that slips jumps once. An axis much faster than its config keeps going, or is there. */
function isRacing(
  travel: Travel,
  fromDeg: number,
  toDeg: number,
  goalDeg: number,
  sinceS: number,
): boolean {
  const leftDeg = Math.abs(goalDeg - toDeg);
  const gainedDeg = Math.abs(goalDeg - fromDeg) - leftDeg;
  return leftDeg <= NOISE_DEG || gainedDeg > NOISE_DEG + 2 * travel.speedDegS * sinceS;
}

const reachDeg = (travel: Travel, sinceS: number): number =>
  NOISE_DEG +
  2 * travel.resolutionDeg +
  SPEED_FACTOR * travel.speedDegS * (sinceS + TIMING_SLACK_S);

function jumpOf(travel: Travel, fromDeg: number, toDeg: number, sinceS: number): string | null {
  if (Math.abs(toDeg - fromDeg) <= reachDeg(travel, sinceS)) return null;
  const { key, name } = travel;
  return `${name} jumped from ${shownDeg(fromDeg)} to ${shownDeg(toDeg)}, far faster than ${key}.speedDegS`;
}

/** Soft limits may be much narrower than the mechanism, so its usual range is believed too. */
function outOfTravel(travel: Travel, deg: number, lowDeg: number, highDeg: number): string | null {
  if ((deg >= lowDeg && deg <= highDeg) || travel.excessDeg(deg) <= 10) return null;
  return `${travel.name} reads ${shownDeg(deg)}, far outside its travel`;
}
