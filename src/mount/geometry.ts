import { cosDeg, DEG_PER_RAD, type Direction, separationDeg, sinDeg } from '../core/angles.js';
import { BoresightError } from '../core/errors.js';
import type { AxisAngles, RotatorCapabilities } from '../equipment/rotator.js';
import type { MountConfig } from './config.js';
import { axesOf, beamOf, PERFECT_MOUNT, type PointingModel } from './pointing-model.js';
import { shownDeg, Travel, turnNearest } from './travel.js';

/** A direction this near to the beam is taken from the side of the zenith that the dish is on. */
const SAME_SIDE_DEG = 15;
/** A pointing model may carry a position at a limit this far past it before that is refused. */
const MODEL_SLACK_DEG = 2;

/** Between directions in the sky and angles of the axes. */
export class Geometry {
  readonly az: Travel;
  readonly el: Travel;
  private fitted = PERFECT_MOUNT;
  /** The fitted model with the configured offsets added. */
  private whole = PERFECT_MOUNT;

  constructor(
    private readonly config: MountConfig,
    rotator: Pick<RotatorCapabilities, 'resolutionDeg' | 'hasElevation'>,
  ) {
    const { azimuth, elevation } = config;
    const driven = rotator.hasElevation ? elevation : { ...elevation, maxDeg: elevation.minDeg };
    this.az = new Travel('azimuth', azimuth, rotator);
    this.el = new Travel('elevation', driven, rotator);
    this.model = PERFECT_MOUNT;
  }

  get model(): PointingModel {
    return this.fitted;
  }

  set model(model: PointingModel) {
    this.fitted = model;
    this.whole = {
      ...model,
      azOffsetDeg: model.azOffsetDeg + this.config.azimuth.offsetDeg,
      elOffsetDeg: model.elOffsetDeg + this.config.elevation.offsetDeg,
    };
  }

  get canFlip(): boolean {
    return !this.el.fixed && this.el.maxDeg + this.config.elevation.offsetDeg > 91;
  }

  directionOf(axes: AxisAngles): Direction {
    return beamOf(this.whole, axes);
  }

  isFlipped(axes: AxisAngles): boolean {
    return axes.elDeg + this.whole.elOffsetDeg > 90;
  }

  /** With no regard to the limits or to the wrap. */
  solve(direction: Direction, flipped: boolean): AxisAngles {
    return axesOf(this.whole, direction, flipped);
  }

  /** The elevation that comes nearest to `exact` while the azimuth is at `azDeg` instead. */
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
  excessDeg({ azDeg, elDeg }: AxisAngles): number {
    const turnDeg = this.az.excessDeg(azDeg);
    const acrossDeg = turnDeg === 0 ? 0 : turnDeg * Math.abs(cosDeg(elDeg));
    return acrossDeg + this.el.excessDeg(elDeg);
  }

  clamp({ azDeg, elDeg }: AxisAngles): AxisAngles {
    return { azDeg: this.az.clamp(azDeg), elDeg: this.el.clamp(elDeg) };
  }

  /**
   * The angles for a direction, starting from `from`; they lie outside the limits only if it is out
   * of reach. The dish is turned over only if that is asked for, needed, or how it already stands.
   */
  choose(direction: Direction, from: AxisAngles): AxisAngles {
    const over = direction.elDeg > 90;
    const upright = over
      ? { azDeg: direction.azDeg + 180, elDeg: 180 - direction.elDeg }
      : direction;
    const usual = this.wrapped(upright, over && this.canFlip, from);
    if (!this.canFlip) return usual;
    const other = this.wrapped(upright, !over, from);
    const worseDeg = this.excessDeg(other) - this.excessDeg(usual);
    if (Math.abs(worseDeg) > 1e-6) return worseDeg < 0 ? other : usual;
    const close = separationDeg(this.directionOf(from), upright) < SAME_SIDE_DEG;
    return close && this.slewS(from, other) < this.slewS(from, usual) ? other : usual;
  }

  /** What was typed is taken literally where the travel holds it, and else as a bearing. */
  typed(typed: AxisAngles, model = this.fitted): AxisAngles {
    const { az, el, config } = this;
    const azOffsetDeg = config.azimuth.offsetDeg + model.azOffsetDeg;
    const elOffsetDeg = config.elevation.offsetDeg + model.elOffsetDeg;
    const slackDeg = model === PERFECT_MOUNT ? 0 : MODEL_SLACK_DEG;
    const outside = ({ config: limits }: Travel, deg: number): boolean =>
      !(deg >= limits.minDeg - slackDeg && deg <= limits.maxDeg + slackDeg);
    const refuse = (travel: Travel, deg: number, offsetDeg: number): never => {
      const [low, high] = [travel.config.minDeg, travel.config.maxDeg].map((limitDeg) =>
        shownDeg(limitDeg + offsetDeg),
      );
      const message = `${travel.name} ${deg}° is outside the limits, ${low} to ${high}`;
      throw new BoresightError('out-of-range', message);
    };
    let azDeg = typed.azDeg - azOffsetDeg;
    const isBearing = typed.azDeg >= 0 && typed.azDeg <= 360;
    if (isBearing && az.excessDeg(azDeg) > 0) azDeg = az.wrap(azDeg, azDeg);
    if (outside(az, azDeg)) refuse(az, typed.azDeg, azOffsetDeg);
    const elDeg = el.fixed && Math.abs(typed.elDeg) <= 180 ? el.minDeg : typed.elDeg - elOffsetDeg;
    if (outside(el, elDeg)) refuse(el, typed.elDeg, elOffsetDeg);
    if (model === PERFECT_MOUNT)
      return { azDeg: az.clampToConfig(azDeg), elDeg: el.clampToConfig(elDeg) };
    const exact = this.solve(beamOf(PERFECT_MOUNT, typed), typed.elDeg > 90);
    // At the zenith every azimuth is as good, so the typed one stands.
    const turnedDeg = Math.abs(typed.elDeg - 90) < 1 ? azDeg : turnNearest(exact.azDeg, azDeg);
    return { azDeg: az.clampToConfig(turnedDeg), elDeg: el.clampToConfig(exact.elDeg) };
  }

  private wrapped(direction: Direction, flipped: boolean, from: AxisAngles): AxisAngles {
    const { azDeg, elDeg } = this.solve(direction, flipped);
    return { azDeg: this.az.wrap(azDeg, from.azDeg), elDeg };
  }
}
