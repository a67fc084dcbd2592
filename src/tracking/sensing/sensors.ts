import { cosDeg, DEG_PER_RAD, sinDeg } from '../../core/angles.js';
import type { Gearing, Mount } from '../../mount/types.js';
import type { AxisWear, Figure } from '../../mount/wear.js';
import { LOSS_DB, type Spot } from '../beam.js';
import { BeamHistory } from './beam-history.js';
import type { Lag } from './lag.js';
import type { LevelMonitor } from './level-monitor.js';
import { LevelNoise } from './level-noise.js';

const SLIGHT_TWIST_DEG = 15;

export interface LevelSample {
  /** When it was reported. */
  readonly atMs: number;
  readonly levelDbm: number;
}

/** What one measurement cost in pointing. */
export interface ProbeCost {
  readonly fromMs: number;
  /** The square of the beam's distance from the estimate, summed over time. */
  readonly squareMs: number;
  /** The RMS of that distance. */
  readonly radius: number;
}

/** What searches and techniques know of the antenna. Its spots count from the estimate. */
export class Sensors implements Lag {
  readonly trail = new BeamHistory();
  readonly noise = new LevelNoise();
  /** The encoders' step, in beamwidths. */
  readonly resolution: number;
  /** The level has trailed the sensors, as it does behind unseen play or a late receiver. */
  signsOfPlay = false;
  lastProbe: ProbeCost = { fromMs: -Infinity, squareMs: 0, radius: 0 };

  constructor(
    readonly mount: Mount,
    readonly beamwidthDeg: number,
    readonly levels: LevelMonitor,
    private readonly nominalDelayMs: number,
    private readonly estimateAt: (atMs: number) => Spot,
  ) {
    this.resolution = mount.resolutionDeg / beamwidthDeg;
  }

  /** How old a sample is when it is reported: nominal at first, then measured. */
  get delayMs(): number {
    const { isKnown, value } = this.mount.wear.levelDelayMs;
    return isKnown ? value : this.nominalDelayMs;
  }

  get filterMs(): number {
    return this.mount.wear.levelFilterMs.value;
  }

  /** The time in which the level shows most of a move. */
  get lagMs(): number {
    return this.delayMs + this.filterMs;
  }

  /** The beam loses this many dB times the square of an offset along each axis. */
  get lossDb(): Spot {
    const { beamAcrossDeg, beamUpDeg } = this.mount.wear;
    const along = ({ isKnown, value }: Figure): number =>
      isKnown ? LOSS_DB * (this.beamwidthDeg / value) ** 2 : LOSS_DB;
    return { x: along(beamAcrossDeg), y: along(beamUpDeg) };
  }

  /** How far the dish's own axes are turned from those of the spots, as on a deck that is not level. */
  get twistDeg(): number {
    const { mount } = this;
    const { direction } = mount.status;
    if (!mount.platform || direction === null) return 0;
    const rollDeg = mount.rollDegAt(direction);
    const up = { crossElDeg: sinDeg(rollDeg), elDeg: cosDeg(rollDeg) };
    const { crossElDeg, elDeg } = mount.geometry.frame.offsetFromSky(direction, up);
    return DEG_PER_RAD * Math.atan2(crossElDeg, elDeg);
  }

  /** A survey needs axes that can stand still, and that lie along the spots' own. */
  get canSurvey(): boolean {
    return !this.mount.platform?.deck.moves && Math.abs(this.twistDeg) < SLIGHT_TWIST_DEG;
  }

  /** With one driven axis, every spot lies on the line `y` = 0, and nothing is learnt across it. */
  get hasOneAxis(): boolean {
    return this.mount.geometry.el.fixed;
  }

  /** The beamwidths on the sky that one degree of each axis makes. A flipped dish goes down. */
  get perAxisDeg(): Spot {
    const { geometry, status } = this.mount;
    const { crossElDeg, elDeg } = geometry.perDegAt(status.axes ?? { azDeg: 0, elDeg: 0 });
    const acrossDeg = (crossElDeg < 0 ? -1 : 1) * Math.max(0.2, Math.abs(crossElDeg));
    return { x: acrossDeg / this.beamwidthDeg, y: elDeg / this.beamwidthDeg };
  }

  /** The same without their signs. */
  get scale(): Spot {
    const { x, y } = this.perAxisDeg;
    return { x: Math.abs(x), y: Math.abs(y) };
  }

