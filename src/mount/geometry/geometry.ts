import {
  cosDeg,
  DEG_PER_RAD,
  describeDirection,
  type Direction,
  namesDirection,
  type Offset,
  separationDeg,
  sinDeg,
  upright,
  wrap180,
} from '../../core/angles.js';
import { BoresightError } from '../../core/errors.js';
import type { AxisAngles, RotatorCapabilities } from '../../equipment/rotator.js';
import type { Site } from '../../sky/target.js';
import type { MountConfig } from '../config.js';
import { axesOf, beamOf, PERFECT_MOUNT, type PointingModel } from '../pointing-model.js';
import { shownDeg, type Travel } from '../travel.js';
import type { Arc } from './arc.js';
import type { Frame } from './frame.js';

/** A direction this near to the beam is taken from the side of the pole that the dish is on. */
const SAME_SIDE_DEG = 15;
/** A direction that was typed to two decimals may lie this far past the limit that it means. */
const TYPING_SLACK_DEG = 0.02;

export interface GeometrySetup {
  readonly config: MountConfig;
  readonly rotator: Pick<RotatorCapabilities, 'resolutionDeg' | 'hasElevation'>;
  readonly site: Site;
  /** Its predictions allow for refraction. */
  readonly refracts: boolean;
  /** A beam that is further than this from its target is off it. */
  readonly offTargetDeg: number;
}

/** The azimuths and elevations that may be typed, each from the least to the most. */
export interface TypedRange {
  readonly azDeg: readonly [number, number];
  readonly elDeg: readonly [number, number];
}

/**
 * Between directions and angles of the axes. `az` and `azDeg` are the rotator's first axis, and `el`
 * and `elDeg` its second, whatever they turn. Directions count from what the mount is bolted to.
 */
export abstract class Geometry {
  /** The calibration of a mount that has one axis, along the geostationary arc. */
  readonly arc: Arc | null = null;
  /** The first axis turns about the vertical, so a bearing has wraps and the zenith two sides. */
  readonly hasWraps: boolean = false;
  /** Where a positive `tiltNorthDeg` and `tiltEastDeg` lean the first axis, in words. */
  abstract readonly tilts: readonly [string, string];
  private fitted = PERFECT_MOUNT;
  /** The fitted model with the configured offsets added. */
  protected whole = PERFECT_MOUNT;

  constructor(
    readonly frame: Frame,
    readonly az: Travel,
    readonly el: Travel,
  ) {
    this.model = PERFECT_MOUNT;
  }

  get model(): PointingModel {
    return this.fitted;
  }

  set model(model: PointingModel) {
    this.fitted = model;
    this.whole = {
      ...model,
      azOffsetDeg: model.azOffsetDeg + this.az.config.offsetDeg,
      elOffsetDeg: model.elOffsetDeg + this.el.config.offsetDeg,
    };
  }

  /** The axes that move. */
  get driven(): Travel[] {
    return this.el.fixed ? [this.az] : [this.az, this.el];
  }

  get canFlip(): boolean {
    return !this.el.fixed && this.el.maxDeg + this.el.config.offsetDeg > 91;
  }

  /** The elevation at which passes begin and end. */
  get horizonDeg(): number {
    return 0;
  }

  get typedRange(): TypedRange {
    return { azDeg: [0, 360], elDeg: [this.horizonDeg, 90] };
  }

  /** What is allowed in the config, but probably not meant. Each begins with its key. */
  get warnings(): string[] {
    return this.driven.flatMap(({ key, name, config: { minDeg, maxDeg, offsetDeg } }) => {
      if (offsetDeg !== 0 || minDeg < 0 || maxDeg <= 90) return [];
      const remedy = `if that is the middle of the travel, add offsetDeg: ${-(minDeg + maxDeg) / 2}`;
      return [`${key}: the travel lies all to one side of a true ${name} of 0°; ${remedy}`];
    });
  }

  /** Where a model puts the beam. Sag is gravity's work, so it acts along the vertical. */
  beamBy(model: PointingModel, axes: AxisAngles): Direction {
    const { azDeg, elDeg } = this.frame.toSky(beamOf({ ...model, sagDeg: 0 }, axes));
    return { azDeg, elDeg: elDeg - model.sagDeg * cosDeg(elDeg) };
  }

