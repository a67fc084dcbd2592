import { clamp, DEG_PER_RAD, type Direction, type Offset, wrap180 } from '../../core/angles.js';
import { InputError, underKey } from '../../core/validate.js';
import type { AxisAngles } from '../../equipment/rotator.js';
import { geoLook } from '../../sky/geo.js';
import { refracted } from '../../sky/refraction.js';
import type { Site } from '../../sky/target.js';
import { CENTRED_AXIS } from '../config.js';
import { shownDeg, Travel } from '../travel.js';
import { Arc, type ArcPeak } from './arc.js';
import { vectorOf } from './frame.js';
import { Geometry, type GeometrySetup } from './geometry.js';
import { DECLINATION, equatorialFrame, HOUR_ANGLE, POLE_TILTS } from './hour-angle.js';

/** The modified polar figures meet the arc at its top, and this far along it to either side. */
const MEETS_ARC_DEG = 70;
/** Figures that miss the top of the arc by more than this were mistyped. */
const WORST_SETTING_DEG = 3;

const OFF_THE_ARC = 'the demand is off the arc that a polar mount sweeps';

/** How high the north end of the axis must stand for one declination to fit the whole arc. */
function modifiedPoleDeg(site: Site): number {
  const [, topNorth, topUp] = vectorOf(geoLook(site, site.longitudeDeg));
  const [, endNorth, endUp] = vectorOf(geoLook(site, site.longitudeDeg + MEETS_ARC_DEG));
  return DEG_PER_RAD * Math.atan2(endNorth - topNorth, topUp - endUp);
}

function configuredPeaks({ config, site, refracts }: GeometrySetup): ArcPeak[] {
  return (config.polar?.calibration ?? []).map(({ longitudeDeg, readingDeg }, i) => {
    const look = geoLook(site, longitudeDeg);
    if (look.elDeg < 0) {
      const message = 'is below the horizon here; longitudes to the west are negative';
      throw InputError.at(['polar', 'calibration', i, 'longitudeDeg'], message);
    }
    const name = `the satellite at ${longitudeDeg}°`;
    return { name, direction: refracts ? refracted(look) : look, readingDeg };
  });
}

/** One actuator turns the dish along the geostationary arc, at a declination that is bolted. */
export class PolarGeometry extends Geometry {
  override readonly arc: Arc;
  readonly tilts = POLE_TILTS;
  private readonly offTargetDeg: number;

  constructor(setup: GeometrySetup) {
    const { config, rotator, site } = setup;
    const { hourAngle = CENTRED_AXIS, polar } = config;
    const frame = equatorialFrame(
      polar?.axisTiltDeg === undefined
        ? modifiedPoleDeg(site)
        : site.latitudeDeg + (site.latitudeDeg < 0 ? -1 : 1) * polar.axisTiltDeg,
    );
    const topDeg = frame.fromSky(geoLook(site, site.longitudeDeg)).elDeg;
    const offsetDeg = polar?.declinationDeg ?? topDeg;
    if (Math.abs(offsetDeg - topDeg) > WORST_SETTING_DEG) {
      const message = `misses the arc, which is at ${shownDeg(topDeg)} here; south is negative`;
      throw InputError.at(['polar', 'declinationDeg'], message);
    }
    const bolted = { ...CENTRED_AXIS, minDeg: 0, maxDeg: 0, offsetDeg };
    super(
      frame,
      new Travel(HOUR_ANGLE, hourAngle, rotator),
      new Travel(DECLINATION, bolted, rotator),
    );
    this.offTargetDeg = setup.offTargetDeg;
    const actuator = {
      kind: polar?.actuator ?? 'jack',
      pivotsMm: polar?.pivotsMm,
      extendsTo: polar?.extendsTo,
      offsetDeg: hourAngle.offsetDeg,
    };
    const peaks = configuredPeaks(setup);
    this.arc = underKey(['polar', 'calibration'], () => new Arc(frame, actuator, peaks));
  }

  /** A calibration takes the offset's place. */
  override get warnings(): string[] {
    return this.arc.fit.knots.length > 0 ? [] : super.warnings;
  }

  override directionOf({ azDeg, elDeg }: AxisAngles): Direction {
    const hourAngleDeg = this.arc.fit.curve.angleAt(azDeg);
    return this.frame.toSky({ azDeg: hourAngleDeg, elDeg: elDeg + this.el.config.offsetDeg });
  }

  /** The second angle is how far north of the mount's arc the direction lies. */
  override solve(direction: Direction): AxisAngles {
    const own = this.frame.fromSky(direction);
    return {
      azDeg: this.arc.fit.curve.readingAt(wrap180(own.azDeg)),
      elDeg: own.elDeg - this.el.config.offsetDeg,
    };
  }

  /** Readings that are a whole turn apart are not the same place. */
  override solutions(direction: Direction): AxisAngles[] {
    return [this.solve(direction)];
  }

  override perDegAt(axes: AxisAngles): Offset {
    const { curve } = this.arc.fit;
    const readingDeg = clamp(axes.azDeg, this.az.minDeg, this.az.maxDeg);
    const turnDeg = curve.angleAt(readingDeg + 0.5) - curve.angleAt(readingDeg - 0.5);
    return { crossElDeg: turnDeg * super.perDegAt(axes).crossElDeg, elDeg: 1 };
  }

  override excessDeg(axes: AxisAngles): number {
    return super.excessDeg(axes) + Math.max(0, Math.abs(axes.elDeg) - this.offTargetDeg);
  }

  override strayAt({ elDeg }: AxisAngles): string | null {
    return Math.abs(elDeg) > this.offTargetDeg ? OFF_THE_ARC : null;
  }

  override whyOutOfReach(direction: Direction): string {
    const axes = this.solve(direction);
    if (this.strayAt(axes) === null) return super.whyOutOfReach(direction);
    const side = axes.elDeg > 0 ? 'north' : 'south';
    return `${shownDeg(Math.abs(axes.elDeg))} ${side} of the arc that a polar mount sweeps`;
  }
}
