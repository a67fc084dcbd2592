import {
  cosDeg,
  DEG_PER_RAD,
  type Direction,
  RAD_PER_DEG,
  sinDeg,
  wrap360,
} from '../../src/core/angles.js';
import type { Random } from '../../src/core/random.js';
import type { MisalignmentSpec } from './spec.js';
import { rotate, X_AXIS, Y_AXIS, Z_AXIS } from './vector.js';

/** Where the beam points, from the true axis angles and a deflection of the dish. */
export type Alignment = (
  axisAzDeg: number,
  axisElDeg: number,
  deflectedRightDeg: number,
  deflectedUpDeg: number,
) => Direction;

/** Exact rotations, so that a controller's linear pointing model is tested and not mirrored. */
export function createAlignment(spec: MisalignmentSpec, random: Random): Alignment {
  const bearingDeg = random.between(0, 360);
  const collimationDeg = spec.collimationDeg + spec.bySeedDeg * sinDeg(bearingDeg);
  const elOffsetDeg = spec.elOffsetDeg + spec.bySeedDeg * cosDeg(bearingDeg);
  const { azOffsetDeg, sagDeg, skewDeg, tiltNorthDeg, tiltEastDeg } = spec;
  const isSquare = skewDeg === 0 && tiltNorthDeg === 0 && tiltEastDeg === 0;
  return (axisAzDeg, axisElDeg, deflectedRightDeg, deflectedUpDeg) => {
    let elDeg = axisElDeg + elOffsetDeg + deflectedUpDeg;
    if (sagDeg !== 0) elDeg -= sagDeg * cosDeg(elDeg);
    const right = sinDeg(collimationDeg + deflectedRightDeg);
    const ahead = Math.sqrt(1 - right * right);
    // x is to the right, y ahead and z up; once turned in azimuth they are east, north and up.
    let beam = { x: right, y: ahead * cosDeg(elDeg), z: ahead * sinDeg(elDeg) };
    let turnDeg = axisAzDeg + azOffsetDeg;
    if (!isSquare) {
      beam = rotate(beam, Y_AXIS, skewDeg * RAD_PER_DEG);
      beam = rotate(beam, Z_AXIS, -turnDeg * RAD_PER_DEG);
      beam = rotate(beam, X_AXIS, -tiltNorthDeg * RAD_PER_DEG);
      beam = rotate(beam, Y_AXIS, tiltEastDeg * RAD_PER_DEG);
      turnDeg = 0;
    }
    return {
      azDeg: wrap360(turnDeg + DEG_PER_RAD * Math.atan2(beam.x, beam.y)),
      elDeg: DEG_PER_RAD * Math.asin(Math.min(1, beam.z)),
    };
  };
}