  /** The model of a mount that is perfect, but stands turned clockwise about the vertical. */
  turnedBy(turnDeg: number): PointingModel {
    const turned = (own: Direction): Direction => {
      const { azDeg, elDeg } = this.frame.toSky(own);
      return this.frame.fromSky({ azDeg: azDeg + turnDeg, elDeg });
    };
    const pole = turned({ azDeg: 0, elDeg: 90 });
    const tilted = {
      ...PERFECT_MOUNT,
      tiltNorthDeg: (90 - pole.elDeg) * cosDeg(pole.azDeg) + 0,
      tiltEastDeg: (90 - pole.elDeg) * sinDeg(pole.azDeg) + 0,
    };
    const zero = axesOf(tilted, turned({ azDeg: 0, elDeg: 0 }), false);
    return { ...tilted, azOffsetDeg: wrap180(zero.azDeg) };
  }

  directionOf(axes: AxisAngles): Direction {
    return this.beamBy(this.whole, axes);
  }

  isFlipped(axes: AxisAngles): boolean {
    return axes.elDeg + this.whole.elOffsetDeg > 90;
  }

  /** With no regard to the limits or to the wrap. */
  solve({ azDeg, elDeg }: Direction, flipped: boolean): AxisAngles {
    const { sagDeg } = this.whole;
    const raisedDeg = elDeg + sagDeg * cosDeg(elDeg + sagDeg * cosDeg(elDeg));
    const own = this.frame.fromSky({ azDeg, elDeg: raisedDeg });
    return axesOf({ ...this.whole, sagDeg: 0 }, own, flipped);
  }

  /** How far each axis turns between two directions that are close together. */
  stepBetween(from: Direction, to: Direction, flipped: boolean): AxisAngles {
    const [before, after] = [this.solve(upright(from), flipped), this.solve(upright(to), flipped)];
    return { azDeg: wrap180(after.azDeg - before.azDeg), elDeg: after.elDeg - before.elDeg };
  }

  /** What one degree of each axis does to the beam there, in the mount's own frame. */
  perDegAt(axes: AxisAngles): Offset {
    const crossElDeg = Math.abs(cosDeg(axes.elDeg + this.whole.elOffsetDeg));
    return { crossElDeg, elDeg: this.isFlipped(axes) ? -1 : 1 };
  }

  /** The degrees on the sky that one degree of the first axis makes there: 0 in the keyhole. */
  leverAt(axes: AxisAngles): number {
    return Math.abs(this.perDegAt(axes).crossElDeg);
  }

  /** The second axis's angle that comes nearest to `exact` while the first is at `azDeg` instead. */
  elevationAt(azDeg: number, exact: AxisAngles): number {
    const elDeg = exact.elDeg + this.whole.elOffsetDeg;
    const ahead = cosDeg(elDeg) * cosDeg(exact.azDeg - azDeg);
    return DEG_PER_RAD * Math.atan2(sinDeg(elDeg), ahead) - this.whole.elOffsetDeg;
  }

  slewS(from: AxisAngles, to: AxisAngles): number {
    return Math.max(
      Math.abs(to.azDeg - from.azDeg) / this.az.speedDegS,
      Math.abs(to.elDeg - from.elDeg) / this.el.speedDegS,
    );
  }

  /** How far outside the limits some angles are, as an angle on the sky. */
  excessDeg(axes: AxisAngles): number {
    const turnDeg = this.az.excessDeg(axes.azDeg);
    const acrossDeg = turnDeg === 0 ? 0 : turnDeg * this.leverAt(axes);
    return acrossDeg + this.el.excessDeg(axes.elDeg);
  }

  /** The part of a pointing error that the axes can mend. It is measured at the height of `to`. */
  missDeg(from: Direction, to: Direction): number {
    if (!this.el.fixed) return separationDeg(from, to);
    const own = this.frame.fromSky(to);
    return separationDeg({ azDeg: this.frame.fromSky(from).azDeg, elDeg: own.elDeg }, own);
  }

