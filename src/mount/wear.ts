import { clamp } from '../core/angles.js';
import type { RotatorCapabilities } from '../equipment/rotator.js';
import type { AxisConfig, MountConfig } from './config.js';

/** Play counts in full once it is a deviation more than this from none. */
const LEAST_DEVIATIONS = 1.25;

type Rotator = Pick<RotatorCapabilities, 'resolutionDeg'>;

/** One measured property of an antenna. A configured value wins over every measurement. */
export class Figure {
  value = 0;
  /** One standard deviation: infinite until it is measured, and 0 if it is configured. */
  sigma = Infinity;

  constructor(private readonly configured?: number) {
    this.forget();
  }

  get isKnown(): boolean {
    return this.sigma < Infinity;
  }

  get isConfigured(): boolean {
    return this.configured !== undefined;
  }

  learn(value: number, sigma: number): void {
    if (this.isConfigured || !Number.isFinite(value + sigma)) return;
    this.value = value;
    this.sigma = Math.max(sigma, 1e-6);
  }

  forget(): void {
    this.value = this.configured ?? 0;
    this.sigma = this.isConfigured ? 0 : Infinity;
  }
}

/** How one axis falls short of an ideal one. */
export class AxisWear {
  /** The drive ignores a set-point that is no further away than this. */
  readonly deadBandDeg: Figure;
  /** Play between the motor and the sensor: the axis stops short by half of it. */
  readonly backlashDeg: Figure;
  /** Play between the sensor and the beam, which only the beacon can show. */
  readonly unseenBacklashDeg: Figure;
  /** How far the axis runs past a set-point. */
  readonly coastDeg: Figure;
  readonly speedDegS = new Figure();

  constructor(
    { wear }: AxisConfig,
    private readonly rotator: Rotator,
  ) {
    this.deadBandDeg = new Figure(wear?.deadBandDeg);
    this.backlashDeg = new Figure(wear?.backlashDeg);
    this.unseenBacklashDeg = new Figure(wear?.unseenBacklashDeg);
    this.coastDeg = new Figure(wear?.coastDeg);
  }

  /** How far before its set-point the sensor comes to rest. */
  get shortfallDeg(): number {
    return this.backlashDeg.value / 2 - this.coastDeg.value;
  }

  /** Backlash and coasting pull opposite ways, so only what is left of the larger can be seen. */
  learnShortfall(deg: number, sigmaDeg: number): void {
    const { backlashDeg, coastDeg } = this;
    const coastsDeg = coastDeg.isConfigured ? coastDeg.value : 0;
    backlashDeg.learn(2 * Math.max(0, deg + coastsDeg), 2 * sigmaDeg);
    coastDeg.learn(Math.max(0, backlashDeg.value / 2 - deg), sigmaDeg);
  }

  /**
   * The unseen backlash that is sure enough to be allowed for. Coarse readings may show more play
   * than there is, and it is then negative, by up to half a step.
   */
  get hiddenPlayDeg(): number {
    const { value, sigma } = this.unseenBacklashDeg;
    const sureness = clamp(Math.abs(value) / sigma - LEAST_DEVIATIONS || 0, 0, 1);
    return sureness * Math.max(value, -this.rotator.resolutionDeg / 2);
  }
}

/** What has been learnt of an antenna in service. The mount learns its axes, tracking the rest. */
export class Wear {
  readonly az: AxisWear;
  readonly el: AxisWear;
  readonly levelSampleMs = new Figure();
  /** How old a level is when it arrives. */
  readonly levelDelayMs: Figure;
  /** The time constant of the receiver's low-pass filter. */
  readonly levelFilterMs: Figure;
  /** The half-power widths, as the receiver shows them. */
  readonly beamAcrossDeg: Figure;
  readonly beamUpDeg: Figure;

  constructor({ azimuth, elevation, measured }: MountConfig, rotator: Rotator) {
    this.az = new AxisWear(azimuth, rotator);
    this.el = new AxisWear(elevation, rotator);
    this.levelDelayMs = new Figure(measured?.levelDelayMs);
    this.levelFilterMs = new Figure(measured?.levelFilterMs);
    this.beamAcrossDeg = new Figure(measured?.beamAcrossDeg);
    this.beamUpDeg = new Figure(measured?.beamUpDeg);
  }
}