  /** What the slower axis can do on the sky, in beamwidths a second. */
  get speed(): number {
    const { config, wear } = this.mount;
    const { x, y } = this.scale;
    const degS = (configuredDegS: number, { speedDegS }: AxisWear): number =>
      Math.min(configuredDegS, speedDegS.isKnown ? speedDegS.value : Infinity);
    return Math.min(
      x * degS(config.azimuth.speedDegS, wear.az),
      y * degS(config.elevation.speedDegS, wear.el),
    );
  }

  /** The smallest move that the coarser axis can make. */
  get leastMove(): number {
    const { x, y } = this.onSky('leastMoveDeg');
    return Math.max(Math.abs(x), Math.abs(y));
  }

  /** The play of each axis's gears, seen and unseen. */
  get play(): Spot {
    const { az, el } = this.mount.wear;
    const { x, y } = this.scale;
    const deg = (axis: AxisWear): number => axis.backlashDeg.value + axis.hiddenPlayDeg;
    return { x: x * deg(az), y: y * deg(el) };
  }

  /** The play that the worse axis may have, and that is not allowed for. */
  get doubtedPlay(): number {
    const { az, el } = this.mount.wear;
    const { x, y } = this.scale;
    const deg = ({ unseenBacklashDeg: play, hiddenPlayDeg }: AxisWear): number =>
      play.isKnown ? play.value + play.sigma - Math.max(0, hiddenPlayDeg) : 0;
    return Math.max(x * deg(az), y * deg(el));
  }

  /** The beam is as near to the demand as the mount will bring it. */
  get isSettled(): boolean {
    const { az, el } = this.mount.gearing;
    // At sea the axes never rest, and the beam gets no nearer by waiting.
    return this.mount.platform?.deck.moves === true || (az.isSettled && el.isSettled);
  }

  /** An axis swings back at the end of its moves. */
  get rings(): boolean {
    const { az, el } = this.mount.gearing;
    return az.rings || el.rings;
  }

  /** The time in which both a level and a position come. */
  get beatMs(): number {
    return Math.max(this.levels.sampleMs, this.trail.readingMs);
  }

  /** Adds the receiver's present rate to what is known of the antenna. */
  keepSampleRate(): void {
    this.mount.wear.levelSampleMs.learn(
      this.levels.sampleMs,
      Math.max(1, this.levels.sampleSigmaMs),
    );
  }

  /** What was measured of the play may be out by this much. Probes widen until a survey settles it. */
  doubtPlay(by: number): void {
    if (!this.canSurvey) return;
    const { az, el } = this.mount.wear;
    const { x, y } = this.scale;
    az.unseenBacklashDeg.learn(az.unseenBacklashDeg.value, by / x);
    if (!this.hasOneAxis) el.unseenBacklashDeg.learn(el.unseenBacklashDeg.value, by / y);
    this.signsOfPlay = true;
  }

  /** A figure of both axes, in beamwidths on the sky. */
  onSky(figure: Exclude<keyof Gearing, 'isSettled' | 'rings'>): Spot {
    const { az, el } = this.mount.gearing;
    const { x, y } = this.perAxisDeg;
    return { x: x * az[figure], y: y * el[figure] };
  }

  /** Keeps a search or a probe above the second axis's lower limit, unless the estimate is not. */
  aboveLimit(spot: Spot): Spot {
    if (this.hasOneAxis) return { x: spot.x, y: 0 };
    const { status, config } = this.mount;
    const beam = this.latestBeam();
    if (this.mount.platform?.deck.moves) return spot;
    if (beam === null || status.axes === null || this.perAxisDeg.y < 0) return spot;
    const lowest = beam.y - (status.axes.elDeg - config.elevation.minDeg) / this.beamwidthDeg;
    return { x: spot.x, y: Math.max(spot.y, Math.min(lowest, 0)) };
  }

  readonly beamAt = (atMs: number): Spot | null => {
    const beam = this.trail.at(atMs);
    if (beam === null) return null;
    const estimate = this.estimateAt(atMs);
    return { x: beam.x - estimate.x, y: this.hasOneAxis ? 0 : beam.y - estimate.y };
  };

  latestBeam(): Spot | null {
    return this.beamAt(this.trail.latestMs);
  }

  /** Where the beam was, near enough, when a sample was taken. */
  beamFor(sample: { readonly atMs: number }): Spot | null {
    return this.beamAt(sample.atMs - this.lagMs);
  }
}