  /** Why no travel of the axes would put the beam on a demand, or `null`. */
  strayAt(_demand: AxisAngles): string | null {
    return null;
  }

  /** Why a direction is out of reach, as the end of a sentence. */
  whyOutOfReach(direction: Direction): string {
    const axes = this.choose(direction, this.clamp({ azDeg: 0, elDeg: 0 }));
    const isFirst = this.el.excessDeg(axes.elDeg) === 0;
    const { name, config } = isFirst ? this.az : this.el;
    const limits = `${shownDeg(config.minDeg)} to ${shownDeg(config.maxDeg)}`;
    return `outside the limits: it needs ${name} ${shownDeg(isFirst ? axes.azDeg : axes.elDeg)}, and the travel is ${limits}`;
  }

  clamp({ azDeg, elDeg }: AxisAngles): AxisAngles {
    return { azDeg: this.az.clamp(azDeg), elDeg: this.el.clamp(elDeg) };
  }

  /**
   * The angles for a direction on each side of the pole that the dish can take, on the wrap nearest
   * to `from`. The side that was asked for comes first: an elevation past 90° asks for the far one.
   */
  solutions(direction: Direction, from: AxisAngles): AxisAngles[] {
    const over = direction.elDeg > 90;
    return (this.canFlip ? [over, !over] : [false]).map((flipped) => {
      const { azDeg, elDeg } = this.solve(upright(direction), flipped);
      return { azDeg: this.az.wrap(azDeg, from.azDeg), elDeg };
    });
  }

  /**
   * The angles for a direction, starting from `from`; they lie outside the limits only if it is out
   * of reach. The dish is turned over only if that is asked for, needed, or how it already stands.
   */
  choose(direction: Direction, from: AxisAngles): AxisAngles {
    const [usual, other] = this.solutions(direction, from) as [AxisAngles, AxisAngles?];
    if (!other) return usual;
    const worseDeg = this.excessDeg(other) - this.excessDeg(usual);
    if (Math.abs(worseDeg) > 1e-6) return worseDeg < 0 ? other : usual;
    const close = separationDeg(this.directionOf(from), direction) < SAME_SIDE_DEG;
    return close && this.slewS(from, other) < this.slewS(from, usual) ? other : usual;
  }

  /** The angles for an azimuth and elevation that someone typed. Throws `out-of-range`. */
  typed({ azDeg, elDeg }: AxisAngles, from: AxisAngles): AxisAngles {
    const where = describeDirection({ azDeg, elDeg });
    if (!namesDirection(azDeg, elDeg)) {
      throw new BoresightError('out-of-range', `${where} is no direction`);
    }
    const direction = { azDeg, elDeg };
    const axes = this.choose(direction, from);
    if (this.excessDeg(axes) > this.az.resolutionDeg + TYPING_SLACK_DEG) {
      throw new BoresightError('out-of-range', `${where} is ${this.whyOutOfReach(direction)}`);
    }
    return { azDeg: this.az.clampToConfig(axes.azDeg), elDeg: this.el.clampToConfig(axes.elDeg) };
  }

  /** The inverse of {@link typed}. */
  asTyped(axes: AxisAngles): AxisAngles {
    const { azDeg, elDeg } = this.directionOf(axes);
    return { azDeg, elDeg };
  }

  /** Angles as the rotator counts them, one for each axis that is driven. Throws if they will not do. */
  counted(anglesDeg: readonly number[]): AxisAngles {
    const { driven } = this;
    if (anglesDeg.length !== driven.length) {
      const names = driven.map(({ name }) => name).join(', then ');
      throw new BoresightError('invalid', `give one angle for each axis: ${names}`);
    }
    const [azDeg = 0, elDeg = this.el.minDeg] = driven.map((travel, i) => {
      const { minDeg, maxDeg } = travel.config;
      const deg = anglesDeg[i] as number;
      if (deg >= minDeg && deg <= maxDeg) return travel.clampToConfig(deg);
      const message = `${travel.name} ${deg}° is outside the limits, ${minDeg}° to ${maxDeg}°`;
      throw new BoresightError('out-of-range', message);
    });
    return { azDeg, elDeg };
  }
}
