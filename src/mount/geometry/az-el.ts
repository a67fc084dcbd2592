import type { Direction } from '../../core/angles.js';
import { BoresightError } from '../../core/errors.js';
import type { AxisAngles } from '../../equipment/rotator.js';
import { axesOf, beamOf, PERFECT_MOUNT, type PointingModel } from '../pointing-model.js';
import { type AxisNames, shownDeg, Travel, turnNearest } from '../travel.js';
import { UPRIGHT } from './frame.js';
import { Geometry, type GeometrySetup, type TypedRange } from './geometry.js';

/** A pointing model may carry a position at a limit this far past it before that is refused. */
const MODEL_SLACK_DEG = 2;

const AZIMUTH: AxisNames = {
  key: 'azimuth',
  name: 'azimuth',
  ways: ['anticlockwise', 'clockwise'],
};
const ELEVATION: AxisNames = { key: 'elevation', name: 'elevation', ways: ['down', 'up'] };

/** Elevation over azimuth, or azimuth alone. Its keyhole is the zenith. */
export class AzElGeometry extends Geometry {
  override readonly hasWraps = true;
  readonly tilts = ['to the north', 'to the east'] as const;

  constructor({ config: { azimuth, elevation }, rotator }: GeometrySetup) {
    // Whatever the config says, a rotator with no elevation axis has no travel in it.
    const driven = rotator.hasElevation ? elevation : { ...elevation, maxDeg: elevation.minDeg };
    super(UPRIGHT, new Travel(AZIMUTH, azimuth, rotator), new Travel(ELEVATION, driven, rotator));
  }

  /** A mount with no elevation axis takes every pass above the horizon. */
  override get horizonDeg(): number {
    const { minDeg, offsetDeg } = this.el.config;
    return this.el.fixed ? 0 : Math.max(0, minDeg + offsetDeg);
  }

  override get typedRange(): TypedRange {
    const [azDeg, elDeg] = [this.az, this.el].map(
      ({ config }) => [config.minDeg + config.offsetDeg, config.maxDeg + config.offsetDeg] as const,
    ) as [TypedRange['azDeg'], TypedRange['elDeg']];
    return { azDeg, elDeg };
  }

  override get warnings(): string[] {
    return [];
  }

  override beamBy(model: PointingModel, axes: AxisAngles): Direction {
    return beamOf(model, axes);
  }

  override solve(direction: Direction, flipped: boolean): AxisAngles {
    return axesOf(this.whole, direction, flipped);
  }

  override whyOutOfReach(): string {
    return 'outside the limits';
  }

  /** What was typed is taken literally where the travel holds it, and else as a bearing. */
  override typed(typed: AxisAngles): AxisAngles {
    const { az, el, model } = this;
    const { azOffsetDeg, elOffsetDeg } = this.whole;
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

  override asTyped({ azDeg, elDeg }: AxisAngles): AxisAngles {
    return { azDeg: azDeg + this.az.config.offsetDeg, elDeg: elDeg + this.el.config.offsetDeg };
  }
}
