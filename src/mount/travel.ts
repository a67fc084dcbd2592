import { clamp } from '../core/angles.js';
import type { AxisConfig } from './config.js';

/** What an axis is called on its own mount. */
export interface AxisNames {
  /** In the config. */
  readonly key: string;
  /** In a sentence. */
  readonly name: string;
  /** Where it moves the beam as its angle falls, and as it rises. */
  readonly ways: readonly [string, string];
}

const ROUNDING = 1e-9;

/** Degrees for a message. */
export const shownDeg = (deg: number): string => `${Number(deg.toFixed(2))}°`;

/** The angle that equals `deg` in whole turns and is nearest to `nearDeg`. */
export const turnNearest = (deg: number, nearDeg: number): number =>
  deg + 360 * Math.round((nearDeg - deg) / 360);

/** Where one axis may go: its soft limits, narrowed by any end that the controller has shown. */
export class Travel implements AxisNames {
  readonly key: string;
  readonly name: string;
  readonly ways: AxisNames['ways'];
  minDeg = 0;
  maxDeg = 0;
  /** How often the controller has shown an end. */
  narrowings = 0;
  readonly speedDegS: number;
  private configured: readonly [number, number] = [0, 0];
  private belowMin = '';
  private aboveMax = '';

  constructor(
    { key, name, ways }: AxisNames,
    readonly config: AxisConfig,
    private readonly rotator: { readonly resolutionDeg: number },
  ) {
    this.key = key;
    this.name = name;
    this.ways = ways;
    this.speedDegS = config.speedDegS;
    this.restore();
  }

  /** Its name at the start of a label. */
  get title(): string {
    return this.name.charAt(0).toUpperCase() + this.name.slice(1);
  }

  /** Some controllers tell their step only once they are online. */
  get resolutionDeg(): number {
    return this.rotator.resolutionDeg;
  }

  /** An axis that is not driven has no limit to meet: a fixed tilt is not a fault. */
  get fixed(): boolean {
    return this.config.minDeg === this.config.maxDeg;
  }

  /** Back to the configured limits, moved inward so that a rounded set-point stays inside. */
  restore(): void {
    const { key, name, config, resolutionDeg: step } = this;
    const lowDeg = Math.max(config.minDeg, step * Math.ceil(config.minDeg / step - ROUNDING));
    const highDeg = Math.min(config.maxDeg, step * Math.floor(config.maxDeg / step + ROUNDING));
    [this.minDeg, this.maxDeg] =
      lowDeg <= highDeg ? [lowDeg, highDeg] : [config.minDeg, config.maxDeg];
    this.configured = [this.minDeg, this.maxDeg];
    this.belowMin = `the demand is beyond the ${name} limit of ${config.minDeg}° (${key}.minDeg)`;
    this.aboveMax = `the demand is beyond the ${name} limit of ${config.maxDeg}° (${key}.maxDeg)`;
  }

  /** The controller goes no further than this, whatever the config allows. */
  narrow(endDeg: number, upper: boolean): void {
    const key = upper ? 'maxDeg' : 'minDeg';
    this[key] = endDeg;
    this.narrowings++;
    this[upper ? 'aboveMax' : 'belowMin'] =
      `the controller stops at its own ${this.name} limit of ${shownDeg(endDeg)}, ` +
      `but ${this.key}.${key} is ${this.config[key]}°`;
  }

  clamp(deg: number): number {
    return clamp(deg, this.minDeg, this.maxDeg);
  }

  /** An order keeps its angle past an end that the controller has shown, so that the miss is seen. */
  clampToConfig(deg: number): number {
    return clamp(deg, ...this.configured);
  }

  /** How far outside the limits an angle is. */
  excessDeg(deg: number): number {
    return this.fixed ? 0 : Math.abs(deg - this.clamp(deg));
  }

  /** How far an angle is from the nearer limit; negative outside. */
  roomDeg(deg: number): number {
    return Math.min(deg - this.minDeg, this.maxDeg - deg);
  }

  /** The limit that an angle passes by more than `slackDeg`, in words, or `null`. */
  limitAt(deg: number, slackDeg: number): string | null {
    if (this.excessDeg(deg) <= slackDeg) return null;
    return deg < this.minDeg ? this.belowMin : this.aboveMax;
  }

  /** A whole number of turns from `deg`: inside and nearest to `nearDeg`, else least outside. */
  wrap(deg: number, nearDeg: number): number {
    const nearest = turnNearest(deg, this.clamp(nearDeg));
    const excessDeg = this.excessDeg(nearest);
    if (excessDeg === 0) return nearest;
    const other = nearest + (nearest < this.minDeg ? 360 : -360);
    return this.excessDeg(other) < excessDeg ? other : nearest;
  }
}
