import { clamp, cosDeg, DEG_PER_RAD, type Direction, sinDeg, wrap360 } from '../core/angles.js';
import type { AxisAngles } from '../equipment/rotator.js';

/** The terms, in the order in which a fit takes them when the data cannot determine them all. */
export const POINTING_TERMS = [
  'azOffsetDeg',
  'elOffsetDeg',
  'tiltNorthDeg',
  'tiltEastDeg',
  'collimationDeg',
  'sagDeg',
  'skewDeg',
] as const;

export type PointingTerm = (typeof POINTING_TERMS)[number];

/**
 * How the beam differs from what the encoders say. Offsets add to the readings; tilts lean the top
 * of the azimuth axis that way; collimation turns the beam to the right of the reflector's axis;
 * sag lowers it at the horizon; skew lowers the right end of the elevation axis.
 */
export type PointingModel = Readonly<Record<PointingTerm, number>>;

export const PERFECT_MOUNT = Object.fromEntries(
  POINTING_TERMS.map((term) => [term, 0]),
) as PointingModel;

const hasOnlyOffsets = (m: PointingModel): boolean =>
  m.tiltNorthDeg === 0 &&
  m.tiltEastDeg === 0 &&
  m.collimationDeg === 0 &&
  m.sagDeg === 0 &&
  m.skewDeg === 0;

/** So that a reading of 365.9 is shown as 5.9. */
const tidy = (deg: number): number => (Math.round(deg * 1e9) / 1e9) % 360;

/** Turns a direction as the vertical turns when it leans by these angles. */
function lean(azDeg: number, elDeg: number, northDeg: number, eastDeg: number): Direction {
  const angleDeg = Math.hypot(northDeg, eastDeg);
  const towardDeg = DEG_PER_RAD * Math.atan2(eastDeg, northDeg);
  const across = cosDeg(elDeg) * sinDeg(azDeg - towardDeg);
  const along = cosDeg(elDeg) * cosDeg(azDeg - towardDeg);
  const ahead = along * cosDeg(angleDeg) + sinDeg(elDeg) * sinDeg(angleDeg);
  const up = sinDeg(elDeg) * cosDeg(angleDeg) - along * sinDeg(angleDeg);
  return {
    azDeg: wrap360(towardDeg + DEG_PER_RAD * Math.atan2(across, ahead)),
    elDeg: DEG_PER_RAD * Math.atan2(up, Math.hypot(across, ahead)),
  };
}

/** How far to the right of the azimuth axis's heading the beam lies, at an elevation of the dish. */
function swingDeg(model: PointingModel, dishElDeg: number): number {
  const { collimationDeg, skewDeg } = model;
  const inPlane = cosDeg(collimationDeg);
  const across =
    sinDeg(collimationDeg) * cosDeg(skewDeg) + inPlane * sinDeg(dishElDeg) * sinDeg(skewDeg);
  return DEG_PER_RAD * Math.atan2(across, inPlane * cosDeg(dishElDeg));
}

/** Where the beam points. Exact rotations, so it holds at the zenith and beyond it. */
export function beamOf(model: PointingModel, axes: AxisAngles): Direction {
  const azDeg = axes.azDeg + model.azOffsetDeg;
  const elDeg = axes.elDeg + model.elOffsetDeg;
  if (hasOnlyOffsets(model)) {
    return elDeg > 90
      ? { azDeg: tidy(wrap360(azDeg + 180)), elDeg: tidy(180 - elDeg) }
      : { azDeg: tidy(wrap360(azDeg)), elDeg: tidy(elDeg) };
  }
  const { collimationDeg, skewDeg } = model;
  const dishElDeg = elDeg - model.sagDeg * cosDeg(elDeg);
  const up =
    cosDeg(collimationDeg) * sinDeg(dishElDeg) * cosDeg(skewDeg) -
    sinDeg(collimationDeg) * sinDeg(skewDeg);
  const beamElDeg = DEG_PER_RAD * Math.asin(clamp(up, -1, 1));
  return lean(azDeg + swingDeg(model, dishElDeg), beamElDeg, model.tiltNorthDeg, model.tiltEastDeg);
}

/** The inverse of {@link beamOf}, on either side of the zenith. The azimuth is of any wrap. */
export function axesOf(model: PointingModel, beam: Direction, flipped: boolean): AxisAngles {
  if (hasOnlyOffsets(model)) {
    return {
      azDeg: beam.azDeg + (flipped ? 180 : 0) - model.azOffsetDeg,
      elDeg: (flipped ? 180 - beam.elDeg : beam.elDeg) - model.elOffsetDeg,
    };
  }
  const { collimationDeg, skewDeg, sagDeg } = model;
  const level = lean(beam.azDeg, beam.elDeg, -model.tiltNorthDeg, -model.tiltEastDeg);
  const sine =
    (sinDeg(level.elDeg) + sinDeg(collimationDeg) * sinDeg(skewDeg)) /
    (cosDeg(collimationDeg) * cosDeg(skewDeg));
  const frontDeg = DEG_PER_RAD * Math.asin(clamp(sine, -1, 1));
  const dishElDeg = flipped ? 180 - frontDeg : frontDeg;
  const elDeg = dishElDeg + sagDeg * cosDeg(dishElDeg + sagDeg * cosDeg(dishElDeg));
  return {
    azDeg: level.azDeg - swingDeg(model, dishElDeg) - model.azOffsetDeg,
    elDeg: elDeg - model.elOffsetDeg,
  };
}
